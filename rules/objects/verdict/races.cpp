#include "rules/objects/verdict/races.hpp"

#include <algorithm>

#include "rules/advice.hpp"

namespace sharecheck {
namespace {

// The values are the call, its context, a verb, the object and the other context.
std::string_view pattern_for(const Race& race) {
    const bool flushed = race.hazard.order == Order::flushed;
    switch (race.verdict.rule) {
        case Rule::change_not_flushed: return "{} in {} {} {}, which {} has changed and not flushed";
        case Rule::change_not_completed:
            return "{} in {} {} {}, which {} has changed and flushed, but no glFinish or awaited fence completes the "
                   "change";
        case Rule::change_not_rebound:
            return "{} in {} {} {} through a binding that was made before the change in {} was complete";
        case Rule::write_after_read:
            return flushed ? "{} in {} {} {}, which {} may still be reading: that read was flushed, but no glFinish or "
                             "awaited fence completes it"
                           : "{} in {} {} {}, which {} may still be reading: that read is not flushed";
        case Rule::write_after_write:
            return flushed
                       ? "{} in {} {} {}, which {} has written and flushed, but no glFinish or awaited fence orders "
                         "the two writes"
                       : "{} in {} {} {}, which {} has written and not flushed, so either write may come last";
        default: return "{} in {} {} {}, as {} does on another thread, so each may draw with the other's values";
    }
}

std::string_view verb_for(const Race& race) {
    const bool reads = race.hazard.kind == HazardKind::read_after_write;
    if (race.data == Data::uniforms) return reads ? "may use the uniforms of" : "sets the uniforms of";
    if (race.data == Data::parameters) return reads ? "may use the parameters of" : "changes the parameters of";
    if (!reads) return "writes to";
    return race.hazard.proven ? "uses" : "may use";
}

Reporter::Entry& cite(Reporter::Entry& finding, const Race& race) {
    const PastAccess& earlier = race.hazard.earlier;
    const bool read = earlier.mode == Mode::read;
    const Object& object = *race.object;
    finding.related(object, read ? "read" : "changed", earlier.site);
    // The two threads race with each other in turn, and the mistake is that they have one program.
    if (race.verdict.rule == Rule::uniform_race)
        return finding.cause(object.created, "the uniforms of {} of {}", object, object.creator);
    // An access that lacks its fence lacks it in every frame.
    Site in_any_frame = earlier.site;
    in_any_frame.moment = 0;
    return finding.cause(in_any_frame, "the {} of {} in {}", read ? "read" : "change", object, earlier.context);
}

// An EGLImage may have been written in a group whose waits we have not all seen.
bool is_followed(const ShareGroups& groups, ContextId context) {
    return std::ranges::none_of(groups.live, [&](const auto& entry) {
        return entry.second->has_missed_calls && std::ranges::any_of(entry.second->members, [&](const Member* member) {
                   return member->context.id == context;
               });
    });
}

}  // namespace

bool Race::is_worse_than(const Race& other) const {
    if (verdict.severity != other.verdict.severity) return verdict.severity > other.verdict.severity;
    if (data != other.data) return other.data == Data::parameters;
    if (object != other.object || hazard.kind != other.hazard.kind) return false;
    if (hazard.order != other.hazard.order) return hazard.order < other.hazard.order;
    return hazard.earlier.context == other.hazard.earlier.context &&
           hazard.earlier.serial > other.hazard.earlier.serial;
}

bool KnownRaces::admit(const Race& race) {
    constexpr std::size_t most = 4096;
    if (known_.size() > most) known_.clear();
    const Known now{race.hazard.order, race.verdict};
    const PastAccess& earlier = race.hazard.earlier;
    Known& known = known_.try_emplace({race.object, earlier.stamp, earlier.mode == Mode::read}, now).first->second;
    if (now.order > known.order) return false;
    if (now.verdict.severity > known.verdict.severity) known = now;
    return now.verdict.rule == known.verdict.rule;
}

void report_races(const MemberCall& call, std::vector<Race> races) {
    Locked locked(call);
    std::erase_if(races,
                  [&](const Race& each) { return !is_followed(call.member.groups, each.hazard.earlier.context); });
    while (!races.empty()) {
        Race worst = races.front();
        const Rule rule = worst.verdict.rule;
        for (const Race& each : races)
            if (each.verdict.rule == rule && each.is_worse_than(worst)) worst = each;
        Reporter::Entry finding =
            locked.report.add(rule, worst.verdict.severity, pattern_for(worst), call.function, call.member.context,
                              verb_for(worst), *worst.object, worst.hazard.earlier.context);
        cite(finding, worst).related(*worst.object, "created", worst.object->created);
        for (const Race& each : races)
            if (each.verdict.rule == rule && each.object != worst.object) cite(finding, each);
        if (worst.data == Data::list) finding.advise(Case::display_list);
        // Each context has bindings of its own to renew.
        if (rule == Rule::change_not_rebound) finding.cause("the binding in {}", call.member.context);
        std::erase_if(races, [&](const Race& each) { return each.verdict.rule == rule; });
    }
}

void report_write_during_draw(const MemberCall& call, const Race& race) {
    Locked locked(call);
    Reporter::Entry finding =
        locked.report.add(Rule::concurrent_modification, "{} changed {} while {} was drawing with it",
                          race.hazard.earlier.context, *race.object, call.member.context);
    cite(finding, race);
}

}  // namespace sharecheck
