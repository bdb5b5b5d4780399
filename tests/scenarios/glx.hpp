// The GLX back end's own handles, for scenarios that call GLX directly. Its surfaces are pbuffers.
#pragma once

#include "tests/scenarios/gl.hpp"

// Last, because of the macros that Xlib defines.
#include <GL/glx.h>

namespace scenario {

extern Display* display;
// X errors are counted, not fatal.
extern int x_errors;
GLXFBConfig config_for(Format format, int screen = 0);
// Also limits the program's memory, which makes the context safe to bind.
GLXContext create_indirect(GLXContext share = nullptr, int screen = 0);

}  // namespace scenario
