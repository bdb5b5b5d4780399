// Flushes, fences and waits, for GL's sync objects and EGL's alike.
#pragma once

#include "rules/objects/state/gl_state.hpp"

namespace sharecheck {

inline constexpr Word flush_commands_bit = 1;

// These need the process's lock. `state` is the calling thread's, and a client may wait without one.
void record_flush(GlState& state, const Site& site);
std::shared_ptr<const Fence> record_fence(GlState& state, const Site& site);
// Before a wait that blocks.
bool check_wait(const CheckedProcess& process, const GlState* state, const std::shared_ptr<const Fence>& fence,
                const Site& site, Reporter& report);
// Before a client wait. OpenGL 4.6, 4.1.2: the flush bit acts only on a fence of the caller's own.
void flush_for_wait(GlState* state, const Fence* fence, Word flags);
// After a wait that succeeded. A null fence is one that we cannot see into, and that may follow any flushed work.
void record_wait(CheckedProcess& process, ProcessObjects& objects, GlState* state, const Fence* fence, bool on_server,
                 const Site& site);

// The verbs of calls/gl.txt, for the thread that has the context current.
void flush(const GlCall& call);
void finish(const GlCall& call);
// A call that has returned what earlier commands made cannot have left them in the queue.
void end_read_back(const GlCall& call);
void fence_sync(const GlCall& call, Word name);
// A wait may outlast the sync object's name, so the fence is taken before and used after.
void start_wait(const GlCall& call, const Sync* sync, bool blocks, Word flags);
void end_wait(const GlCall& call, bool succeeded, bool on_server);
// For semaphores and the vendors' fences.
void wait_for_unknown(const GlCall& call, bool succeeded);

}  // namespace sharecheck
