// Reads one process's journal while it grows. One thread.
#pragma once

#include <chrono>

#include "report/report.hpp"
#include "tools/command/launch/session.hpp"

namespace sharecheck {

class JournalReader {
public:
    struct Entry {
        Violation violation;
        journal::Tally* tally = nullptr;
        bool certain = false, answered = false, awaits_verdict = false;
        std::chrono::steady_clock::time_point first_seen;
        // For the reader's user: it has been reviewed, and belongs in the report.
        bool reviewed = false, admitted = false;
    };
    enum class Writer : std::uint8_t { running, gone, unknown };

    // `notice` is the one that announced the journal.
    JournalReader(Session& session, const session::Notice& notice);

    // Takes in new records and the present tallies. The last time, it also takes the timeline.
    void read(bool last_time);
    // It is gone once the process has ended or replaced itself.
    Writer writer() const;
    // Once the writer is gone, and all has been read.
    void give_up_segments();

    Process process;
    std::vector<Entry> entries;
    std::vector<std::string> unchecked;
    // The journal lies in the program's memory, where a wild write can reach it.
    bool damaged = false;

private:
    // Each returns false when the journal is damaged.
    bool read_record();
    bool enter_next_segment();

    Session& session_;
    const journal::Header* header_;
    bool is_held_;
    std::vector<std::uint32_t> segments_;
    std::uint64_t position_ = sizeof(journal::Header);  // In the last of them.
};

}  // namespace sharecheck
