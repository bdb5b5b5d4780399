#include "trace/replay/findings.hpp"

#include <algorithm>
#include <utility>

#include "rules/findings/refusals.hpp"

namespace sharecheck::trace {
namespace {

// These hold only while the thread that made a context current is still running.
bool needs_living_holder(Rule rule) {
    return rule == Rule::context_current_elsewhere || rule == Rule::destroy_current_elsewhere ||
           rule == Rule::surface_current_elsewhere || rule == Rule::copy_target_current ||
           rule == Rule::share_context_busy;
}

// A capture does not show a thread end. One that makes no further call may have done so, and released its context.
void allow_for_thread_exit(Finding& finding, const Hindsight& hindsight) {
    Violation& violation = finding.violation;
    if (!needs_living_holder(finding.rule) || violation.driver == DriverAnswer::rejected) return;
    const auto may_have_ended = [&](const Site& held) {
        return held.thread != finding.site.thread &&
               hindsight.last_call(held.thread) < Whereabouts::of(finding.site).call;
    };
    if (std::ranges::none_of(finding.related_sites, may_have_ended)) return;
    violation.severity = std::min(violation.severity, Severity::warning);
    violation.message += ", unless that thread had ended";
}

}  // namespace

Findings::Key Findings::key_of(Rule rule, Severity severity, const Site& site) const {
    const BacktraceId backtrace = Whereabouts::of(site).backtrace;
    return {rule,
            severity,
            site.function,
            backtrace != 0,
            backtrace != 0 ? backtrace : number(site.thread),
            !position_.thread->ever_bound};
}

std::optional<Ticket> Findings::repeat(Rule rule, Severity severity, const Site& site) {
    if (Whereabouts::of(site).fake) return Ticket{};
    if (lost_track_) {
        result_.complete = false;
        return Ticket{};
    }
    if (const auto known = tickets_.find(key_of(rule, severity, site)); known != tickets_.end()) {
        ++entries_.at(known->second).finding.violation.count;
        return known->second;
    }
    if (entries_.size() < limits::findings) return std::nullopt;
    result_.complete = false;
    unchecked("findings were left out after the first " + std::to_string(limits::findings));
    return Ticket{};
}

Ticket Findings::add(Finding finding) {
    // One call may have prepared the same finding twice.
    if (const auto ticket = repeat(finding.rule, finding.violation.severity, finding.site)) return *ticket;
    const Key key = key_of(finding.rule, finding.violation.severity, finding.site);
    const Ticket ticket{++tickets_issued_};
    if (!finding.violation.frame) finding.violation.frame = position_.frame;
    tickets_[key] = ticket;
    entries_.emplace(ticket, Entry{key, std::move(finding)});
    return ticket;
}

void Findings::settle(Ticket ticket, DriverAnswer answer) {
    const auto entry = entries_.find(ticket);
    // The finding describes its first occurrence.
    if (entry != entries_.end() && std::exchange(entry->second.finding.awaits_answer, false))
        entry->second.finding.violation.driver = answer;
}

void Findings::retract(Ticket ticket) {
    const auto entry = entries_.find(ticket);
    if (entry == entries_.end() || --entry->second.finding.violation.count > 0) return;
    // The next occurrence starts afresh, with its own call number.
    tickets_.erase(entry->second.key);
    entries_.erase(entry);
}

void Findings::forgive(Ticket ticket) {
    const auto entry = entries_.find(ticket);
    if (entry == entries_.end()) return;
    Finding note = entry->second.finding;
    note.violation = as_forgiven(std::move(note.violation));
    retract(ticket);
    add(std::move(note));
}

void Findings::unchecked(const std::string& reason) {
    std::vector<std::string>& reasons = result_.unchecked;
    if (reasons.size() < limits::unchecked_reasons && std::ranges::find(reasons, reason) == reasons.end())
        reasons.push_back(reason);
}

void Findings::withdraw_missing_context(ThreadId thread) {
    std::erase_if(entries_, [&](const auto& each) {
        const Finding& finding = each.second.finding;
        const bool mistaken = finding.site.thread == thread && (finding.rule == Rule::call_without_context ||
                                                                finding.rule == Rule::helper_without_context);
        if (mistaken) tickets_.erase(each.second.key);
        return mistaken;
    });
}

void Findings::lose_track(const std::string& reason) {
    if (!std::exchange(lost_track_, true)) result_.unchecked.push_back(reason + ", so nothing after it is checked");
}

void Findings::locate(Place& place, const Site& site, const Reader& reader) {
    const Whereabouts where = Whereabouts::of(site);
    place.call_no = where.call;
    if (stack_memory_ > limits::reported_stack_memory) return;
    place.stack = reader.backtrace(where.backtrace);
    for (const Frame& frame : place.stack)
        stack_memory_ += sizeof frame + frame.function.size() + frame.file.size() + frame.module.size();
}

Replayed Findings::conclude(const Reader& reader, const Trimming& trimming, const Hindsight& hindsight) {
    std::vector<Finding> believed;
    for (auto& [ticket, entry] : entries_) {
        Finding& finding = entry.finding;
        const Violation& violation = finding.violation;
        // The driver's refusal is a proof that needs none of the thread's earlier calls.
        if (finding.thread_never_bound && !hindsight.began_with_program && violation.driver != DriverAnswer::rejected)
            continue;
        allow_for_thread_exit(finding, hindsight);
        believed.push_back(std::move(finding));
    }
    trimming.review(believed, reader, !hindsight.began_with_program, result_);
    for (Finding& finding : believed) {
        Violation& violation = finding.violation;
        locate(violation.place, finding.site, reader);
        for (std::size_t index = 0; index < violation.related.size(); ++index)
            locate(violation.related[index].place, finding.related_sites[index], reader);
        result_.violations.push_back(std::move(violation));
    }
    result_.timeline = history_->kept();
    result_.events_dropped = history_->dropped();
    return std::move(result_);
}

}  // namespace sharecheck::trace
