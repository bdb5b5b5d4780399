// What a program's file says about loading a library into it. Pure functions.
#pragma once

#include <optional>
#include <string>

namespace sharecheck {

// Searches PATH as execvp does. Empty when there is no such file.
std::string find_program(const std::string& name);

struct ElfProgram {
    std::optional<std::string> obstacle;  // Why LD_PRELOAD cannot work.
    bool imports_egl = false, imports_glx = false;
};
// A script is judged by its interpreter.
ElfProgram inspect_program(const std::string& path);

}  // namespace sharecheck
