// Window-system calls that work on the thread's current context: fonts, pointers, flushes and EGL fences.
#include "rules/contexts/arguments.hpp"
#include "rules/objects/fences.hpp"
#include "rules/objects/lists.hpp"
#include "rules/objects/transfers.hpp"

namespace sharecheck {
namespace {

// Other kinds of EGLSync are signalled by something other than a context's commands.
bool is_fence(const UseCurrent& use) {
    constexpr Word fence = 0x30F9, native_fence = 0x3144;
    constexpr std::uint32_t native_descriptor = 0x3145;
    return use.sync_type == fence ||
           (use.sync_type == native_fence && find_attribute(use.attributes, native_descriptor).value_or(-1) == -1);
}

bool needs_context(const UseCurrent& use) {
    return use.effect == UseCurrent::fence ? is_fence(use) : use.needs_context;
}

void note_pointer(Model& model, const Call& call, Word pointer) {
    const Context* context = call.thread.current.get();
    if (!pointer || !context || !context->driver) return;
    FetchedPointer& fetched = model.wgl_pointers.try_emplace(pointer, FetchedPointer{.site = call.site}).first->second;
    fetched.implementations.insert(context->driver->implementation);
}

std::shared_ptr<const Fence> find_fence(const Model& model, const WaitFence& wait) {
    const auto found = model.egl_fences.find({wait.sync, wait.display});
    return found == model.egl_fences.end() ? nullptr : found->second;
}

}  // namespace

void gather(Checker& checker, const Call& call, UseCurrent& use) {
    const Thread& thread = call.thread;
    use.has_none = needs_context(use) && !thread.current && !thread.current_vg && !thread.current_unknown &&
                   !thread.bind_failed && checker.facts().has_current_context() == false;
}

bool check(const Model& model, const Call& call, const UseCurrent& use, Reporter& report) {
    // eglGetCurrentDisplay gives EGL_NO_DISPLAY when nothing is current, and then the context is what is missing.
    if (use.display && check_display(model, call, use.display, report)) return true;
    return use.has_none &&
           report
               .add(Rule::helper_without_context, call.api == Api::egl ? Severity::error : Severity::warning,
                    "{} is called on {}, which has no current context", call.site.function, call.thread.id)
               .related("its last context was released here", call.thread.released);
}

void update(Model& model, const Call& call, UseCurrent& use, const Outcome& outcome, Reporter&) {
    GlState* state = call.thread.state;
    if (outcome.refused()) return;
    if (use.effect == UseCurrent::fence) model.egl_fences.erase({{outcome.result}, use.display});
    if (!state) return;
    switch (use.effect) {
        case UseCurrent::none: break;
        case UseCurrent::fetch_pointer: note_pointer(model, call, outcome.result); break;
        case UseCurrent::define_lists: define_empty_lists(*state, call.site, use.first_list, use.list_count); break;
        case UseCurrent::flush: record_flush(*state, call.site); break;
        case UseCurrent::finish: record_finish(*state, call.site); break;
        case UseCurrent::attach_image: attach_surface_image(*state); break;
        case UseCurrent::fence:
            if (is_fence(use)) model.egl_fences[{{outcome.result}, use.display}] = record_fence(*state, call.site);
            break;
    }
}

bool check(const Model& model, const Call& call, const WaitFence& wait, Reporter& report) {
    if (check_display(model, call, wait.display, report)) return true;
    const auto fence = find_fence(model, wait);
    return fence && (wait.on_server || wait.timeout != 0) &&
           check_wait(model, call.thread.state, fence, call.site, report);
}

void begin(Model& model, const Call& call, WaitFence& wait) {
    wait.fence = find_fence(model, wait);
    if (!wait.on_server && (wait.flags & flush_commands_bit) && call.thread.state) call.thread.state->flush();
}

void update(Model& model, const Call& call, WaitFence& wait, const Outcome& outcome, Reporter&) {
    if (outcome.result && !outcome.refused())
        record_wait(model, call.thread.state, wait.fence.get(), wait.on_server, call.site);
}

bool check(const Model& model, const Call& call, const DestroyFence& destroy, Reporter& report) {
    return destroy.sync && check_display(model, call, destroy.display, report);
}

void begin(Model& model, const Call&, DestroyFence& destroy) {
    model.egl_fences.erase({destroy.sync, destroy.display});
}

}  // namespace sharecheck
