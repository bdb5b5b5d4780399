#include "tools/launch/journal_reader.hpp"

#include <cstddef>

#include "report/json.hpp"
#include "tools/launch/child.hpp"

namespace sharecheck {
namespace {

using journal::Record;
using journal::RecordKind;

template <class T>
bool read_at(std::ifstream& file, std::uint64_t offset, T& value) {
    return file.seekg(static_cast<std::streamoff>(offset)).read(reinterpret_cast<char*>(&value), sizeof value).good();
}

}  // namespace

void JournalReader::read_records(std::ifstream& file, std::uint64_t end) {
    while (position_ < end && !damaged) {
        const std::uint64_t room = journal::segment_size - position_ % journal::segment_size;
        Record record{};
        damaged =
            room >= sizeof record && (!read_at(file, position_, record) || journal::size_of(record.length) > room);
        if (damaged || record.kind == RecordKind::padding) {
            position_ += room;
            continue;
        }
        std::string text(record.length, '\0');
        file.read(text.data(), record.length);
        if (record.kind == RecordKind::process_name) process.name = text;
        if (record.kind == RecordKind::unchecked) unchecked.push_back(text);
        if (record.kind == RecordKind::thread_name) {
            std::erase_if(process.thread_names, [&](const ThreadName& each) { return each.id == record.thread; });
            process.thread_names.push_back({static_cast<std::uint32_t>(record.thread), text});
        }
        if (record.kind == RecordKind::finding)
            entries.push_back({.violation = violation_from_json(text),
                               .tally_offset = position_ + offsetof(Record, tally),
                               .first_seen = std::chrono::steady_clock::now()});
        position_ += journal::size_of(record.length);
    }
}

void JournalReader::read(bool last_time) {
    std::ifstream file(path_, std::ios::binary);
    journal::Counters counters{};
    if (!read_at(file, 0, counters) || counters.end == 0) return;
    process.pid = static_cast<std::uint32_t>(counters.pid);
    process.threads = counters.threads;
    process.contexts = counters.contexts;
    process.share_groups = counters.share_groups;
    try {
        read_records(file, counters.end);
    } catch (const InputError&) {
        damaged = true;  // The journal lies in the program's memory, where a wild write can reach it.
    }
    file.clear();
    for (Entry& entry : entries) {
        journal::Tally tally{};
        if (!read_at(file, entry.tally_offset, tally)) continue;
        entry.violation.count = tally.count;
        entry.violation.driver = std::min(tally.driver.load(), DriverAnswer::rejected);
        entry.certain = tally.certain;
        entry.answered = tally.answered;
        entry.awaits_verdict = tally.verdict == journal::Verdict::asked;
    }
    if (const auto history = last_time ? std::make_unique<History>() : nullptr;
        history && read_at(file, offsetof(journal::Header, history), *history)) {
        process.timeline = history->kept();
        process.events_dropped = history->dropped();
    }
}

void JournalReader::give_verdict(Entry& entry, journal::Verdict verdict) {
    std::fstream file(path_, std::ios::binary | std::ios::in | std::ios::out);
    file.seekp(static_cast<std::streamoff>(entry.tally_offset + offsetof(journal::Tally, verdict)))
        .put(static_cast<char>(verdict));
    entry.awaits_verdict = false;
}

bool JournalReader::may_grow() const { return !process.pid || has_writer(path_, *process.pid); }

}  // namespace sharecheck
