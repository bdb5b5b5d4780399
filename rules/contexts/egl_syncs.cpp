// The lives of EGL syncs, and waiting for them.
#include "rules/advice.hpp"
#include "rules/contexts/arguments.hpp"
#include "rules/objects/state/fences.hpp"
#include "rules/objects/state/unseen.hpp"

namespace sharecheck {
namespace {

constexpr Word plain_fence = 0x30F9, reusable_sync = 0x30FA, native_fence = 0x3144;

// Other kinds of EGLSync are signalled by something other than a context's commands.
bool is_fence(const CreateSync& create) {
    constexpr std::uint32_t native_descriptor = 0x3145;
    return create.type == plain_fence ||
           (create.type == native_fence && find_attribute(create.attributes, native_descriptor).value_or(-1) == -1);
}

std::shared_ptr<EglSync> find_sync(const Model& model, DisplayHandle display, SyncHandle sync) {
    return model.egl_syncs.find({Api::egl, sync.value, display.value});
}

// Whoever has the descriptor may wait for it where we cannot see.
void note_export(Model& model, const EglSync& sync) {
    if (!sync.fence) return;
    sync.fence->complete();
    note_unseen_in_process(model, model.objects, Unseen::native_fence);
}

}  // namespace

void gather(Checker& checker, const Call& call, CreateSync& create) {
    create.has_none = is_fence(create) && has_no_context(checker, call.thread);
}

bool check(const Model& model, const Call& call, const CreateSync& create, Reporter& report) {
    if (check_display_in_use(model, call, create.display, create.has_none, report)) return true;
    if (create.has_none) return report_no_context(call.thread, Rule::helper_without_context, Severity::error, report);
    const Context* context = call.thread.current.get();
    return is_fence(create) && context && context->api() == Api::egl && context->display != create.display &&
           report
               .add(Rule::helper_without_context, "{} is given display {}, but the current {} belongs to display {}",
                    call.site.function, create.display, *context, context->display)
               .advise(Case::other_display)
               .if_refused();
}

void update(Model& model, const Call& call, CreateSync& create, const Outcome& outcome, Reporter&) {
    if (outcome.refused()) return;
    GlState* state = call.thread.state;
    const auto sync = std::make_shared<EglSync>(
        EglSync{.key = {Api::egl, outcome.result, create.display.value},
                .fence = state && is_fence(create) ? record_fence(*state, call.site) : nullptr,
                .is_reusable = create.type == reusable_sync});
    model.egl_syncs.insert(sync);
    // apitrace does not record the export.
    if (create.type == native_fence && !model.sees_whole_process) note_export(model, *sync);
}

void gather(Checker& checker, const Call& call, WaitFence& wait) {
    wait.has_none = wait.on_server && has_no_context(checker, call.thread);
}

bool check(const Model& model, const Call& call, const WaitFence& wait, Reporter& report) {
    if (check_display(model, call, wait.display, report) ||
        check_egl_sync(model, call, wait.display, wait.sync.value, report))
        return true;
    if (wait.has_none) return report_no_context(call.thread, Rule::helper_without_context, Severity::error, report);
    const auto known = find_sync(model, wait.display, wait.sync);
    return known && known->fence && (wait.on_server || wait.timeout != 0) &&
           check_wait(model, call.thread.state, known->fence, call.site, report);
}

void begin(Model& model, const Call& call, WaitFence& wait) {
    wait.known = find_sync(model, wait.display, wait.sync);
    if (wait.known && wait.known->destroyed) wait.known.reset();
    GlState* state = call.thread.state;
    const Fence* fence = wait.known ? wait.known->fence.get() : nullptr;
    if (wait.on_server || !state || !(wait.flags & flush_commands_bit)) return;
    // EGL 1.5, 3.8.1.3 has the bit flush for any sync that is not signalled, but drivers do as in OpenGL.
    if (!fence || !fence->is_complete()) state->progress.cast_doubt();
    flush_for_wait(state, fence, wait.flags);
}

void update(Model& model, const Call& call, WaitFence& wait, const Outcome& outcome, Reporter&) {
    if (!outcome.result || outcome.refused() || (wait.known && wait.known->is_reusable)) return;
    record_wait(model, model.objects, call.thread.state, wait.known ? wait.known->fence.get() : nullptr, wait.on_server,
                call.site);
}

bool check(const Model& model, const Call& call, const UseSync& use, Reporter& report) {
    return (use.sync || use.effect != HandleEffect::destroy) &&
           (check_display(model, call, use.display, report) ||
            check_egl_sync(model, call, use.display, use.sync.value, report));
}

void begin(Model& model, const Call&, UseSync& use) { use.known = find_sync(model, use.display, use.sync); }

void update(Model& model, const Call& call, UseSync& use, const Outcome& outcome, Reporter&) {
    if (outcome.refused() || !use.known) return;
    if (use.effect == HandleEffect::destroy) model.destroy(use.known, call.site);
    if (use.effect == HandleEffect::export_it) note_export(model, *use.known);
}

}  // namespace sharecheck
