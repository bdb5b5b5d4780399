// The runtimes that a program has added through sharecheck.h, as one. Any thread.
#pragma once

#include "layer/include/sharecheck.h"
#include "layer/runtimes/runtime.hpp"

namespace sharecheck {

Runtime& hooked_runtime();

// False when there is no room.
bool add_hooked_runtime(sharecheck_runtime callback, void* data);
// Returns once no other thread is in the callback.
void remove_hooked_runtime(sharecheck_runtime callback, void* data);

}  // namespace sharecheck
