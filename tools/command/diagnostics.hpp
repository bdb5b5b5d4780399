// The command's account of its own work, shown under --verbose. Any thread may write to it.
#pragma once

#include <string_view>

namespace sharecheck {

// Call before any other thread starts.
void enable_diagnostics();
void diagnose(std::string_view message);

}  // namespace sharecheck
