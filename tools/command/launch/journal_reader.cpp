#include "tools/command/launch/journal_reader.hpp"

#include <algorithm>

#include "report/json.hpp"

namespace sharecheck {

using journal::Record;
using journal::RecordKind;
using session::segment_size;

JournalReader::JournalReader(Session& session, const session::Notice& notice)
    : process{.pid = notice.pid},
      session_(session),
      header_(reinterpret_cast<const journal::Header*>(session.segment(notice.segment))),
      is_held_(header_ && header_->is_held),
      segments_{notice.segment} {
    damaged = !header_;
}

bool JournalReader::enter_next_segment() {
    const std::uint64_t next = reinterpret_cast<journal::Link*>(session_.segment(segments_.back()))->next_segment;
    if (!session_.segment(next) || std::ranges::count(segments_, next) > 0) return false;
    segments_.push_back(static_cast<std::uint32_t>(next));
    position_ = sizeof(journal::Link);
    return true;
}

bool JournalReader::read_record() {
    const std::uint64_t room = segment_size - position_;
    auto* record = reinterpret_cast<Record*>(session_.segment(segments_.back()) + position_);
    if (room < sizeof *record || record->kind == RecordKind::padding) return enter_next_segment();
    const std::uint32_t length = record->length;
    if (journal::size_of(length) > room) return false;
    const std::string text(reinterpret_cast<const char*>(record + 1), length);
    if (record->kind == RecordKind::process_name) process.name = text;
    if (record->kind == RecordKind::unchecked) unchecked.push_back(text);
    if (record->kind == RecordKind::thread_name) {
        std::erase_if(process.thread_names, [&](const ThreadName& each) { return each.id == record->thread; });
        process.thread_names.push_back({static_cast<std::uint32_t>(record->thread), text});
    }
    if (record->kind == RecordKind::finding) {
        try {
            entries.push_back({.violation = violation_from_json(text),
                               .tally = &record->tally,
                               .first_seen = std::chrono::steady_clock::now()});
        } catch (const InputError&) {
            return false;
        }
    }
    position_ += journal::size_of(length);
    return true;
}

void JournalReader::read(bool last_time) {
    if (!header_) return;
    process.threads = header_->threads;
    process.contexts = header_->contexts;
    process.share_groups = header_->share_groups;
    process.names_overlap = header_->names_overlap != 0;
    process.distinct_names = header_->provocations.distinct_names;
    process.shake_seed = header_->provocations.shake_seed();
    const std::uint64_t end = header_->end;
    const auto read_so_far = [&] { return (segments_.size() - 1) * segment_size + position_; };
    while (!damaged && read_so_far() < end) damaged = !read_record();
    damaged = damaged || read_so_far() != end;
    for (Entry& entry : entries) {
        const journal::Tally& tally = *entry.tally;
        // In the opposite order to the layer's stores.
        entry.awaits_verdict = tally.verdict == journal::Verdict::asked;
        entry.certain = tally.certain;
        entry.answered = tally.answered;
        entry.violation.driver = std::min(tally.driver.load(), DriverAnswer::rejected);
        entry.violation.count = tally.count;
    }
    if (!last_time) return;
    const auto history = std::make_unique<History>(header_->history);
    process.timeline = history->kept();
    process.events_dropped = history->dropped();
}

JournalReader::Writer JournalReader::writer() const {
    if (!is_held_) return Writer::unknown;
    return session_.is_held(segments_.front()) ? Writer::running : Writer::gone;
}

void JournalReader::give_up_segments() {
    // A damaged link may lead into another process's journal.
    if (damaged) return;
    for (const std::uint32_t segment : segments_) session_.reuse(segment);
}

}  // namespace sharecheck
