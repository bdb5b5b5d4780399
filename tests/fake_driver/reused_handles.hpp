// Mesa's EGL, with other handles for syncs, images and pbuffers: a new one always gets the lowest value that is free.
// Mesa's own are heap addresses, so that it is luck whether a value comes back. One thread at a time may call this.
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glext.h>

#include <map>
#include <string_view>

// The function beneath, from the `find_in_mesa` that is in scope.
#define MESA(name) reinterpret_cast<decltype(&(name))>(find_in_mesa(#name))
// An entry of Replacements. The cast checks that the function has the type of the one that it replaces.
#define REPLACE(name, ...) \
    { #name, reinterpret_cast < void*>(static_cast <decltype(&(name))>(__VA_ARGS__)) }

namespace reused_handles {

using FindFunction = void* (*)(const char* name);
using Replacements = std::map<std::string_view, void*>;

// From Mesa's way to find a function of EGL or GL, to one that finds those that take and give our handles.
FindFunction wrap(FindFunction mesa);

bool is_live(void* handle);

}  // namespace reused_handles
