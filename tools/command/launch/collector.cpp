#include "tools/command/launch/collector.hpp"

#include <utility>

#include "report/grouping.hpp"
#include "report/text.hpp"
#include "tools/command/config/duplicates.hpp"
#include "tools/command/diagnostics.hpp"
#include "tools/command/launch/leftovers.hpp"
#include "tools/command/writers/writers.hpp"

namespace sharecheck {

using Writer = JournalReader::Writer;

void Collector::hear(const session::Notice& notice) {
    if (notice.news != session::News::journal) return;
    open_.try_emplace(journals_++, session_, notice);
    next_look_ = {};
}

bool Collector::poll() {
    const std::uint32_t changes = session_.control().changes;
    const auto now = std::chrono::steady_clock::now();
    const bool has_changed = std::exchange(changes_seen_, changes) != changes;
    if (!has_changed && now < next_look_) return false;
    next_look_ = now + std::chrono::milliseconds(500);
    read_journals(false);
    return has_changed;
}

std::set<std::uint32_t> Collector::writers() const {
    std::set<std::uint32_t> ids;
    for (const auto& [order, reader] : open_)
        if (reader.writer() != Writer::gone) ids.insert(reader.process.pid.value_or(0));
    return ids;
}

Report Collector::finish() {
    read_journals(true);
    if (session_.control().findings_lost)
        mark_incomplete(report_,
                        {"findings were lost: a process could not write to the temporary folder, or had too many"});
    unify_causes(report_);
    merge_duplicates(report_);
    return std::move(report_);
}

void Collector::read_journals(bool last_time) {
    const std::uint64_t reviewed_before = reviewed_;
    for (auto next = open_.begin(); next != open_.end();) {
        JournalReader& reader = next->second;
        const Writer writer = reader.writer();
        const bool closing = last_time || writer == Writer::gone;
        reader.read(closing);
        review_entries(next->first, reader, closing);
        if (closing) close(reader, writer);
        if (closing && !last_time) reader.give_up_segments();
        next = closing ? open_.erase(next) : std::next(next);
    }
    // One mistake's calls come in a burst, and are listed when that is over.
    if (reviewed_ == reviewed_before && !last_time) review_.list_calls();
}

void Collector::review_entries(std::uint64_t order, JournalReader& reader, bool closing) {
    // A finding is printed with the driver's answer, unless the driver hangs.
    const auto overdue = std::chrono::steady_clock::now() - std::chrono::seconds(1);
    for (JournalReader::Entry& entry : reader.entries) {
        const bool ripe = entry.certain && (entry.answered || entry.awaits_verdict || entry.first_seen < overdue);
        if (!entry.reviewed && entry.violation.count > 0 && (ripe || closing)) {
            entry.reviewed = true;
            ++reviewed_;
            entry.admitted = review_.admit(entry.violation);
            if (entry.admitted) review_.announce(entry.violation, order, journals_ > 1 ? label_of(reader.process) : "");
        }
        if (!entry.awaits_verdict) continue;
        const bool stop = entry.admitted && is_new(entry.violation) && entry.violation.severity == Severity::error;
        if (stop) review_.list_calls();
        entry.tally->verdict = stop ? journal::Verdict::stop : journal::Verdict::go_on;
    }
}

void Collector::close(JournalReader& reader, Writer writer) {
    const std::string label = label_of(reader.process);
    diagnose("read the journal of " + label);
    Report part{.processes = {reader.process}};
    for (JournalReader::Entry& entry : reader.entries)
        if (entry.admitted && entry.violation.count > 0) part.violations.push_back(std::move(entry.violation));
    for (const std::string& reason : reader.unchecked) part.unchecked.push_back({reason});
    if (reader.damaged) mark_incomplete(part, {"findings were lost: " + label + " overwrote its journal"});
    if (writer == Writer::running) part.unchecked.push_back(still_running(reader.process));
    append(report_, std::move(part));
}

}  // namespace sharecheck
