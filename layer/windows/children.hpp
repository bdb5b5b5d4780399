// Puts the layer into the processes that the program starts. Any thread.
#pragma once

#include <string>

namespace sharecheck {

// From DllMain, before the program can change its environment.
void remember_session(const std::string& folder);
// What stands in for a function that creates processes. Null for any other name.
void* process_creation_hook(std::string_view name);

}  // namespace sharecheck
