#include "rules/objects/state/fences.hpp"

#include <utility>

#include "rules/objects/state/unseen.hpp"

namespace sharecheck {

void record_flush(GlState& state, const Site& site) {
    state.flush();
    state.record(EventKind::flush, site);
}

std::shared_ptr<const Fence> record_fence(GlState& state, const Site& site) {
    Fence fence = state.progress.fence();
    fence.id = ++state.objects.fences_made;
    fence.site = site;
    state.record(EventKind::fence, site, 0, fence.id);
    return std::make_shared<const Fence>(std::move(fence));
}

bool check_wait(const CheckedProcess& process, const GlState* state, const std::shared_ptr<const Fence>& fence,
                const Site& site, Reporter& report) {
    if (fence->flushed() || process.has_missed_calls) return false;
    if (state && (state->context.id == fence->context || !state->trusted())) return false;
    return report
        .add(Rule::fence_not_flushed, "{} waits for a fence that {} has not flushed, so it may never be signalled",
             site.function, fence->context)
        .related("the fence was made here", fence->site)
        .cause("fence {} of {}", fence->id, fence->context)
        // The producer may flush after the wait has begun.
        .unless([fence](DriverAnswer) { return fence->flushed(); });
}

void flush_for_wait(GlState* state, const Fence* fence, Word flags) {
    if ((flags & flush_commands_bit) && state && fence && fence->context == state->context.id) state->flush();
}

void record_wait(CheckedProcess& process, ProcessObjects& objects, GlState* state, const Fence* fence, bool on_server,
                 const Site& site) {
    if (!fence) note_unseen_in_process(process, objects, Unseen::opaque_wait);
    if (!fence)
        objects.lanes.complete_all_flushed();
    else if (!on_server)
        fence->complete();
    else if (state)
        state->progress.wait_on_server(*fence);
    if (state) state->record(EventKind::wait, site, 0, fence ? fence->id : 0);
}

void flush(const GlCall& call) {
    const Locked locked(call);
    record_flush(call.state, locked.site);
}

void finish(const GlCall& call) {
    const Locked locked(call);
    call.state.flush();
    call.state.progress.finish();
    call.state.record(EventKind::finish, locked.site);
}

void end_read_back(const GlCall& call) {
    const Locked locked(call);
    if (std::exchange(call.state.outputs.being_read_back, false))
        call.state.progress.complete_reads();
    else
        call.state.progress.flush();
}

void fence_sync(const GlCall& call, Word name) {
    if (!name) return;
    GlState& state = call.state;
    const Locked locked(call);
    auto& sync = static_cast<Sync&>(create_object(state, state.names(Kind::sync), Kind::sync, name, locked.site));
    mark_generated(state, sync);
    sync.fence = record_fence(state, locked.site);
}

void start_wait(const GlCall& call, const Sync* sync, bool blocks, Word flags) {
    GlState& state = call.state;
    WaitState& wait = state.wait;
    Locked locked(call, &wait.findings);
    wait.has_sync = sync != nullptr;
    wait.fence = sync ? sync->fence : nullptr;
    if (wait.fence && blocks) check_wait(state.process, &state, wait.fence, locked.site, locked.report);
    flush_for_wait(&state, wait.fence.get(), flags);
}

void end_wait(const GlCall& call, bool succeeded, bool on_server) {
    GlState& state = call.state;
    state.wait.findings.close(state.process.sink(), DriverAnswer::unknown);
    const Locked locked(call);
    const std::shared_ptr<const Fence> fence = std::exchange(state.wait.fence, nullptr);
    if (succeeded && std::exchange(state.wait.has_sync, false))
        record_wait(state.process, state.objects, &state, fence.get(), on_server, locked.site);
}

void wait_for_unknown(const GlCall& call, bool succeeded) {
    if (!succeeded) return;
    const Locked locked(call);
    call.state.flush();
    record_wait(call.state.process, call.state.objects, &call.state, nullptr, false, locked.site);
}

}  // namespace sharecheck
