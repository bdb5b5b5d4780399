// The progress bar of `sharecheck replay`, drawn only on a terminal. Any thread may start a Reading; one thread draws.
#pragma once

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "trace/source.hpp"

namespace sharecheck {

class ReplayProgress {
public:
    // Counts a source's bytes for as long as it lives.
    class Reading {
    public:
        Reading(ReplayProgress& progress, const trace::Source& source);
        Reading(const Reading&) = delete;
        Reading& operator=(const Reading&) = delete;
        ~Reading();

    private:
        ReplayProgress& progress_;
        const trace::Source& source_;
    };

    explicit ReplayProgress(const std::vector<std::string>& captures);
    // Wipes the bar.
    ~ReplayProgress();

    void draw();

private:
    std::mutex lock_;
    std::set<const trace::Source*> open_;
    std::uint64_t finished_ = 0;
    std::optional<std::uint64_t> total_ = 0;  // Unknown when one of the captures is a pipe.
    std::size_t width_drawn_ = 0;
    bool shown_;
};

}  // namespace sharecheck
