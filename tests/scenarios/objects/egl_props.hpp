// What the scenarios of EGL's syncs, images and surfaces are built from.
#pragma once

#include "tests/scenarios/egl.hpp"
#include "tests/scenarios/objects/props.hpp"

namespace scenario {

inline constexpr const char* needs_fence_export = "apitrace does not record eglDupNativeFenceFDANDROID";

template <typename Function>
Function egl_extension(const char* name) {
    void* function = find_function(name);
    REQUIRE(function);
    return reinterpret_cast<Function>(function);
}

// `type` is EGL_SYNC_FENCE, EGL_SYNC_REUSABLE_KHR or EGL_SYNC_NATIVE_FENCE_ANDROID. Nothing is flushed.
EGLSync make_egl_sync(EGLenum type = EGL_SYNC_FENCE);
EGLSync flushed_egl_fence();
bool signal_egl_sync(EGLSync sync);
// Exports the fence, waits for its descriptor and closes that. False when the export is refused.
bool poll_native_fence(EGLSync fence);

EGLClientBuffer as_client_buffer(GLuint name);
// From a texture or renderbuffer of the current context, whose pixels it keeps.
EGLImage make_egl_image(GLuint name, EGLenum type = EGL_GL_TEXTURE_2D, GLint level = 0);
// One that eglBindTexImage accepts.
EGLSurface make_texture_pbuffer();

}  // namespace scenario
