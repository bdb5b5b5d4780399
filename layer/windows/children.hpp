// Puts the layer into the processes that the program starts. Any thread.
#pragma once

#include <string>

namespace sharecheck {

// From DllMain.
void find_process_creation();
// What stands in for a function that creates processes. Null for any other name.
void* process_creation_hook(std::string_view name);

}  // namespace sharecheck
