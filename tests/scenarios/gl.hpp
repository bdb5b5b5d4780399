// GL for scenarios. Version 1.1 is linked; GL(glName) fetches any later function, as WGL demands.
#pragma once

#ifdef _WIN32
#include <windows.h>
#endif
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glext.h>

#include "tests/scenarios/scenario.hpp"

#define GL(name) reinterpret_cast<decltype(&(name))>(::scenario::find_function(#name))
