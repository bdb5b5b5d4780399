#include "rules/objects/names/namesakes.hpp"

#include <algorithm>

#include "rules/advice.hpp"
#include "rules/functions.hpp"

namespace sharecheck {
namespace {

const Object* find_in(ShareGroup& group, const Member& asking, Kind kind, Word name) {
    if (&group != asking.group && (!is_per_context(kind) || kind == Kind::framebuffer))
        if (const Object* object = group.names(kind).find_live(name)) return object;
    if (!is_per_context(kind)) return nullptr;
    for (const Member* sibling : group.members)
        if (const Object* object = sibling == &asking ? nullptr : sibling->names(kind).find_live(name)) return object;
    return nullptr;
}

// "<call> in <context> <verb> <object> of <its context>, <why that is wrong><outcome>"
struct Wording {
    Severity severity = Severity::error;
    std::string_view verb = "uses", outcome;
    bool is_proven = false;  // No other object can have been meant.
};

Reporter::Entry add_namesake(const Member& member, Reporter& reporter, const Namesake& namesake, Wording wording) {
    const Object& object = *namesake.object;
    const auto report = [&](Rule rule, std::string_view why) {
        return reporter.add(rule, wording.severity, "{} in {} {} {} of {}, {}{}", reporter.site().function,
                            member.context, wording.verb, object, object.creator, why, wording.outcome);
    };
    const std::string_view made = wording.is_proven ? "generated" : "created";
    const bool is_container = is_per_context(object.kind);
    if (namesake.context_ended)
        return report(Rule::object_use_after_delete, "which ended with that context")
            .related("that context was destroyed here", namesake.context_ended)
            .related(object, made, object.created)
            .after_end_of(object.creator, namesake.context_ended)
            .advise(Case::context_ended);
    if (namesake.group == member.group->id)
        return report(Rule::container_wrong_context, "but objects of this kind are never shared")
            .related(object, made, object.created)
            .cause(object.created, "{} outside {}", object, object.creator)
            .advise(object.kind == Kind::query || object.kind == Kind::vendor_fence ? Case::holds_nothing
                                                                                    : Case::container);
    if (namesake.group_ended)
        return report(Rule::object_use_after_delete, "which ended with the last context of its share group")
            .related("that context was destroyed here", namesake.group_ended)
            .related(object, made, object.created)
            .after_end_of(namesake.group, namesake.group_ended)
            .advise(is_container ? Case::context_ended : Case::share_group_ended);

    const auto& refusals = member.group->refused_partners;
    std::optional<Site> refusal;
    if (const auto found = refusals.find(namesake.group); found != refusals.end() && !is_container)
        refusal = found->second;
    if (refusal && !wording.is_proven) {
        wording.severity = Severity::warning;
        return report(Rule::share_failure_ignored, "although wglShareLists returned FALSE")
            .related("sharing failed here", refusal)
            .related(object, made, object.created)
            .cause(refusal, "the failure of wglShareLists");
    }
    return report(Rule::object_wrong_share_group, "which is in another share group")
        .related("sharing failed here", refusal)
        .related(object, made, object.created)
        .cause(object.created, "{} of {} in {}", object, object.creator, member.group->id)
        .advise(is_container        ? Case::never_shared
                : wording.is_proven ? Case::generated_elsewhere
                                    : Case::shareable);
}

// What a deletion was meant for if the wrong context was current: an object that had the same name at that time. The
// likeliest is one that is still there, in a context that the deleting thread works with.
class SparedNamesake {
public:
    SparedNamesake(const ShareGroups& groups, const Object& deleted) : deleted_(deleted) {
        for (const auto& [id, group] : groups.live) look_in(*group);
        for (const auto& group : groups.ended) look_in(*group);
    }
    const Object* get() const { return best_; }

private:
    void look_in(const ShareGroup& group) {
        for (const Member* member : group.members)
            weigh(member->names(deleted_.kind).find(deleted_.name), member->thread);
        if (is_per_context(deleted_.kind))
            weigh(group.buried(deleted_.kind, deleted_.name), std::nullopt);
        else if (group.ended)
            weigh(group.names(deleted_.kind).find(deleted_.name), std::nullopt, group.ended);
    }

    void weigh(const Object* other, std::optional<ThreadId> thread, const std::optional<Site>& group_ended = {}) {
        if (!other || other == &deleted_ || other->kind != deleted_.kind || other->placeholder) return;
        const Site& deletion = *deleted_.deleted;
        const std::optional<Site>& end = other->deleted ? other->deleted : group_ended;
        // Calls between two events have one moment, but none of another context lie there unless threads overlap.
        if (other->created.moment >= deletion.moment || (end && end->moment < deletion.moment)) return;
        const int likelihood = 2 * (other->created.thread == deletion.thread || thread == deletion.thread) + !end;
        if (best_ && likelihood <= likelihood_) return;
        best_ = other;
        likelihood_ = likelihood;
    }

    const Object& deleted_;
    const Object* best_ = nullptr;
    int likelihood_ = 0;
};

// ES 2.0 leaves it to the driver whether siblings share framebuffers.
bool is_es2(const Member& member) {
    return member.context.profile == Profile::es && member.context.requested_major == 2;
}

bool is_of_own_group(const Member& member, const NameClaim& claim) {
    // wglShareLists may have moved its context since.
    return claim.group == member.group->id || std::ranges::any_of(member.group->members, [&](const Member* sibling) {
               return sibling->context.id == claim.creator;
           });
}

// Whether some specification lets this call reach an object of a sibling.
bool may_be_shared(const Member& member, Function function, const NameClaim& claim) {
    return claim.is_shared || accepts_any_name(function) || function == Function::glDeleteFramebuffersEXT ||
           function == Function::glDeleteVertexArraysAPPLE || (claim.kind == Kind::framebuffer && is_es2(member));
}

bool is_foreign(const Member& member, Function function, const NameClaim& claim) {
    if (claim.fate == NameClaim::spare || claim.creator == member.context.id) return false;
    if (is_of_own_group(member, claim)) return !may_be_shared(member, function, claim);
    // ANGLE can have one table serve several groups.
    const Object* former = member.names(claim.kind).find(claim.name);
    return !(former && former->generated && former->creator == claim.creator);
}

}  // namespace

// Looks in the likeliest places first: siblings, groups that were to be shared, live groups, ended ones, and
// last the contexts that are gone.
Namesake find_namesake(const Member& member, Kind kind, Word name) {
    Namesake found;
    const auto look = [&](ShareGroup& group) {
        const Object* object = found.object ? nullptr : find_in(group, member, kind, name);
        if (object && !object->placeholder) found = {.object = object, .group = group.id, .group_ended = group.ended};
        return found.object != nullptr;
    };
    if (look(*member.group.get())) return found;
    for (const auto& [id, site] : member.group->refused_partners)
        if (const auto partner = member.groups.live.find(id);
            partner != member.groups.live.end() && look(*partner->second))
            return found;
    for (const auto& [id, group] : member.groups.live)
        if (look(*group)) return found;
    for (const auto& group : member.groups.ended) look(*group);
    if (found.object || !is_per_context(kind)) return found;

    const auto dig = [&](const ShareGroup& group) {
        if (const Object* remains = found.object ? nullptr : group.buried(kind, name))
            found = {.object = remains, .group = group.id, .context_ended = remains->deleted};
    };
    dig(*member.group.get());
    for (const auto& group : member.groups.ended) dig(*group);
    for (const auto& [id, group] : member.groups.live) dig(*group);
    return found;
}

void report_namesake(const Member& member, Reporter& report, const Namesake& namesake, bool is_placeholder) {
    // Each window may build its own list under a number that the program chose, and call it before that.
    const bool may_be_meant = is_placeholder || (namesake.object->kind == Kind::list && !namesake.object->generated);
    add_namesake(member, report, namesake,
                 {.severity = may_be_meant ? Severity::warning : Severity::error,
                  .outcome = is_placeholder ? "; here the name stands for a new, empty object" : ""});
}

void report_deleted(const Member& member, Reporter& report, const Object& object, bool creates) {
    // GL defines the call of a list that does not exist: it does nothing.
    const Severity severity = !creates && object.kind != Kind::list ? Severity::error : Severity::warning;
    const std::string_view outcome = creates ? "; the name now stands for a new, empty object" : "";
    const Function function = report.site().function;
    const Object* spared = SparedNamesake(member.groups, object).get();
    Reporter::Entry entry =
        spared ? report.add(Rule::object_use_after_delete, severity,
                            "{} in {} uses {}, which was deleted; the deletion may have run in the wrong context, in "
                            "place of {} of {}{}",
                            function, member.context, object, *spared, spared->creator, outcome)
               : report.add(Rule::object_use_after_delete, severity, "{} in {} uses {}, which was deleted{}", function,
                            member.context, object, outcome);
    entry.related(object, "deleted", object.deleted)
        .related(object, "created", object.created)
        .cause(object.deleted, "the deletion of {} of {}", object, object.creator);
    if (spared)
        entry.related("the other context's object of that name was created here", spared->created)
            .related("the context that ran the deletion was made current here", object.deleter_made_current)
            .advise(Case::deleted_in_wrong_context);
}

bool check_es2_framebuffer(const Member& member, Reporter& report, Word name) {
    const Object* object = is_es2(member) ? find_in(*member.group.get(), member, Kind::framebuffer, name) : nullptr;
    return object && report
                         .add(Rule::fbo_sharing_nonportable, "{} binds {} of {}, which only some ES 2 drivers share",
                              member.context, *object, object->creator)
                         .related(*object, "created", object->created)
                         .cause(object->created, "{} outside {}", *object, object->creator)
                         .advise(Case::es2);
}

bool check_distinct(const Member& member, Reporter& report, Kind kind, Word name, Intent intent) {
    NameRegister* names = member.groups.distinct.get();
    if (!names) return false;
    if (intent != Intent::needs_object) names->drop_spares(kind, member.names(kind).spare_names, name, 1);
    if (!member.trusted() || !names->is_distinct(kind)) return false;

    // A program may call a list whose number it has chosen before it defines the list.
    const bool may_be_chosen = intent != Intent::needs_object || kind == Kind::list;
    const NameClaim* claim = names->find(kind, name);
    if (claim && claim->fate != NameClaim::spare && !is_foreign(member, report.site().function, *claim)) return false;
    if (!claim || claim->fate == NameClaim::spare) {
        const Object* former = member.names(kind).find(name);
        if (intent != Intent::needs_object && !(former && former->generated)) names->note_chosen(kind, name);
        return false;
    }
    if (may_be_chosen && names->looks_chosen(kind, name)) {
        names->note_chosen(kind, name);
        member.process.sink().unchecked("whether " + std::string(name_of(kind)) +
                                        " numbers near those that the program chose were meant for another context");
        return false;
    }

    const auto end_by = [&](NameClaim::Fate fate) { return claim->fate == fate ? claim->deleted : std::nullopt; };
    const Namesake owner{claim, is_of_own_group(member, *claim) ? member.group->id : claim->group,
                         end_by(NameClaim::context_ended), end_by(NameClaim::group_ended)};
    return add_namesake(member, report, owner,
                        {.verb = intent == Intent::deletes ? "deletes" : "uses", .is_proven = true})
        .related(*claim, "deleted", end_by(NameClaim::freed))
        .related("the context that generated it was made current here", claim->made_current)
        .related("the context of this call was made current here", member.made_current);
}

}  // namespace sharecheck
