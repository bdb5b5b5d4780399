#include "rules/objects/names.hpp"

#include <algorithm>
#include <utility>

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

// The table that has the name in this context, or the one that would get it.
NameTable& table_with(GlState& state, Kind kind, Word name) {
    NameTable& own = state.names(kind);
    if (kind != Kind::framebuffer || own.find_live(name)) return own;
    NameTable& shared = state.group->names(kind);
    const Object* former = own.find(name);
    return shared.find_live(name) || (!(former && former->deleted) && shared.find(name)) ? shared : own;
}

// An object with the same name in another namespace.
struct Namesake {
    const Object* object = nullptr;
    const ShareGroup* group = nullptr;
};

const Object* find_in(ShareGroup& group, const GlState& asking, Kind kind, Word name) {
    if (&group != asking.group && (!is_per_context(kind) || kind == Kind::framebuffer))
        if (const Object* object = group.names(kind).find_live(name)) return object;
    if (!is_per_context(kind)) return nullptr;
    for (GlState* member : group.members)
        if (const Object* object = member == &asking ? nullptr : member->names(kind).find_live(name)) return object;
    return nullptr;
}

// Looks in the likeliest places first: siblings, groups that were to be shared, live groups, ended ones, and
// last the contexts that are gone.
Namesake find_namesake(const Model& model, const GlState& state, Kind kind, Word name) {
    Namesake found;
    const auto look = [&](ShareGroup& group) {
        const Object* object = found.object ? nullptr : find_in(group, state, kind, name);
        if (object && !object->stray) found = {object, &group};
        return found.object != nullptr;
    };
    if (look(*state.group.get())) return found;
    for (const auto& [id, site] : state.group->refused_partners)
        if (const auto partner = model.groups.find(id); partner != model.groups.end() && look(*partner->second))
            return found;
    for (const auto& [id, group] : model.groups)
        if (look(*group)) return found;
    for (const auto& group : model.ended_groups) look(*group);
    if (found.object || !is_per_context(kind)) return found;

    const auto dig = [&](const ShareGroup& group) {
        if (!found.object) found = {group.buried(kind, name), &group};
    };
    dig(*state.group.get());
    for (const auto& group : model.ended_groups) dig(*group);
    for (const auto& [id, group] : model.groups) dig(*group);
    return found;
}

// `severity` is error when the call fails for it, and warning when it works on an empty object of that name.
void report_namesake(const GlCall& call, Locked& locked, const Namesake& namesake, Severity severity) {
    const GlState& state = call.state;
    const Object& object = *namesake.object;
    const auto report = [&](Rule rule, Severity level, std::string_view pattern) {
        return locked.report.add(rule, level, pattern, call.function, state.context, object, object.creator,
                                 severity == Severity::error ? "" : "; here the name stands for a new, empty object");
    };
    const auto refusal = state.group->refused_partners.find(namesake.group->id);
    if (!object.live_name)
        report(Rule::object_use_after_delete, severity, "{} in {} uses {} of {}, which ended with that context{}")
            .related("that context was destroyed here", object.deleted)
            .related(object, "created", object.created);
    else if (namesake.group == state.group)
        report(Rule::container_wrong_context, severity,
               "{} in {} uses {} of {}, but objects of this kind are never shared{}")
            .related(object, "created", object.created);
    else if (namesake.group->ended)
        report(Rule::object_use_after_delete, severity,
               "{} in {} uses {} of {}, which ended with the last context of its share group{}")
            .related("that context was destroyed here", namesake.group->ended)
            .related(object, "created", object.created);
    else if (refusal != state.group->refused_partners.end() && !is_per_context(object.kind))
        report(Rule::share_failure_ignored, Severity::warning,
               "{} in {} uses {} of {}, although wglShareLists returned FALSE{}")
            .related("sharing failed here", refusal->second)
            .related(object, "created", object.created);
    else
        report(Rule::object_wrong_share_group, severity, "{} in {} uses {} of {}, which is in another share group{}")
            .related(object, "created", object.created);
}

void report_deleted(const GlCall& call, Locked& locked, const Object& object, bool creates) {
    // GL defines the call of a list that does not exist: it does nothing.
    const bool fails = !creates && object.kind != Kind::list;
    locked.report
        .add(Rule::object_use_after_delete, fails ? Severity::error : Severity::warning,
             "{} in {} uses {}, which was deleted{}", call.function, call.state.context, object,
             creates ? "; the name now stands for a new, empty object" : "")
        .related(object, "deleted", object.deleted)
        .related(object, "created", object.created);
}

// ES 2.0 leaves it to the driver whether siblings share framebuffers.
bool check_es2_framebuffer(const GlCall& call, Locked& locked, Word name) {
    const GlState& state = call.state;
    if (state.context.profile() != Profile::es || state.context.request.version.major != 2) return false;
    const Object* object = find_in(*state.group.get(), state, Kind::framebuffer, name);
    return object && locked.report
                         .add(Rule::fbo_sharing_nonportable, "{} binds {} of {}, which only some ES 2 drivers share",
                              state.context, *object, object->creator)
                         .related(*object, "created", object->created);
}

void check_unbound_elsewhere(const GlCall& call, Locked& locked, const Object& object) {
    const GlState& state = call.state;
    if (!state.checker.enabled(Rule::object_deleted_while_bound) || is_per_context(object.kind) || !state.trusted())
        return;
    for (const GlState* sibling : state.group->members)
        if (sibling != &state && sibling->holds(object)) {
            locked.report
                .add(Rule::object_deleted_while_bound,
                     "{} is deleted while {} has it bound or attached, so its storage stays", object, sibling->context)
                .related(object, "created", object.created);
            return;
        }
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

Object& create_object(GlState& state, NameTable& table, Kind kind, Word name, const Site& site) {
    Object& object = table.create(kind, name);
    object.creator = state.context.id;
    object.created = site;
    return object;
}

Object* resolve(const GlCall& call, Kind kind, Word name, NameUse use) {
    Locked locked(call);
    return resolve_locked(call, locked, kind, name, use);
}

Object* resolve_locked(const GlCall& call, Locked& locked, Kind kind, Word name, NameUse use) {
    GlState& state = call.state;
    NameTable& table = table_with(state, kind, name);
    Object* former = table.find(name);
    if (former && former->live_name) return former;

    const bool lenient = accepts_any_name(call.function);
    const bool creates = (use == NameUse::binds && bind_creates(kind, state.context.profile())) ||
                         (lenient && is_any(kind, {Kind::texture, Kind::buffer, Kind::renderbuffer, Kind::framebuffer,
                                                   Kind::vertex_array, Kind::assembly_program}));
    bool reported = false;
    if (state.trusted() && (creates || !lenient)) {
        // A program that picks its own names may delete one and define it again.
        if (former && former->deleted && (!creates || former->generated)) {
            report_deleted(call, locked, *former, creates);
            reported = true;
        } else if (creates) {
            reported = kind == Kind::framebuffer && check_es2_framebuffer(call, locked, name);
        } else if (const Namesake namesake = find_namesake(locked.model, state, kind, name); namesake.object) {
            report_namesake(call, locked, namesake, Severity::error);
        }
    }
    if (!creates) return nullptr;

    Object& object = create_object(state, state.names(kind), kind, name, locked.site);
    if (!reported && is_any(kind, {Kind::texture, Kind::buffer, Kind::renderbuffer, Kind::framebuffer}) &&
        find_namesake(locked.model, state, kind, name).object) {
        object.stray = true;
        state.group->has_strays = true;
        object.acquired = 0;  // Sends its first use down the slow path.
    }
    return &object;
}

void check_stray(const GlCall& call, Locked& locked, Object& object) {
    if (!object.stray) return;
    if (const Namesake namesake = find_namesake(locked.model, call.state, object.kind, object.name); namesake.object) {
        report_namesake(call, locked, namesake, Severity::warning);
    } else {
        object.stray = false;
        object.acquired = Object::all_contexts;
    }
}

void check_names(const GlCall& call, Kind kind, Names names) {
    for (const Word name : names) named(call, kind, name);
}

Object* named_if_any(const GlCall& call, Kind kind, Word name) {
    if (!name) return nullptr;
    if (Object* object = call.state.names(kind).peek(name)) return object;
    const Locked locked(call);
    return table_with(call.state, kind, name).find_live(name);
}

void generate(const GlCall& call, Kind kind, Names names) {
    GlState& state = call.state;
    const Locked locked(call);
    for (const Word name : names)
        // A call that fails leaves old values in the array, and a driver never hands out a name that is in use.
        if (name && !state.names(kind).find_live(name))
            create_object(state, state.names(kind), kind, name, locked.site).generated = true;
}

void generate(const GlCall& call, Kind kind, Word name) {
    const Locked locked(call);
    if (name) create_object(call.state, call.state.names(kind), kind, name, locked.site).generated = true;
}

void sweep(GlState& state, Object& object) {
    if (!object.doomed || !object.live_name || object.in_pipeline ||
        (object.details && object.details->attachments > 0))
        return;
    for (const GlState* member : state.group->members)
        if (member->bound[number(Kind::program)] == &object) return;
    state.names(Kind::program).free_name(object);
    if (!object.details) return;
    for (Object* shader : std::exchange(object.details->shaders, {})) {
        --shader->more().attachments;
        sweep(state, *shader);
    }
}

void delete_locked(const GlCall& call, Locked& locked, Kind kind, Word name) {
    GlState& state = call.state;
    NameTable& table = table_with(state, kind, name);
    Object* object = name ? table.find(name) : nullptr;
    if (!object) {
        if (!name || !state.trusted() || !state.checker.enabled(Rule::delete_foreign_name)) return;
        if (const Namesake namesake = find_namesake(locked.model, state, kind, name);
            namesake.object && namesake.object->live_name && !namesake.group->ended)
            locked.report
                .add(Rule::delete_foreign_name, "{} in {} frees nothing: {} belongs to {}", call.function,
                     state.context, *namesake.object, namesake.object->creator)
                .related(*namesake.object, "created", namesake.object->created);
        return;
    }
    // glDeleteShader fails on a program, and glDeleteProgram on a shader.
    if (!object->live_name || (object->kind != kind && call.function != Function::glDeleteObjectARB)) return;
    check_unbound_elsewhere(call, locked, *object);
    object->deleted = locked.site;
    if (kind == Kind::program || kind == Kind::shader) {
        object->doomed = true;
        return sweep(state, *object);
    }
    state.drop(*object);
    table.free_name(*object);
    if (object->details) *object->details = {.label = std::move(object->details->label)};
}

void delete_names(const GlCall& call, Kind kind, Names names) {
    Locked locked(call);
    for (const Word name : names) delete_locked(call, locked, kind, name);
}

void delete_name(const GlCall& call, Kind kind, Word name) {
    Locked locked(call);
    delete_locked(call, locked, kind, name);
}

void set_label(const GlCall& call, Object* object, std::string_view text) {
    constexpr std::size_t longest = 1024;
    const Locked locked(call);
    if (object) object->more().label = text.substr(0, longest);
}

void label_named(const GlCall& call, Word identifier, Word name, std::string_view text) {
    if (const auto kind = labelled_kind(identifier)) set_label(call, named(call, *kind, name), text);
}

void check_labelled(const GlCall& call, Word identifier, Word name) {
    if (const auto kind = labelled_kind(identifier)) named(call, *kind, name);
}

}  // namespace sharecheck
