// CPython's frames. They are read from the calling thread's own state, which no other thread changes, so the GIL is
// not needed. Any thread.
#pragma once

#include "layer/runtimes/runtime.hpp"

namespace sharecheck {

Runtime& python_runtime();

}  // namespace sharecheck
