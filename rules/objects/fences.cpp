#include "rules/objects/fences.hpp"

#include <utility>

#include "rules/objects/names.hpp"

namespace sharecheck {

void record_flush(GlState& state, const Site& site) {
    state.flush();
    state.checker.model.record(EventKind::flush, state.context, site);
}

void record_finish(GlState& state, const Site& site) {
    state.flush();
    state.progress.finish();
    state.checker.model.record(EventKind::finish, state.context, site);
}

std::shared_ptr<const Fence> record_fence(GlState& state, const Site& site) {
    Model& model = state.checker.model;
    Fence fence = state.progress.fence();
    fence.id = ++model.fences_made;
    fence.site = site;
    model.record(EventKind::fence, state.context, site, 0, fence.id);
    return std::make_shared<const Fence>(std::move(fence));
}

bool check_wait(const Model& model, const GlState* state, const std::shared_ptr<const Fence>& fence, const Site& site,
                Reporter& report) {
    if (fence->flushed() || fence->own.lane->completed >= fence->own.stamp || model.has_missed_calls) return false;
    if (state && (state->progress.owns(*fence) || !state->trusted())) return false;
    return report
        .add(Rule::fence_not_flushed, "{} waits for a fence that {} has not flushed, so it may never be signalled",
             site.function, fence->context)
        .related("the fence was made here", fence->site)
        // The producer may flush after the wait has begun.
        .unless([fence](DriverAnswer) { return fence->flushed(); });
}

void record_wait(Model& model, GlState* state, const Fence* fence, bool on_server, const Site& site) {
    if (!fence) {
        for (const auto& [id, group] : model.groups)
            for (Lane& lane : *group->lanes)
                if (lane.completed < lane.flushed) lane.completed = lane.flushed;
    } else if (!on_server) {
        fence->complete();
    } else if (state) {
        state->progress.wait_on_server(*fence);
    }
    if (state) model.record(EventKind::wait, state->context, site, 0, fence ? fence->id : 0);
}

void flush(const GlCall& call) {
    const Locked locked(call);
    record_flush(call.state, locked.site);
}

void finish(const GlCall& call) {
    const Locked locked(call);
    record_finish(call.state, locked.site);
}

void fence_sync(const GlCall& call, Word name) {
    if (!name) return;
    GlState& state = call.state;
    const Locked locked(call);
    create_object(state, state.names(Kind::sync), Kind::sync, name, locked.site).more().fence =
        record_fence(state, locked.site);
}

void start_wait(const GlCall& call, Object* sync, bool blocks, Word flags) {
    GlState& state = call.state;
    Locked locked(call, &state.wait_findings);
    state.waits_for_sync = sync != nullptr;
    state.awaited_fence = sync && sync->details ? sync->details->fence : nullptr;
    if (state.awaited_fence && blocks)
        check_wait(locked.model, &state, state.awaited_fence, locked.site, locked.report);
    if (flags & flush_commands_bit) state.flush();
}

void end_wait(const GlCall& call, bool succeeded, bool on_server) {
    GlState& state = call.state;
    state.wait_findings.close(state.checker.sink(), DriverAnswer::unknown);
    const Locked locked(call);
    const std::shared_ptr<const Fence> fence = std::exchange(state.awaited_fence, nullptr);
    if (succeeded && std::exchange(state.waits_for_sync, false))
        record_wait(locked.model, &state, fence.get(), on_server, locked.site);
}

void wait_for_unknown(const GlCall& call, bool succeeded) {
    if (!succeeded) return;
    const Locked locked(call);
    call.state.flush();
    record_wait(locked.model, &call.state, nullptr, false, locked.site);
}

}  // namespace sharecheck
