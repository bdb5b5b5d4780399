// Walks the calling thread's stack by its unwind data, and trusts none of it. Any thread or signal handler.
#pragma once

#include <span>

#include "layer/native_frame.hpp"

namespace sharecheck::unwind {

// Innermost first; the first is this call's. Returns their number. A frame whose unwind data is
// missing or wrong is the last: its frame pointer could be any number, and lead to a frame that is not its caller.
std::size_t walk(std::span<NativeFrame> frames);

}  // namespace sharecheck::unwind
