// The step out of code that was compiled at run time, and has no unwind data. Any thread.
#pragma once

#include "layer/linux/unwind/registers.hpp"
#include "layer/linux/unwind/rule.hpp"
#include "layer/linux/unwind/walk.hpp"

namespace sharecheck::unwind {

// It goes by the frame pointer, which may hold any number, or by the size that a function's first instruction gives.
// So there is a rule only if that leads a little way up the stack, to a return address that is in listed code or that
// follows a module's call of listed code.
std::optional<FrameRule> rule_near_listed_code(const Registers& registers, Memory& memory, ListedStart listed_start);

}  // namespace sharecheck::unwind
