// Reviews the journals of a session's processes as they grow, and gathers them into one report. One thread.
#pragma once

#include <map>
#include <set>

#include "tools/command/launch/journal_reader.hpp"
#include "tools/command/review.hpp"

namespace sharecheck {

class Collector {
public:
    Collector(Session& session, Review& review) : session_(session), review_(review) {}

    // Takes the notices about journals.
    void hear(const session::Notice& notice);
    // Returns true if a process has written anything.
    bool poll();
    // The processes that have used GL, and may still be running.
    std::set<std::uint32_t> writers() const;
    Report finish();

private:
    void read_journals(bool last_time);
    void review_entries(std::uint64_t order, JournalReader& reader, bool closing);
    void close(JournalReader& reader, JournalReader::Writer writer);

    Session& session_;
    Review& review_;
    std::map<std::uint64_t, JournalReader> open_;  // In the order of their beginning.
    std::uint64_t journals_ = 0, reviewed_ = 0;
    Report report_;
    std::uint32_t changes_seen_ = 0;
    std::chrono::steady_clock::time_point next_look_;
};

}  // namespace sharecheck
