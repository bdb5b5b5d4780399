// Reads one process's journal while it grows. One thread.
#pragma once

#include <chrono>
#include <filesystem>
#include <fstream>

#include "layer/journal_format.hpp"
#include "report/report.hpp"

namespace sharecheck {

class JournalReader {
public:
    struct Entry {
        Violation violation;
        std::uint64_t tally_offset = 0;
        bool certain = false, answered = false, awaits_verdict = false;
        std::chrono::steady_clock::time_point first_seen;
        // For the reader's user: it has been reviewed, and belongs in the report.
        bool reviewed = false, admitted = false;
    };

    explicit JournalReader(std::filesystem::path path) : path_(std::move(path)) {}

    // Takes in new records and the present tallies. The last time, it also takes the timeline.
    void read(bool last_time);
    void give_verdict(Entry& entry, journal::Verdict verdict);
    // False once the process has ended or replaced itself.
    bool may_grow() const;
    const std::filesystem::path& path() const { return path_; }

    Process process;
    std::vector<Entry> entries;
    std::vector<std::string> unchecked;
    bool damaged = false;

private:
    void read_records(std::ifstream& file, std::uint64_t end);

    std::filesystem::path path_;
    std::uint64_t position_ = sizeof(journal::Header);
};

}  // namespace sharecheck
