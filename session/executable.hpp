// What a Linux program's file says about preloading the layer into it. Any thread. Nothing here allocates, since the
// layer asks between vfork and exec.
#pragma once

#include <array>
#include <climits>
#include <string_view>

#include "session/control.hpp"

namespace sharecheck::session {

using Path = std::array<char, PATH_MAX>;

// Searches PATH as execvp does. Returns `name` when it has a slash, else the content of `room`, or else null.
const char* search_path(const char* name, Path& room);

struct Executable {
    // A script is judged by its interpreter.
    explicit Executable(const char* path);

    Obstacle obstacle = Obstacle::unknown;
    char interpreter[256] = {};  // That of a script.
    char loader[256] = {};       // The dynamic loader that the binary names.
};

}  // namespace sharecheck::session
