#include "rules/objects/names/lookup.hpp"

#include <algorithm>

#include "rules/functions.hpp"
#include "rules/objects/names/namesakes.hpp"

namespace sharecheck {
namespace {

bool is_any(Kind kind, std::initializer_list<Kind> kinds) { return std::ranges::find(kinds, kind) != kinds.end(); }

bool bind_creates(Kind kind, std::optional<Profile> profile) {
    if (profile == Profile::core) return false;
    return is_any(kind, {Kind::texture, Kind::buffer}) ||
           (profile != Profile::es && is_any(kind, {Kind::query, Kind::assembly_program, Kind::vendor_fence})) ||
           (profile != Profile::compatibility && is_any(kind, {Kind::framebuffer, Kind::renderbuffer}));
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

void mark_generated(const Member& member, Object& object) {
    object.generated = true;
    member.groups.note_generated(member, object.kind, object.name);
}

NameClaim* claim_of(const Member& member, const Object& object) {
    NameRegister* names = member.groups.distinct.get();
    return names && object.generated ? names->find(object.kind, object.name) : nullptr;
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
    const bool is_checked = creates || !lenient;
    bool reported = is_checked &&
                    check_distinct(member, locked.report, kind, name, creates ? Intent::defines : Intent::needs_object);
    if (is_checked && !reported && member.trusted()) {
        // A program that picks its own names may delete one and define it again.
        if (former && former->deleted && (!creates || former->generated)) {
            report_deleted(member, locked.report, *former, creates);
            reported = true;
        } else if (creates) {
            reported = kind == Kind::framebuffer && check_es2_framebuffer(member, locked.report, name);
        } else if (const Namesake namesake = find_namesake(member, kind, name); namesake.object) {
            report_namesake(member, locked.report, namesake, false);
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
        report_namesake(call.member, locked.report, namesake, true);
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
            mark_generated(member, create_object(member, member.names(kind), kind, name, locked.site));
}

Object* generate(const MemberCall& call, Kind kind, Word name) {
    if (!name) return nullptr;
    const Locked locked(call);
    Object& object = create_object(call.member, call.member.names(kind), kind, name, locked.site);
    mark_generated(call.member, object);
    return &object;
}

Object* find_to_delete(const MemberCall& call, Locked& locked, Kind kind, Word name) {
    const Member& member = call.member;
    if (!name) return nullptr;
    Object* object = table_with(member, kind, name).find(name);
    // glDeleteShader fails on a program, and glDeleteProgram on a shader.
    if (object && object->live_name)
        return object->kind == kind || call.function == Function::glDeleteObjectARB ? object : nullptr;
    if (check_distinct(member, locked.report, kind, name, Intent::deletes)) return nullptr;
    if (object || !member.trusted() || !member.process.enabled(Rule::delete_foreign_name)) return nullptr;
    if (const Namesake namesake = find_namesake(member, kind, name); namesake.is_live())
        locked.report
            .add(Rule::delete_foreign_name, "{} in {} frees nothing: {} belongs to {}", call.function, member.context,
                 *namesake.object, namesake.object->creator)
            .related(*namesake.object, "created", namesake.object->created);
    return nullptr;
}

void set_label(const MemberCall& call, Object* object, std::string_view text) {
    constexpr std::size_t longest = 1024;
    const Locked locked(call);
    if (!object) return;
    object->label = text.substr(0, longest);
    if (NameClaim* claim = claim_of(call.member, *object)) claim->label = object->label;
}

void label_named(const MemberCall& call, Word identifier, Word name, std::string_view text) {
    if (const auto kind = labelled_kind(identifier)) set_label(call, look_up(call, *kind, name), text);
}

void check_labelled(const MemberCall& call, Word identifier, Word name) {
    if (const auto kind = labelled_kind(identifier)) look_up(call, *kind, name);
}

}  // namespace sharecheck
