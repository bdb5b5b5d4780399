// Legal uses of what the object rules cannot follow. test_egl_objects.py reads what their reports leave unchecked.
#include <sys/mman.h>

#include "tests/scenarios/objects/egl_props.hpp"

namespace scenario {
namespace {

void use_bindless_handle() {
    const GLuint64 handle = GL(glGetTextureHandleARB)(make_texture());
    REQUIRE(handle);
    GL(glMakeTextureHandleResidentARB)(handle);
    require_no_gl_error();
}

void use_imported_memory() {
    const GLuint memory = generated(GL(glCreateMemoryObjectsEXT));
    GL(glImportMemoryFdEXT)(memory, 4096, GL_HANDLE_TYPE_OPAQUE_FD_EXT, memfd_create("pixels", MFD_CLOEXEC));
    glBindTexture(GL_TEXTURE_2D, generated(glGenTextures));
    GL(glTexStorageMem2DEXT)(GL_TEXTURE_2D, 1, GL_RGBA8, 4, 4, memory, 0);
    upload();
    require_no_gl_error();
}

}  // namespace

SILENT(bindless_handle_beside_a_sibling, "change-not-flushed", .apis = egl, .profiles = core, .extended_mesa = true) {
    const Renderer renderer;
    const Elsewhere loader(renderer);
    use_bindless_handle();
}

// The second context comes last here, as the order must not matter.
SILENT(memory_object_beside_a_sibling, "change-not-flushed", .apis = egl, .profiles = core, .extended_mesa = true) {
    const Renderer renderer;
    use_imported_memory();
    const Elsewhere loader(renderer);
}

SILENT(lone_context_hides_nothing, "change-not-flushed", .apis = egl, .profiles = core, .extended_mesa = true) {
    const Renderer renderer;
    use_bindless_handle();
    use_imported_memory();
    EGLSync fence = make_egl_sync(EGL_SYNC_NATIVE_FENCE_ANDROID);
    glFlush();
    REQUIRE(poll_native_fence(fence));
}

}  // namespace scenario
