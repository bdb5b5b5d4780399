#include "rules/model.hpp"

#include <algorithm>
#include <utility>

#include "rules/objects/names.hpp"

namespace sharecheck {
namespace {

constexpr std::size_t ended_groups_kept = 4;

void notice_dead_surface(Context& context, const Binding& binding) {
    context.gl->draw_surface_dead = death_of(binding.draw.get()).has_value();
    context.gl->read_surface_dead = death_of(binding.read.get()).has_value();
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

std::optional<Profile> Context::profile() const {
    if (driver && driver->profile) return driver->profile;
    return adopted ? std::nullopt : request.profile();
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

Model::Model(Checker& checker, Sink& sink, bool sees_whole_process)
    : sees_whole_process(sees_whole_process), checker_(checker), sink_(sink) {}

std::shared_ptr<Context> Model::context(Api api, DisplayHandle display, ContextHandle handle) const {
    return contexts.find(context_key(api, display, handle));
}

std::shared_ptr<Context> Model::add_context(Context context, std::shared_ptr<ShareGroup> group) {
    // The driver reuses a handle only when its last owner is gone, whether or not we saw that happen.
    if (const auto former = contexts.find(context.key); former && former->key.scope == context.key.scope)
        destroy(former, context.created);
    auto added = std::make_shared<Context>(std::move(context));
    added->id = ContextId{++contexts_made_};
    added->gl = std::make_shared<GlState>(checker_, *added);
    if (!group) {
        group = std::make_shared<ShareGroup>(GroupId{++groups_made_});
        ++census_.share_groups;
    }
    join(*added, group);
    contexts.insert(added);
    ++census_.contexts;
    sink_.census(census_);
    record(EventKind::create, *added, added->created);
    return added;
}

std::shared_ptr<Context> Model::adopt_context(Api api, DisplayHandle display, ContextHandle handle, const Site& site) {
    missed_calls("a context was used that sharecheck did not see created");
    return add_context({.key = context_key(api, display, handle), .display = display, .adopted = true, .created = site},
                       nullptr);
}

void Model::join(Context& context, const std::shared_ptr<ShareGroup>& group) {
    if (ShareGroup* former = context.gl->group) {
        former->remove(*context.gl);
        if (former->members.empty()) {
            groups.erase(former->id);
            --census_.share_groups;
            sink_.census(census_);
        }
    }
    groups[group->id] = group;
    group->ended.reset();
    context.gl->enter(group);
}

void Model::leave_group(Context& context, const Site& site) {
    const std::shared_ptr<ShareGroup> group = groups.at(context.gl->group->id);
    group->bury(*context.gl, site);
    group->remove(*context.gl);
    if (Object* program = context.gl->bound[number(Kind::program)]) sweep(*context.gl, *program);
    if (!group->members.empty()) return;
    groups.erase(group->id);
    group->ended = site;
    ended_groups.push_front(group);
    if (ended_groups.size() > ended_groups_kept) ended_groups.pop_back();
}

void Model::end_if_unbound(Context& context, const Site& site) {
    if (!context.destroyed || !context.bindings.empty() || !context.gl) return;
    context.gl->progress.flush();
    record(EventKind::destroy, context, site);
    leave_group(context, *context.destroyed);
    context.gl.reset();
}

void Model::destroy(const std::shared_ptr<Context>& context, const Site& site) {
    if (context->destroyed) return;
    context->destroyed = site;
    contexts.retire(context);
    for (const Binding& binding : context->bindings) *binding.thread->gate = nullptr;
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

void Model::notice_dead_surfaces() {
    for (auto& [id, thread] : threads)
        if (thread.state && thread.state->thread == &thread)
            notice_dead_surface(*thread.current, *thread.current->binding_of(thread));
}

void Model::bind(const std::shared_ptr<Context>& context, Binding binding) {
    Thread& thread = *binding.thread;
    record(EventKind::bind, *context, binding.site, binding.draw ? binding.draw->id : 0);
    context->ever_bound = true;
    context->abandoned.reset();
    if (context->request.client == ClientApi::vg) {
        thread.current_vg = context;
    } else if (context->binding_outside(thread)) {
        // A GlState has one writer. The second thread's calls pass unseen, so the group's names are unknown.
        thread.current = context;
        if (!context->gl->group->has_missed_calls)
            sink_.unchecked("a context was current on two threads, so the object rules are off for its share group");
        context->gl->group->has_missed_calls = true;
    } else {
        for (const Binding& leaving : context->bindings) *leaving.thread->gate = nullptr;
        thread.current = context;
        thread.state = context->gl.get();
        thread.state->start(thread);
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
    record(EventKind::release, *context, site);
    end_if_unbound(*context, site);
}

void Model::set_gate(Thread& thread) const {
    const bool ordinary = thread.state && !thread.current->destroyed && !thread.current->inherited &&
                          !thread.current->binding_of(thread)->leaving && wgl_implementations.size() < 2;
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
    ++census_.threads;
    sink_.census(census_);
}

void Model::restart_census() { census_ = {}; }

void Model::name_thread(ThreadId id, std::string name) {
    std::string& known = thread_names_[id];
    if (known == name) return;
    known = std::move(name);
    sink_.thread_named({number(id), known});
}

ThreadName Model::thread_name(ThreadId id) const {
    const auto found = thread_names_.find(id);
    return {number(id), found == thread_names_.end() ? "" : found->second};
}

void Model::record(EventKind kind, const Context& context, const Site& site, std::uint32_t surface,
                   std::uint32_t fence) {
    moment = moment + 1;
    sink_.event({moment, number(site.thread), number(context.id), number(context.gl->group->id), surface, fence, kind,
                 context.api()});
}

void Model::missed_calls(const std::string& reason) {
    sink_.unchecked(reason + ", so the object rules are off from there on");
    has_missed_calls = true;
}

}  // namespace sharecheck
