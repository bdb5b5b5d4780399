// Whose code a frame is, as far as its names tell. Pure functions.
#pragma once

#include <vector>

#include "rules/record.hpp"

namespace sharecheck {

enum class Role : std::uint8_t {
    own,      // The program's: a script of its own, or native code with source that is not a system's.
    bare,     // Native code with no source, in a module that is not a system's.
    library,  // A system library, or an installed package.
    glue,     // What only passes a call on: a system header, an interpreter, a binding.
    callback  // The glue of std::function, through which event loops call their handlers.
};

// One for each frame.
std::vector<Role> roles_of(const Stack& stack);
// For a frame of an interpreter, a binding or a system header.
bool is_glue(const Frame& frame);
inline bool is_script(const Frame& frame) { return !frame.language.empty(); }

}  // namespace sharecheck
