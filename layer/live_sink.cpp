#include "layer/live_sink.hpp"

#include "layer/platform.hpp"

namespace sharecheck {

void start_tally(journal::Tally& tally, const Violation& violation, bool certain, bool answered) {
    tally.count = 1;
    tally.driver = violation.driver;
    tally.certain = certain;
    tally.answered = answered;
}

std::uint64_t LiveSink::key_of(Rule rule, Severity severity, const Site& site) const {
    const std::uint64_t kind = std::uint64_t{stacks.generation} << 32 | number(site.function) << 16 |
                               number(rule) << 8 | number(severity) << 1 | (platform::locals().muted != 0);
    std::uint64_t key = site.where * 0x9E3779B97F4A7C15;
    key = (key ^ key >> 32 ^ kind) * 0xD6E8FEB86659FD93;
    return key ^ key >> 32;
}

Shared<LiveSink::Entry*>& LiveSink::place_of(std::uint64_t key) {
    for (std::size_t index = key % table_size;; index = (index + 1) % table_size)
        if (const Entry* entry = table_[index]; !entry || entry->key == key) return table_[index];
}

std::optional<Ticket> LiveSink::repeat(Rule rule, Severity severity, const Site& site) {
    const std::uint64_t key = key_of(rule, severity, site);
    const Entry* entry = place_of(key);
    if (!entry || entry->key != key) return std::nullopt;
    if (!entry->tally) return Ticket{};
    entry->tally->count.fetch_add(1, std::memory_order_relaxed);
    return Ticket{reinterpret_cast<std::uintptr_t>(entry)};
}

Output& LiveSink::output() {
    if (!output_) output_ = settings_.control ? make_journal(settings_.session, *settings_.control) : make_standalone();
    return *output_;
}

Ticket LiveSink::add(Finding finding) {
    const platform::KeepErrors keep;
    Violation& violation = finding.violation;
    violation.place.stack = stacks.describe(finding.site, true);
    for (std::size_t index = 0; index < violation.related.size(); ++index)
        violation.related[index].place.stack = stacks.describe(finding.related_sites[index], false);
    const bool muted = platform::locals().muted != 0;
    if (muted) violation.suppressed = muted_reason;

    std::unique_lock guard(lock);
    // Another thread may have come first.
    if (const auto ticket = repeat(finding.rule, violation.severity, finding.site)) return *ticket;
    if (entries_ == most_entries) {
        output().lost();
        return {};
    }
    const std::uint64_t key = key_of(finding.rule, violation.severity, finding.site);
    auto* entry = new Entry{key,
                            output().add(violation, !finding.provisional, !finding.awaits_answer),
                            finding.rule,
                            violation.severity,
                            muted,
                            violation.message,
                            violation.place.call};
    place_of(key) = entry;
    ++entries_;
    guard.unlock();
    if (!finding.provisional) announce(*entry);
    return entry->tally ? Ticket{reinterpret_cast<std::uintptr_t>(entry)} : Ticket{};
}

void LiveSink::settle(Ticket ticket, DriverAnswer answer) {
    const Entry& entry = *reinterpret_cast<const Entry*>(ticket.value);
    journal::Tally& tally = *entry.tally;
    if (tally.answered && tally.certain && (tally.driver == answer || answer != DriverAnswer::rejected)) return;
    const platform::KeepErrors keep;
    std::unique_lock guard(lock);
    tally.driver = answer;
    tally.answered = true;
    const bool was_certain = tally.certain.exchange(true);
    output().changed(tally);
    guard.unlock();
    if (!was_certain) announce(entry);
}

void LiveSink::retract(Ticket ticket) {
    journal::Tally& tally = *reinterpret_cast<const Entry*>(ticket.value)->tally;
    --tally.count;
    if (tally.answered.exchange(true)) return;
    const platform::KeepErrors keep;
    const std::lock_guard guard(lock);
    output().changed(tally);
}

bool LiveSink::should_stop(const Entry& entry) {
    if (!settings_.control || !entry.tally) return entry.severity == Severity::error;
    // Suppressions need symbols, which only the command has. If it is gone, the program goes on.
    constexpr int patience = 20'000;
    entry.tally->verdict = journal::Verdict::asked;
    ++settings_.control->changes;
    for (int waited = 0; waited < patience && entry.tally->verdict == journal::Verdict::asked; ++waited)
        platform::sleep_briefly();
    return entry.tally->verdict == journal::Verdict::stop;
}

void LiveSink::announce(const Entry& entry) {
    if (entry.muted) return;
    std::unique_lock guard(lock);
    const auto [callback, data] = std::pair(callback_, callback_data_);
    guard.unlock();
    if (callback) {
        const std::string rule(info(entry.rule).id);
        const sharecheck_finding finding{rule.c_str(), static_cast<sharecheck_severity>(entry.severity),
                                         entry.message.c_str(), entry.call.c_str()};
        callback(&finding, data);
    }
    if (settings_.stop == journal::Stop::never || !should_stop(entry)) return;
    if (settings_.stop == journal::Stop::abort) return platform::abort_process();
    platform::trap();
}

void LiveSink::event(const Event& event) {
    const std::lock_guard guard(lock);
    output().event(event);
}

void LiveSink::census(const Census& census) {
    const std::lock_guard guard(lock);
    output().census(census);
}

void LiveSink::thread_named(const ThreadName& thread) {
    const std::lock_guard guard(lock);
    output().thread_named(thread);
}

void LiveSink::unchecked(const std::string& reason) {
    const std::lock_guard guard(lock);
    if (unchecked_.insert(reason).second) output().unchecked(reason);
}

void LiveSink::set_callback(sharecheck_callback callback, void* data) {
    const std::lock_guard guard(lock);
    callback_ = callback;
    callback_data_ = data;
}

void LiveSink::lost() {
    const std::lock_guard guard(lock);
    output().lost();
}

void LiveSink::process_ends() {
    const std::lock_guard guard(lock);
    if (output_) output_->process_ends();
}

void LiveSink::forked() {
    // The parent's entries and output stay allocated: a ticket of a call in flight may point to them.
    [[maybe_unused]] const Output* parents = output_.release();
    if (entries_ > 0) table_ = {};
    entries_ = 0;
    unchecked_.clear();
}

}  // namespace sharecheck
