// Finds a program's file, and reads what it imports. Pure functions.
#pragma once

#include <string>
#include <string_view>

namespace sharecheck {

// Searches PATH as execvp does. Empty when there is no such file.
std::string find_program(const std::string& name);

// True when the name of one of its dynamic symbols starts with `prefix`.
bool imports(const std::string& binary, std::string_view prefix);

}  // namespace sharecheck
