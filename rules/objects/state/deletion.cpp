#include "rules/objects/state/deletion.hpp"

#include "rules/objects/state/programs.hpp"

namespace sharecheck {
namespace {

void check_unbound_elsewhere(const GlState& state, Locked& locked, const Object& object) {
    if (!state.process.enabled(Rule::object_deleted_while_bound) || is_per_context(object.kind) || !state.trusted())
        return;
    for (Member* sibling : state.group->members)
        if (sibling != &state && state_of(sibling).holds(object)) {
            locked.report
                .add(Rule::object_deleted_while_bound,
                     "{} is deleted while {} has it bound or attached, so its storage stays", object, sibling->context)
                .related(object, "created", object.created);
            return;
        }
}

}  // namespace

void delete_locked(const GlCall& call, Locked& locked, Kind kind, Word name) {
    GlState& state = call.state;
    Object* object = find_to_delete(call, locked, kind, name);
    if (!object) return;
    check_unbound_elsewhere(state, locked, *object);
    object->deleted = locked.site;
    object->deleter_made_current = state.made_current;
    if (state.groups.distinct) state.groups.distinct->retire(*object, NameClaim::freed, locked.site);
    if (kind == Kind::program || kind == Kind::shader) {
        auto& executable = static_cast<Executable&>(*object);
        executable.doomed = true;
        return sweep(state, executable);
    }
    state.drop(*object);
    table_with(state, kind, name).free_name(*object);
    if (kind == Kind::buffer) static_cast<Buffer*>(object)->mapping.end();
    // No binding can hold these.
    if (kind == Kind::sync || kind == Kind::list) object->reset();
}

void delete_names(const GlCall& call, Kind kind, Names names) {
    Locked locked(call);
    for (const Word name : names) delete_locked(call, locked, kind, name);
}

void delete_name(const GlCall& call, Kind kind, Word name) {
    Locked locked(call);
    delete_locked(call, locked, kind, name);
}

void end_context(GlState& state, const Site& site) {
    state.progress.flush();
    state.objects.lanes.give_back(state.progress.lane());
    state.groups.leave(state, site);
    if (Program* program = state.programs.program.get()) sweep(state, *program);
}

}  // namespace sharecheck
