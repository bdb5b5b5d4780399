// Walks the calling thread's stack by its unwind data, and trusts none of it. Any thread or signal handler.
#pragma once

#include <span>

#include "layer/native_frame.hpp"

namespace sharecheck::unwind {

// Where the function at an address starts, if a just-in-time compiler has listed it, or else 0.
using ListedStart = std::uintptr_t (*)(std::uintptr_t address);

// Innermost first; the first is this call's. Returns their number. A frame whose unwind data is
// missing or wrong is the last: its frame pointer could be any number, and lead to a frame that is not its caller.
// Only a step into or out of listed code follows one. The walk is as safe in a signal handler as `listed_start` is.
std::size_t walk(std::span<NativeFrame> frames, ListedStart listed_start = nullptr);

}  // namespace sharecheck::unwind
