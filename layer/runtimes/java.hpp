// The Java frames of a thread that has called GL through JNI or a downcall, from JVMTI. Any thread.
#pragma once

#include "layer/runtimes/runtime.hpp"

namespace sharecheck {

Runtime& java_runtime();

}  // namespace sharecheck
