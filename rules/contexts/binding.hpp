// How making a context current changes a thread. All of it needs the model's lock.
#pragma once

#include "rules/contexts/actions.hpp"

namespace sharecheck {

// The thread's slot that the call fills or empties.
std::shared_ptr<Context>& slot_for(const Model& model, const Call& call, const Bind& bind);
// libglvnd returns at once from such a call, so it flushes nothing.
bool changes_nothing(const Model& model, const Call& call, const Bind& bind);
bool check_surfaceless(const Call& call, const Context& context, Reporter& report);
// After a refusal that nothing else explains: a context's real version is unknown until it has been current.
bool check_refused_surfaceless(const Model& model, const Call& call, const Bind& bind, Reporter& report);
// After the call: two threads that bind one context or surface at the same time both pass the check before it.
bool check_lost_race(const Model& model, const Call& call, const Bind& bind, Reporter& report);

// Before the driver ends the thread's binding: from then on another thread may take the context at any time.
void start_leaving(Thread& thread, std::shared_ptr<Context>& slot);
// After the driver has refused to end it.
void stay(Model& model, Thread& thread, std::shared_ptr<Context>& slot);

}  // namespace sharecheck
