#include "rules/findings/reporter.hpp"

#include <fmt/args.h>

#include <algorithm>

#include "rules/advice.hpp"
#include "rules/functions.hpp"

namespace sharecheck {
namespace {

std::string fill_in(std::string_view pattern, std::initializer_list<std::string> values) {
    fmt::dynamic_format_arg_store<fmt::format_context> store;
    for (const std::string& value : values) store.push_back(std::string_view(value));
    return fmt::vformat(pattern, store);
}

}  // namespace

Standing OpenFindings::standing_of(Severity severity, const Excuse& excuse) const {
    if (refusals_ && severity > Severity::note) return Standing::forgivable;
    return excuse ? Standing::provisional : Standing::certain;
}

bool OpenFindings::tell(Sink& sink, const Open& open, DriverAnswer answer) const {
    const bool postponed =
        answer == DriverAnswer::rejected && standing_of(open.severity, open.excuse) == Standing::forgivable;
    if (postponed)
        sink.postpone(open.ticket);
    else
        sink.settle(open.ticket, answer);
    return postponed;
}

void OpenFindings::refused(Sink& sink) const {
    for (const Open& open : open_)
        if (open.stands_if_refused()) tell(sink, open, DriverAnswer::rejected);
}

std::optional<Severity> OpenFindings::close(Sink& sink, DriverAnswer answer) {
    std::optional<Severity> highest;
    for (const Open& open : open_) {
        const bool excused = open.excuse && open.excuse(answer);
        if (!excused) highest = std::max(highest.value_or(Severity::note), open.severity);
        if (!open.ticket) continue;
        if (excused)
            sink.retract(open.ticket);
        else if (tell(sink, open, answer))
            refusals_->add(open.ticket);
    }
    open_.clear();
    return highest;
}

std::vector<Ticket> OpenFindings::tickets() const {
    std::vector<Ticket> standing;
    for (const Open& open : open_)
        if (open.stands_if_refused()) standing.push_back(open.ticket);
    return standing;
}

Reporter::Entry& Reporter::Entry::related(std::string_view what, const std::optional<Site>& site) {
    if (item_ && item_->finding && site && site->function != no_function) {
        item_->finding->violation.related.push_back({std::string(what), reporter_.place(*site)});
        item_->finding->related_sites.push_back(*site);
    }
    return *this;
}

bool Reporter::Entry::after_end_of_display(const std::optional<Site>& call) {
    if (!call || (call->function != Function::eglTerminate && call->function != Function::XCloseDisplay)) return false;
    return cause(call, "{} on {}", call->function, call->thread).advise(Case::display_ended);
}

Reporter::Entry& Reporter::Entry::advise(Case applies_to) {
    if (item_ && item_->finding) item_->finding->violation.fix = fix_for(item_->finding->rule, applies_to);
    return *this;
}

Reporter::Entry& Reporter::Entry::unless(Excuse excuse) {
    if (item_) item_->excuse = std::move(excuse);
    return *this;
}

Reporter::Entry& Reporter::Entry::if_refused(bool applies) {
    return applies ? unless([](DriverAnswer answer) { return answer != DriverAnswer::rejected; }) : *this;
}

bool Reporter::repeats(Rule rule, Severity severity) {
    return !process_.enabled(rule) || process_.sink().repeat(rule, severity, site_);
}

Reporter::Item* Reporter::start(Rule rule, Severity severity) {
    // A rule that is off gets a null ticket: it still explains the driver's refusal.
    const std::optional<Ticket> ticket =
        process_.enabled(rule) ? process_.sink().repeat(rule, severity, site_) : Ticket{};
    if (ticket) return open_ ? &items_.emplace_back(Item{.ticket = *ticket, .severity = severity}) : nullptr;

    Item& item = items_.emplace_back(Item{.severity = severity});
    Finding& finding =
        item.finding.emplace(Finding{.rule = rule, .site = site_, .thread_never_bound = thread_never_bound_});
    finding.violation.rule = info(rule).id;
    finding.violation.severity = severity;
    finding.violation.callers_apart = true;
    if (const std::optional<Api> api = api_ ? api_ : process_.last_api) finding.violation.api = name_of(*api);
    finding.violation.place = place(site_);
    return &item;
}

void Reporter::compose(Item& item, std::string_view pattern, std::initializer_list<std::string> values) {
    item.finding->violation.message = fill_in(pattern, values);
}

void Reporter::add_cause(Item& item, const std::optional<Site>& call, std::string_view pattern,
                         std::initializer_list<std::string> values) {
    std::string& cause = item.finding->violation.cause;
    const std::string words = (cause.empty() ? "" : cause + "; ") + fill_in(pattern, values);
    cause = call ? process_.causes.name(words, *call) : words;
}

void Reporter::deliver_items(DriverAnswer answer) {
    for (Item& item : items_) {
        if (item.finding) {
            item.finding->violation.driver = answer;
            item.finding->awaits_answer = open_ != nullptr;
            if (open_) item.finding->standing = open_->standing_of(item.severity, item.excuse);
            item.ticket = process_.sink().add(std::move(*item.finding));
        }
        if (open_) open_->add(item.ticket, item.severity, std::move(item.excuse));
    }
    items_.clear();
}

Place Reporter::place(const Site& site) const {
    return {.call = describe(site.function), .thread = process_.thread_name(site.thread), .moment = site.moment};
}

std::string Reporter::describe(ContextId context) {
    std::vector<std::uint32_t>& involved = items_.back().finding->violation.contexts;
    if (std::ranges::find(involved, number(context)) == involved.end()) involved.push_back(number(context));
    const auto label = process_.context_labels.find(context);
    if (label == process_.context_labels.end()) return identify(context);
    return fmt::format("{} ({})", identify(context), label->second);
}

std::string Reporter::describe(ThreadId thread) const {
    const ThreadName named = process_.thread_name(thread);
    return named.name.empty() ? identify(thread) : fmt::format("{} ({})", identify(thread), named.name);
}

std::string Reporter::describe(const ObjectName& named) {
    std::vector<ObjectName>& involved = items_.back().finding->violation.objects;
    if (std::ranges::none_of(
            involved, [&](const ObjectName& each) { return each.kind == named.kind && each.name == named.name; }))
        involved.push_back(named);
    return named.label.empty() ? identify(named) : fmt::format("{} \"{}\"", identify(named), named.label);
}

std::string Reporter::identify(ContextId context) { return fmt::format("context #{}", number(context)); }

std::string Reporter::identify(GroupId group) { return fmt::format("share group {}", number(group)); }

std::string Reporter::identify(ThreadId thread) { return fmt::format("thread {}", number(thread)); }

std::string Reporter::identify(const ObjectName& named) {
    // The name of a sync object is a pointer.
    return named.kind + ' ' + (named.kind.starts_with("sync") ? describe(Hex{named.name}) : describe(named.name));
}

std::string Reporter::describe(Version version) { return fmt::format("{}.{}", version.major, version.minor); }

std::string Reporter::describe(Profile profile) {
    return profile == Profile::es ? "ES" : profile == Profile::core ? "core" : "compatibility";
}

std::string Reporter::describe(ClientApi client) {
    return client == ClientApi::es ? "OpenGL ES" : client == ClientApi::gl ? "OpenGL" : "OpenVG";
}

std::string Reporter::describe(Hex hex) { return fmt::format("{:#x}", hex.value); }

}  // namespace sharecheck
