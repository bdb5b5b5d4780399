// EGL's own fences and images.
#include "tests/scenarios/egl.hpp"
#include "tests/scenarios/objects/props.hpp"

namespace scenario {
namespace {

EGLSync make_egl_fence() { return eglCreateSync(display, EGL_SYNC_FENCE, nullptr); }

void hand_over_by_egl(const std::function<void(EGLSync)>& await) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    GLuint buffer = 0;
    EGLSync fence = nullptr;
    loader([&] {
        buffer = make_buffer();
        fence = make_egl_fence();
        glFlush();
    });
    await(fence);
    make_buffer(GL_COPY_WRITE_BUFFER);
    GL(glBindBuffer)(GL_COPY_READ_BUFFER, buffer);
    GL(glCopyBufferSubData)(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, 16);
}

}  // namespace

FIRES(egl_fence_not_awaited, "change-not-completed", "warning", .apis = egl, .profiles = es) {
    hand_over_by_egl([](EGLSync) {});
}

SILENT(every_way_to_await_an_egl_fence, "change-not-completed", .apis = egl, .profiles = es) {
    hand_over_by_egl([](EGLSync fence) { REQUIRE(eglWaitSync(display, fence, 0)); });
    hand_over_by_egl(
        [](EGLSync fence) { REQUIRE(eglClientWaitSync(display, fence, 0, EGL_FOREVER) == EGL_CONDITION_SATISFIED); });
    hand_over_by_egl([](EGLSync fence) {
        for (EGLAttrib status = 0; status != EGL_SIGNALED;)
            REQUIRE(eglGetSyncAttrib(display, fence, EGL_SYNC_STATUS, &status));
    });
}

FIRES(egl_fence_unflushed, "fence-not-flushed", "warning", .apis = egl, .profiles = es) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    EGLSync fence = nullptr;
    loader([&] { fence = make_egl_fence(); });
    eglClientWaitSync(display, fence, EGL_SYNC_FLUSH_COMMANDS_BIT, 1000);
}

SILENT(egl_image_crosses_groups, "object-wrong-share-group", .apis = egl, .profiles = es, .picks_numbers = true) {
    const Renderer renderer;
    Elsewhere stranger;
    GLuint texture = 0;
    EGLImage image = nullptr;
    stranger([&] {
        texture = make_texture();
        glFinish();
        image = eglCreateImage(display, stranger.context, EGL_GL_TEXTURE_2D,
                               reinterpret_cast<EGLClientBuffer>(std::uintptr_t{texture}), nullptr);
    });
    REQUIRE(image);
    glBindTexture(GL_TEXTURE_2D, texture);
    reinterpret_cast<void (*)(GLenum, EGLImage)>(find_function("glEGLImageTargetTexture2DOES"))(GL_TEXTURE_2D, image);
    sample_unit_0();
    draw();
}

}  // namespace scenario
