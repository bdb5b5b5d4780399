// Drops the outermost frames of a stack, which only start the program or a thread. Any thread may call it.
#pragma once

#include "rules/record.hpp"

namespace sharecheck {

// The C and C++ libraries, and those of the system that start a thread.
bool is_of_start_up_library(const Frame& frame);
// The native function that the C library calls to run the program.
bool is_main(const Frame& frame);

// It goes by the modules and whatever names there are. Frames that a runtime gave stay, wherever they lie.
void drop_start_up(Stack& stack);

}  // namespace sharecheck
