// The code that a just-in-time compiler lists in /tmp/perf-PID.map. Any thread. The file is read as it grows, no
// descriptor stays open, and errno is kept.
#pragma once

#include <cstdint>

#include "rules/record.hpp"

namespace sharecheck::perf_map {

// For a walk of the stack. 0 for code that is not listed, which is remembered: code is listed before it runs.
std::uintptr_t function_start(std::uintptr_t address);
// Empty when the map has no such code.
Frame frame_at(std::uintptr_t address);

}  // namespace sharecheck::perf_map
