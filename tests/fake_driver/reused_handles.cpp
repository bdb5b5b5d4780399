#include "tests/fake_driver/reused_handles.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>

#define CREATES(name) REPLACE(name, [](auto... values) { return new_handle(MESA(name)(values...)); })
#define USES(name) REPLACE(name, [](auto... values) { return MESA(name)(for_egl(values)...); })
#define USES_IN_GL(name) REPLACE(name, [](auto... values) { MESA(name)(for_gl(values)...); })
#define DESTROYS(name) \
    REPLACE(name, [](EGLDisplay display, void* handle) { return destroy(MESA(name), display, handle); })

namespace reused_handles {
namespace {

FindFunction find_in_mesa;
// Our handle is the address of a slot, which holds Mesa's handle, or null while it is free.
std::array<void*, 64> slots;

void* new_handle(void* of_mesa) {
    if (!of_mesa) return nullptr;
    void** slot = std::ranges::find(slots, nullptr);
    if (slot == slots.end()) std::abort();
    *slot = of_mesa;
    return slot;
}

// Mesa refuses a dead handle of ours, like any other value that it does not know.
void* for_egl(void* handle) { return is_live(handle) ? *static_cast<void**>(handle) : handle; }
auto for_egl(auto value) { return value; }

// Mesa 22 reads through any image that GL is given, but refuses a null one.
void* for_gl(void* handle) { return is_live(handle) ? for_egl(handle) : nullptr; }
auto for_gl(auto value) { return value; }

EGLBoolean destroy(EGLBoolean (*in_mesa)(EGLDisplay, void*), EGLDisplay display, void* handle) {
    const EGLBoolean destroyed = in_mesa(display, for_egl(handle));
    if (destroyed && is_live(handle)) *static_cast<void**>(handle) = nullptr;
    return destroyed;
}

EGLBoolean terminate_display(EGLDisplay display) {
    slots.fill(nullptr);
    return MESA(eglTerminate)(display);
}

void* find_function(const char* name) {
    static const Replacements replacements = {
        REPLACE(eglTerminate, terminate_display),

        CREATES(eglCreateSync),
        CREATES(eglCreateSyncKHR),
        USES(eglClientWaitSync),
        USES(eglClientWaitSyncKHR),
        USES(eglWaitSync),
        USES(eglWaitSyncKHR),
        USES(eglGetSyncAttrib),
        USES(eglGetSyncAttribKHR),
        USES(eglSignalSyncKHR),
        DESTROYS(eglDestroySync),
        DESTROYS(eglDestroySyncKHR),

        CREATES(eglCreateImage),
        CREATES(eglCreateImageKHR),
        USES_IN_GL(glEGLImageTargetTexture2DOES),
        USES_IN_GL(glEGLImageTargetRenderbufferStorageOES),
        USES_IN_GL(glEGLImageTargetTexStorageEXT),
        USES_IN_GL(glEGLImageTargetTextureStorageEXT),
        DESTROYS(eglDestroyImage),
        DESTROYS(eglDestroyImageKHR),

        CREATES(eglCreatePbufferSurface),
        USES(eglMakeCurrent),
        USES(eglSwapBuffers),
        USES(eglQuerySurface),
        USES(eglSurfaceAttrib),
        USES(eglCopyBuffers),
        USES(eglBindTexImage),
        USES(eglReleaseTexImage),
        DESTROYS(eglDestroySurface),
    };
    const auto found = replacements.find(name);
    return found == replacements.end() ? find_in_mesa(name) : found->second;
}

}  // namespace

FindFunction wrap(FindFunction mesa) {
    find_in_mesa = mesa;
    return find_function;
}

bool is_live(void* handle) {
    return std::ranges::any_of(slots, [&](void*& slot) { return slot && &slot == handle; });
}

}  // namespace reused_handles
