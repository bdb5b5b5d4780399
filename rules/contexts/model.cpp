#include "rules/contexts/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "rules/objects/state/deletion.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

void notice_dead_surface(Context& context, const Binding& binding) {
    const auto notice = [&](DeadSurface& dead, const Surface* surface) {
        dead.death = death_of(surface);
        dead.is_dead = dead.death.has_value();
        dead.is_news = dead.death && !context.destroyed;
        if (dead.is_news) dead.name = (surface->pbuffer ? *surface->pbuffer : *surface).in_findings();
    };
    notice(context.gl->surfaces.draw, binding.draw.get());
    notice(context.gl->surfaces.read, binding.read.get());
}

}  // namespace

HandleKey context_key(Api api, DisplayHandle display, ContextHandle handle) {
    return {api, handle.value, api == Api::egl ? display.value : 0};
}

std::optional<Site> death_of(const Surface* surface) {
    if (!surface) return std::nullopt;
    if (surface->kind == SurfaceKind::device_context) return death_of(surface->pbuffer.get());
    return surface->destroyed ? surface->destroyed : surface->window_destroyed;
}

std::string Surface::in_findings() const {
    constexpr std::string_view kinds[] = {"window surface", "pbuffer", "pixmap surface", "window", "DC"};
    return fmt::format("{} {:#x}", kinds[number(kind)], key.handle);
}

std::string EglSync::in_findings() const { return fmt::format("sync {:#x}", key.handle); }

std::optional<Profile> Context::profile() const {
    if (driver && driver->profile) return driver->profile;
    return adopted ? std::nullopt : request.profile();
}

ContextFacts Context::facts() const {
    const int major = (driver ? driver->version : request.version).major;
    const bool lacks_shaders = major == 1 && (driver || (!adopted && request.client == ClientApi::es));
    return {id, api(), display, profile(), request.version.major, major, lacks_shaders};
}

void Context::learn_driver(const DriverFacts& learnt) {
    driver = learnt;
    if (gl) gl->context = facts();
}

Binding* Context::binding_of(const Thread& thread) {
    const auto found = std::ranges::find(bindings, &thread, &Binding::thread);
    return found == bindings.end() ? nullptr : &*found;
}

const Binding* Context::binding_outside(const Thread& thread) const {
    for (const Binding& binding : bindings)
        if (binding.thread != &thread && !binding.leaving) return &binding;
    return nullptr;
}

std::shared_ptr<Context> Model::context(Api api, DisplayHandle display, ContextHandle handle) const {
    return contexts.find(context_key(api, display, handle));
}

std::vector<std::shared_ptr<Context>> Model::members_of(const ShareGroup& group) const {
    std::vector<std::shared_ptr<Context>> members;
    for (const Member* member : group.members) members.push_back(alive_.at(member->context.id));
    return members;
}

// EGL_ANGLE_display_texture_share_group, and its twin for semaphores.
std::shared_ptr<ShareGroup> Model::new_group(const Context& first) {
    auto group = std::make_shared<ShareGroup>(GroupId{++groups_made_});
    ++census.share_groups;
    for (const auto& [kind, asks] : {std::pair(Kind::texture, &Request::display_textures),
                                     std::pair(Kind::semaphore, &Request::display_semaphores)}) {
        if (!(first.request.*asks)) continue;
        for (const auto& [id, other] : alive_) {
            if (!(other->request.*asks) || other->display != first.display) continue;
            group->tables[number(kind)] = other->gl->group->tables[number(kind)];
            start_sharing(*this, *other->gl->group.get());
            start_sharing(*this, *group);
        }
    }
    return group;
}

std::shared_ptr<Context> Model::add_context(Context context, const std::shared_ptr<ShareGroup>& group) {
    // The driver reuses a handle only when its last owner is gone, whether or not we saw that happen.
    if (const auto former = contexts.find(context.key); former && former->key.scope == context.key.scope)
        destroy(former, context.created);
    auto added = std::make_shared<Context>(std::move(context));
    added->id = ContextId{++contexts_made_};
    added->gl = std::make_shared<GlState>(*this, objects, added->facts());
    if (group)
        join(*added, group);
    else
        added->gl->join(new_group(*added));
    alive_[added->id] = added;
    tell_unseen_in_process(*this, objects);
    contexts.insert(added);
    ++census.contexts;
    sink().census(census);
    added->gl->record(EventKind::create, added->created);
    return added;
}

std::shared_ptr<Context> Model::adopt_context(Api api, DisplayHandle display, ContextHandle handle, const Site& site) {
    missed_calls("a context was used that sharecheck did not see created");
    return add_context({.key = context_key(api, display, handle), .display = display, .adopted = true, .created = site},
                       nullptr);
}

void Model::join(Context& context, const std::shared_ptr<ShareGroup>& group) {
    if (const ShareGroup* former = context.gl->group; former && former->members.size() == 1) {
        --census.share_groups;
        sink().census(census);
    }
    start_sharing(*this, *group);
    context.gl->join(group);
}

void Model::end_if_unbound(Context& context, const Site& site) {
    if (!context.destroyed || !context.bindings.empty() || !context.gl) return;
    context.gl->record(EventKind::destroy, site);
    end_context(*context.gl, *context.destroyed);
    context.gl.reset();
    alive_.erase(context.id);
}

void Model::destroy(const std::shared_ptr<Context>& context, const Site& site) {
    if (context->destroyed) return;
    context->destroyed = site;
    contexts.retire(context);
    for (const Binding& binding : context->bindings) *binding.thread->gate = nullptr;
    if (!context->bindings.empty()) notice_dead_surfaces();
    end_if_unbound(*context, site);
}

std::shared_ptr<Surface> Model::add_surface(Surface surface) {
    auto added = std::make_shared<Surface>(std::move(surface));
    added->id = ++surfaces_made_;
    surfaces.insert(added);
    return added;
}

void Model::destroy(const std::shared_ptr<Surface>& surface, const Site& site) {
    if (surface->destroyed) return;
    surface->destroyed = site;
    surfaces.retire(surface);
    notice_dead_surfaces();
}

void Model::destroy(const std::shared_ptr<EglSync>& sync, const Site& site) {
    if (sync->destroyed) return;
    sync->destroyed = site;
    egl_syncs.retire(sync);
}

void Model::destroy(const std::shared_ptr<EglImage>& image, const Site& site) {
    if (image->destroyed) return;
    image->destroyed = site;
    objects.spare_stores.give(std::move(image->store));
    objects.egl_images.retire(image);
}

void Model::notice_dead_surfaces() {
    for (auto& [id, thread] : threads) {
        if (thread.state && thread.state->thread == id)
            notice_dead_surface(*thread.current, *thread.current->binding_of(thread));
        for (const auto& [implementation, other] : thread.aside)
            if (other.state && other.state->thread == id)
                notice_dead_surface(*other.current, *other.current->binding_of(thread));
    }
}

void Model::bind(const std::shared_ptr<Context>& context, Binding binding) {
    Thread& thread = *binding.thread;
    context->gl->record(EventKind::bind, binding.site, binding.draw ? binding.draw->id : 0);
    context->ever_bound = true;
    context->abandoned.reset();
    context->users.note(thread.id);
    context->gl->group->users.note(thread.id);
    for (Surface* surface : {binding.draw.get(), binding.read.get()})
        if (surface) surface->users.note(thread.id);
    if (context->request.client == ClientApi::vg) {
        thread.current_vg = context;
    } else if (context->binding_outside(thread)) {
        // A GlState has one writer. The second thread's calls pass unseen, so the group's names are unknown.
        thread.current = context;
        context->gl->group->missed_calls(sink(), "a context was current on two threads");
    } else {
        for (const Binding& leaving : context->bindings) *leaving.thread->gate = nullptr;
        thread.current = context;
        thread.state = context->gl.get();
        thread.state->thread = thread.id;
        thread.state->made_current = binding.site;
        notice_dead_surface(*context, binding);
    }
    context->bindings.push_back(std::move(binding));
    set_gate(thread);
}

void Model::release(Thread& thread, std::shared_ptr<Context>& slot, const Site& site) {
    if (&slot == &thread.current) {
        *thread.gate = nullptr;
        thread.state = nullptr;
    }
    const std::shared_ptr<Context> context = std::exchange(slot, nullptr);
    if (!context) return;
    thread.released = site;
    std::erase_if(context->bindings, [&](const Binding& binding) { return binding.thread == &thread; });
    context->gl->record(EventKind::release, site);
    end_if_unbound(*context, site);
}

void Model::turn_to(Thread& thread, Word implementation) {
    SetAside &left = thread.aside[thread.implementation], &wanted = thread.aside[implementation];
    thread.interleaves = thread.interleaves || thread.current;
    for (SetAside* other : {&left, &wanted}) {
        std::swap(thread.current, other->current);
        std::swap(thread.current_vg, other->current_vg);
        std::swap(thread.state, other->state);
        std::swap(thread.current_unknown, other->current_unknown);
        std::swap(thread.egl_api, other->egl_api);
    }
    thread.implementation = implementation;
    set_gate(thread);
}

void Model::set_gate(Thread& thread) const {
    const bool ordinary = thread.state && !thread.interleaves && !thread.current->destroyed &&
                          !thread.current->inherited && !thread.current->binding_of(thread)->leaving &&
                          wgl_implementations.size() < 2;
    *thread.gate = ordinary ? thread.state : nullptr;
}

void Model::set_all_gates() {
    for (auto& [id, thread] : threads) set_gate(thread);
}

Thread& Model::add_thread(ThreadId id, Gate& gate, bool is_main) {
    return threads[id] = {.id = id, .is_main = is_main, .gate = &gate};
}

void Model::count_thread(Thread& thread) {
    if (std::exchange(thread.counted, true)) return;
    ++census.threads;
    sink().census(census);
}

void Model::restart_census() { census = {}; }

}  // namespace sharecheck
