// A frame of machine code, as a walk of the stack finds it. A plain value.
#pragma once

#include <cstdint>

namespace sharecheck {

struct NativeFrame {
    std::uintptr_t return_address = 0;
    // Where the walk read that address, or 0 if it cannot tell. The frame's own variables lie above it.
    std::uintptr_t slot = 0;
    // While every frame before this one is as it was, the slot is sure to be readable.
    bool may_recheck = false;
};

}  // namespace sharecheck
