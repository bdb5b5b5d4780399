#include "rules/objects/names/lookup.hpp"

#include <algorithm>

#include "rules/advice.hpp"
#include "rules/functions.hpp"

namespace sharecheck {
namespace {

bool is_any(Kind kind, std::initializer_list<Kind> kinds) { return std::ranges::find(kinds, kind) != kinds.end(); }

bool bind_creates(Kind kind, std::optional<Profile> profile) {
    if (profile == Profile::core) return false;
    return is_any(kind, {Kind::texture, Kind::buffer}) ||
           (profile != Profile::es && is_any(kind, {Kind::query, Kind::assembly_program, Kind::vendor_fence})) ||
           (profile != Profile::compatibility && is_any(kind, {Kind::framebuffer, Kind::renderbuffer}));
}

// An object with the same name in another namespace.
struct Namesake {
    const Object* object = nullptr;
    const ShareGroup* group = nullptr;
};

const Object* find_in(ShareGroup& group, const Member& asking, Kind kind, Word name) {
    if (&group != asking.group && (!is_per_context(kind) || kind == Kind::framebuffer))
        if (const Object* object = group.names(kind).find_live(name)) return object;
    if (!is_per_context(kind)) return nullptr;
    for (const Member* sibling : group.members)
        if (const Object* object = sibling == &asking ? nullptr : sibling->names(kind).find_live(name)) return object;
    return nullptr;
}

// Looks in the likeliest places first: siblings, groups that were to be shared, live groups, ended ones, and
// last the contexts that are gone.
Namesake find_namesake(const Member& member, Kind kind, Word name) {
    Namesake found;
    const auto look = [&](ShareGroup& group) {
        const Object* object = found.object ? nullptr : find_in(group, member, kind, name);
        if (object && !object->placeholder) found = {object, &group};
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
        if (!found.object) found = {group.buried(kind, name), &group};
    };
    dig(*member.group.get());
    for (const auto& group : member.groups.ended) dig(*group);
    for (const auto& [id, group] : member.groups.live) dig(*group);
    return found;
}

// `is_placeholder` when the call works on an empty object of that name, and does not fail.
void report_namesake(const MemberCall& call, Locked& locked, const Namesake& namesake, bool is_placeholder) {
    const Member& member = call.member;
    const Object& object = *namesake.object;
    // Each window may build its own list under a number that the program chose, and call it before that.
    const bool may_be_meant = is_placeholder || (object.kind == Kind::list && !object.generated);
    const Severity severity = may_be_meant ? Severity::warning : Severity::error;
    const auto report = [&](Rule rule, Severity level, std::string_view pattern) {
        return locked.report.add(rule, level, pattern, call.function, member.context, object, object.creator,
                                 is_placeholder ? "; here the name stands for a new, empty object" : "");
    };
    const auto refusal = member.group->refused_partners.find(namesake.group->id);
    if (!object.live_name)
        report(Rule::object_use_after_delete, severity, "{} in {} uses {} of {}, which ended with that context{}")
            .related("that context was destroyed here", object.deleted)
            .related(object, "created", object.created)
            .after_end_of(object.creator, object.deleted)
            .advise(Case::context_ended);
    else if (namesake.group == member.group)
        report(Rule::container_wrong_context, severity,
               "{} in {} uses {} of {}, but objects of this kind are never shared{}")
            .related(object, "created", object.created)
            .cause(object.created, "{} outside {}", object, object.creator)
            .advise(is_any(object.kind, {Kind::query, Kind::vendor_fence}) ? Case::holds_nothing : Case::container);
    else if (namesake.group->ended)
        report(Rule::object_use_after_delete, severity,
               "{} in {} uses {} of {}, which ended with the last context of its share group{}")
            .related("that context was destroyed here", namesake.group->ended)
            .related(object, "created", object.created)
            .after_end_of(namesake.group->id, namesake.group->ended)
            .advise(is_per_context(object.kind) ? Case::context_ended : Case::share_group_ended);
    else if (refusal != member.group->refused_partners.end() && !is_per_context(object.kind))
        report(Rule::share_failure_ignored, Severity::warning,
               "{} in {} uses {} of {}, although wglShareLists returned FALSE{}")
            .related("sharing failed here", refusal->second)
            .related(object, "created", object.created)
            .cause(refusal->second, "the failure of wglShareLists");
    else
        report(Rule::object_wrong_share_group, severity, "{} in {} uses {} of {}, which is in another share group{}")
            .related(object, "created", object.created)
            .cause(object.created, "{} of {} in {}", object, object.creator, member.group->id)
            .advise(is_per_context(object.kind) ? Case::never_shared : Case::shareable);
}

// What a deletion was meant for if the wrong context was current: an object that had the same name at that time, is
// still there, and belongs to a context that the deleting thread works with.
const Object* find_spared_namesake(const Member& member, const Object& object) {
    const Site& deletion = *object.deleted;
    for (const auto& [id, group] : member.groups.live)
        for (const Member* other : group->members) {
            const Object* spared = other->names(object.kind).find_live(object.name);
            if (spared && spared->kind == object.kind && !spared->placeholder && !spared->deleted &&
                spared->created.moment < deletion.moment &&
                (spared->created.thread == deletion.thread || other->thread == deletion.thread))
                return spared;
        }
    return nullptr;
}

void report_deleted(const MemberCall& call, Locked& locked, const Object& object, bool creates) {
    // GL defines the call of a list that does not exist: it does nothing.
    const Severity severity = !creates && object.kind != Kind::list ? Severity::error : Severity::warning;
    const std::string_view outcome = creates ? "; the name now stands for a new, empty object" : "";
    const Object* spared = find_spared_namesake(call.member, object);
    Reporter::Entry entry =
        spared ? locked.report.add(
                     Rule::object_use_after_delete, severity,
                     "{} in {} uses {}, which was deleted, perhaps in place of {} of {}, which was not current then{}",
                     call.function, call.member.context, object, *spared, spared->creator, outcome)
               : locked.report.add(Rule::object_use_after_delete, severity, "{} in {} uses {}, which was deleted{}",
                                   call.function, call.member.context, object, outcome);
    entry.related(object, "deleted", object.deleted)
        .related(object, "created", object.created)
        .cause(object.deleted, "the deletion of {} of {}", object, object.creator);
    if (spared)
        entry.related("the other context's object of that name was created here", spared->created)
            .advise(Case::deleted_in_wrong_context);
}

// ES 2.0 leaves it to the driver whether siblings share framebuffers.
bool check_es2_framebuffer(const MemberCall& call, Locked& locked, Word name) {
    const Member& member = call.member;
    if (member.context.profile != Profile::es || member.context.requested_major != 2) return false;
    const Object* object = find_in(*member.group.get(), member, Kind::framebuffer, name);
    return object && locked.report
                         .add(Rule::fbo_sharing_nonportable, "{} binds {} of {}, which only some ES 2 drivers share",
                              member.context, *object, object->creator)
                         .related(*object, "created", object->created)
                         .cause(object->created, "{} outside {}", *object, object->creator)
                         .advise(Case::es2);
}

std::optional<Kind> labelled_kind(Word identifier) {
    switch (identifier) {
        case 0x1702: return Kind::texture;
        case 0x82E0:
        case 0x9151: return Kind::buffer;
        case 0x82E1:
        case 0x8B48: return Kind::shader;
        case 0x82E2:
        case 0x8B40: return Kind::program;
        case 0x82E3:
        case 0x9153: return Kind::query;
        case 0x82E4:
        case 0x8A4F: return Kind::pipeline;
        case 0x82E6: return Kind::sampler;
        case 0x82E7: return Kind::list;
        case 0x8074:
        case 0x9154: return Kind::vertex_array;
        case 0x8D40: return Kind::framebuffer;
        case 0x8D41: return Kind::renderbuffer;
        case 0x8E22: return Kind::transform_feedback;
        default: return std::nullopt;
    }
}

}  // namespace

NameTable& table_with(const Member& member, Kind kind, Word name) {
    NameTable& own = member.names(kind);
    if (kind != Kind::framebuffer || own.find_live(name)) return own;
    NameTable& shared = member.group->names(kind);
    const Object* former = own.find(name);
    return shared.find_live(name) || (!(former && former->deleted) && shared.find(name)) ? shared : own;
}

Object& create_object(const Member& member, NameTable& table, Kind kind, Word name, const Site& site) {
    Object& object = table.create(kind, name, member.maker);
    object.creator = member.context.id;
    object.created = site;
    return object;
}

Object* resolve(MemberCall call, Kind kind, Word name, NameUse use) {
    Locked locked(call);
    return resolve_locked(call, locked, kind, name, use);
}

Object* resolve_locked(const MemberCall& call, Locked& locked, Kind kind, Word name, NameUse use) {
    const Member& member = call.member;
    NameTable& table = table_with(member, kind, name);
    Object* former = table.find(name);
    if (former && former->live_name) return former;

    const bool lenient = accepts_any_name(call.function);
    const bool creates = (use == NameUse::binds && bind_creates(kind, member.context.profile)) ||
                         (lenient && is_any(kind, {Kind::texture, Kind::buffer, Kind::renderbuffer, Kind::framebuffer,
                                                   Kind::vertex_array, Kind::assembly_program}));
    bool reported = false;
    if (member.trusted() && (creates || !lenient)) {
        // A program that picks its own names may delete one and define it again.
        if (former && former->deleted && (!creates || former->generated)) {
            report_deleted(call, locked, *former, creates);
            reported = true;
        } else if (creates) {
            reported = kind == Kind::framebuffer && check_es2_framebuffer(call, locked, name);
        } else if (const Namesake namesake = find_namesake(member, kind, name); namesake.object) {
            report_namesake(call, locked, namesake, false);
        }
    }
    if (!creates) return nullptr;

    Object& object = create_object(member, member.names(kind), kind, name, locked.site);
    if (!reported && is_any(kind, {Kind::texture, Kind::buffer, Kind::renderbuffer, Kind::framebuffer}) &&
        find_namesake(member, kind, name).object) {
        object.placeholder = true;
        member.group->has_placeholders = true;
    }
    return &object;
}

void check_placeholder(const MemberCall& call, Object& object) {
    Locked locked(call);
    const Namesake namesake = find_namesake(call.member, object.kind, object.name);
    if (!namesake.object)
        object.placeholder = false;
    else if (call.member.trusted())
        report_namesake(call, locked, namesake, true);
}

void check_names(const MemberCall& call, Kind kind, Names names) {
    for (const Word name : names) look_up(call, kind, name);
}

Object* look_up_if_any(const MemberCall& call, Kind kind, Word name) {
    if (!name) return nullptr;
    if (Object* object = call.member.names(kind).peek(name)) return object;
    const Locked locked(call);
    return table_with(call.member, kind, name).find_live(name);
}

void generate(const MemberCall& call, Kind kind, Names names) {
    const Member& member = call.member;
    const Locked locked(call);
    for (const Word name : names)
        // A call that fails leaves old values in the array, and a driver never hands out a name that is in use.
        if (name && !member.names(kind).find_live(name))
            create_object(member, member.names(kind), kind, name, locked.site).generated = true;
}

Object* generate(const MemberCall& call, Kind kind, Word name) {
    if (!name) return nullptr;
    const Locked locked(call);
    Object& object = create_object(call.member, call.member.names(kind), kind, name, locked.site);
    object.generated = true;
    return &object;
}

Object* find_to_delete(const MemberCall& call, Locked& locked, Kind kind, Word name) {
    const Member& member = call.member;
    if (!name) return nullptr;
    // glDeleteShader fails on a program, and glDeleteProgram on a shader.
    if (Object* object = table_with(member, kind, name).find(name))
        return object->live_name && (object->kind == kind || call.function == Function::glDeleteObjectARB) ? object
                                                                                                           : nullptr;
    if (!member.trusted() || !member.process.enabled(Rule::delete_foreign_name)) return nullptr;
    if (const Namesake namesake = find_namesake(member, kind, name);
        namesake.object && namesake.object->live_name && !namesake.group->ended)
        locked.report
            .add(Rule::delete_foreign_name, "{} in {} frees nothing: {} belongs to {}", call.function, member.context,
                 *namesake.object, namesake.object->creator)
            .related(*namesake.object, "created", namesake.object->created);
    return nullptr;
}

void set_label(const MemberCall& call, Object* object, std::string_view text) {
    constexpr std::size_t longest = 1024;
    const Locked locked(call);
    if (object) object->label = text.substr(0, longest);
}

void label_named(const MemberCall& call, Word identifier, Word name, std::string_view text) {
    if (const auto kind = labelled_kind(identifier)) set_label(call, look_up(call, *kind, name), text);
}

void check_labelled(const MemberCall& call, Word identifier, Word name) {
    if (const auto kind = labelled_kind(identifier)) look_up(call, *kind, name);
}

}  // namespace sharecheck
