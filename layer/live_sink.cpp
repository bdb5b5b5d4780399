#include "layer/live_sink.hpp"

#include "layer/platform.hpp"

namespace sharecheck {

void start_tally(journal::Tally& tally, const Violation& violation, Standing standing, bool answered) {
    tally.count = 1;
    tally.driver = violation.driver;
    tally.certain = standing == Standing::certain;
    tally.answered = answered;
}

Ticket LiveSink::Entry::ticket() const { return {copies.empty() ? 0 : reinterpret_cast<std::uintptr_t>(this)}; }

Ticket LiveSink::Entry::count() const {
    for (const Copy& copy : copies) copy.tally->count.fetch_add(1, std::memory_order_relaxed);
    return ticket();
}

std::uint64_t LiveSink::key_of(Rule rule, Severity severity, Function function, std::uint64_t path) const {
    const std::uint64_t kind = std::uint64_t{stacks.generation} << 32 | number(function) << 16 | number(rule) << 8 |
                               number(severity) << 1 | (platform::locals().muted != 0);
    const std::uint64_t key = mixed(path, kind);
    return key ^ key >> 32;
}

Shared<LiveSink::Entry*>& LiveSink::place_of(std::uint64_t key) {
    for (std::size_t index = key % table_size;; index = (index + 1) % table_size)
        if (const Entry* entry = table_[index]; !entry || entry->key == key) return table_[index];
}

std::optional<Ticket> LiveSink::repeat(Rule rule, Severity severity, const Site& site) {
    for (const auto identify : {Stacks::path_of, Stacks::return_address_of}) {
        const std::uint64_t key = key_of(rule, severity, site.function, identify(site.where));
        if (const Entry* entry = place_of(key); entry && entry->key == key) return entry->count();
    }
    return std::nullopt;
}

const std::vector<Output*>& LiveSink::outputs() {
    if (!outputs_.empty()) return outputs_;
    for (const Membership& session : memberships())
        if (auto journal = session.control ? make_journal(session, settings_) : nullptr)
            outputs_.push_back(journal.release());
    if (outputs_.empty()) outputs_.push_back(make_standalone(settings_).release());
    return outputs_;
}

LiveSink::Entry* LiveSink::record(Rule rule, const Violation& violation, Standing standing, bool answered) {
    auto* entry = new Entry{.rule = rule,
                            .severity = violation.severity,
                            .muted = violation.suppressed.has_value(),
                            .message = violation.message,
                            .call = violation.place.call};
    if (standing == Standing::forgivable) entry->as_note = std::make_unique<Violation>(as_forgiven(violation));
    for (Output* output : outputs())
        if (journal::Tally* tally = output->add(violation, standing, answered))
            entry->copies.push_back({output, tally});
    return entry;
}

Ticket LiveSink::add(Finding finding) {
    const platform::KeepErrors keep;
    Violation& violation = finding.violation;
    violation.place.stack = stacks.describe(finding.site, true);
    for (std::size_t index = 0; index < violation.related.size(); ++index)
        violation.related[index].place.stack = stacks.describe(finding.related_sites[index], false);
    if (platform::locals().muted != 0) violation.suppressed = muted_reason;

    std::unique_lock guard(lock);
    // Another thread may have come first.
    if (const auto ticket = repeat(finding.rule, violation.severity, finding.site)) return *ticket;
    if (entries_ == most_entries) {
        for (Output* output : outputs()) output->lost();
        return {};
    }
    // An entry that no output has makes its repeats silent too.
    const bool is_silent = error_checks_.follows_a_finding(violation);
    Entry* entry = is_silent ? new Entry : record(finding.rule, violation, finding.standing, !finding.awaits_answer);
    const Site& site = finding.site;
    const auto key_by = [&](auto identify) {
        return key_of(finding.rule, violation.severity, site.function, identify(site.where));
    };
    const bool blurred = stacks.has_lost(site.where) || ++paths_[key_by(Stacks::return_address_of)] > most_paths;
    entry->key = key_by(blurred ? Stacks::return_address_of : Stacks::path_of);
    place_of(entry->key) = entry;
    ++entries_;
    if (entry->as_note && entry->ticket()) forgivable_.push_back(entry);
    guard.unlock();
    if (is_silent) return {};
    if (blurred)
        unchecked("which further callers break " + violation.rule + " through one call of " + violation.place.call +
                  ": there are too many stacks, so one finding counts them all");
    if (finding.standing == Standing::certain) announce(*entry);
    return entry->ticket();
}

bool LiveSink::answer(const Entry& entry, DriverAnswer answer, bool certain) {
    const journal::Tally& first = entry.first();
    if (first.answered && first.certain && (first.driver == answer || answer != DriverAnswer::rejected)) return false;
    const platform::KeepErrors keep;
    const std::lock_guard guard(lock);
    const bool was_certain = first.certain;
    for (const Copy& copy : entry.copies) {
        copy.tally->driver = answer;
        copy.tally->answered = true;
        copy.tally->certain = was_certain || certain;
        copy.output->changed(*copy.tally);
    }
    return certain && !was_certain;
}

void LiveSink::settle(Ticket ticket, DriverAnswer given) {
    if (answer(entry_of(ticket), given, true)) announce(entry_of(ticket));
}

void LiveSink::postpone(Ticket ticket) { answer(entry_of(ticket), DriverAnswer::rejected, false); }

void LiveSink::retract(Ticket ticket) {
    for (const Copy& copy : entry_of(ticket).copies) {
        --copy.tally->count;
        if (copy.tally->answered.exchange(true)) continue;
        const platform::KeepErrors keep;
        const std::lock_guard guard(lock);
        copy.output->changed(*copy.tally);
    }
}

void LiveSink::forgive(Ticket ticket) {
    const platform::KeepErrors keep;
    Entry& entry = entry_of(ticket);
    std::unique_lock guard(lock);
    const bool is_new = !entry.note;
    if (is_new)
        entry.note = record(entry.rule, *entry.as_note, Standing::certain, true);
    else
        entry.note->count();
    for (const Copy& copy : entry.copies) {
        --copy.tally->count;
        copy.output->changed(*copy.tally);
    }
    guard.unlock();
    if (is_new) announce(*entry.note);
}

void LiveSink::stop_if_asked(const Entry& entry) {
    session::Stop stop = session::Stop::never;
    for (const Copy& copy : entry.copies) stop = std::max(stop, copy.output->stop_for(*copy.tally, entry.severity));
    if (stop == session::Stop::abort) platform::abort_process();
    if (stop == session::Stop::trap) platform::trap();
}

void LiveSink::announce(const Entry& entry) {
    if (entry.muted) return;
    const platform::KeepErrors keep;
    std::unique_lock guard(lock);
    const auto [callback, data] = std::pair(callback_, callback_data_);
    guard.unlock();
    if (callback) {
        const std::string rule(info(entry.rule).id);
        const sharecheck_finding finding{rule.c_str(), static_cast<sharecheck_severity>(entry.severity),
                                         entry.message.c_str(), entry.call.c_str()};
        callback(&finding, data);
    }
    stop_if_asked(entry);
}

void LiveSink::event(const Event& event) {
    const std::lock_guard guard(lock);
    for (Output* output : outputs()) output->event(event);
}

void LiveSink::census(const Census& census) {
    const std::lock_guard guard(lock);
    for (Output* output : outputs()) output->census(census);
}

void LiveSink::thread_named(const ThreadName& thread) {
    const std::lock_guard guard(lock);
    for (Output* output : outputs()) output->thread_named(thread);
}

void LiveSink::unchecked(const std::string& reason) {
    const std::lock_guard guard(lock);
    if (!unchecked_.insert(reason).second) return;
    for (Output* output : outputs()) output->unchecked(reason);
}

void LiveSink::set_callback(sharecheck_callback callback, void* data) {
    const std::lock_guard guard(lock);
    callback_ = callback;
    callback_data_ = data;
}

void LiveSink::lost() {
    const std::lock_guard guard(lock);
    for (Output* output : outputs()) output->lost();
}

void LiveSink::process_ends() {
    std::unique_lock guard(lock);
    const std::vector<const Entry*> undecided = forgivable_;
    guard.unlock();
    // The program has not recovered. Its callback is not told, since what that works on may be gone by now.
    for (const Entry* entry : undecided)
        if (entry->first().count > 0 && answer(*entry, entry->first().driver, true) && !entry->muted)
            stop_if_asked(*entry);
    guard.lock();
    for (Output* output : outputs_) output->process_ends();
}

void LiveSink::forked() {
    // The parent's entries and outputs stay allocated: a ticket of a call in flight may point to them.
    outputs_.clear();
    forgivable_.clear();
    if (entries_ > 0) table_ = {};
    entries_ = 0;
    paths_.clear();
    error_checks_ = {};
    unchecked_.clear();
}

}  // namespace sharecheck
