// Tells from unwind data, and with no symbols, how close an instruction is to a function. linux/ and windows/ each
// implement it. Any thread. It is slow, so keep the answer.
#pragma once

#include <cstdint>

namespace sharecheck::platform {

// A function includes the parts that an optimiser has moved away from the rest. 32-bit Windows has no unwind data, so
// there it is never the same.
enum class Nearness { other_module, same_module, same_function };

Nearness nearness(std::uintptr_t instruction, std::uintptr_t function);

}  // namespace sharecheck::platform
