// EGL calls that flush, that complete, and that only seem to.
#include "tests/scenarios/objects/egl_props.hpp"

namespace scenario {
namespace {

// EGL promises the flush only when the pbuffer is the context's own surface.
void move_to_texture_pbuffer() {
    EGLSurface pbuffer = make_texture_pbuffer();
    REQUIRE(eglMakeCurrent(display, pbuffer, pbuffer, eglGetCurrentContext()));
}

void bind_own_surface_to_texture() {
    glBindTexture(GL_TEXTURE_2D, generated(glGenTextures));
    REQUIRE(eglBindTexImage(display, eglGetCurrentSurface(EGL_DRAW), EGL_BACK_BUFFER));
}

void wait_for_fence_on_pbuffer(bool binds_to_texture) {
    const Renderer renderer;
    Elsewhere loader(renderer);
    GLsync fence = nullptr;
    loader([&] {
        move_to_texture_pbuffer();
        fence = make_fence();
        if (binds_to_texture) bind_own_surface_to_texture();
    });
    wait_on_server(fence);
}

void hand_over_by_native_fence(bool exported) {
    TextureHandOver hand_over;
    EGLSync fence = nullptr;
    hand_over.loader([&] {
        fence = make_egl_sync(EGL_SYNC_NATIVE_FENCE_ANDROID);
        glFlush();
    });
    if (exported) REQUIRE(poll_native_fence(fence));
    hand_over.bind_and_draw();
}

void hand_over_by_reusable_sync(void (*before_signal)()) {
    TextureHandOver hand_over;
    EGLSync sync = make_egl_sync(EGL_SYNC_REUSABLE_KHR);
    hand_over.loader([&] {
        before_signal();
        REQUIRE(signal_egl_sync(sync));
    });
    REQUIRE(eglClientWaitSync(display, sync, 0, EGL_FOREVER) == EGL_CONDITION_SATISFIED);
    hand_over.bind_and_draw();
}

void hand_over_by_wait_client(bool fenced) {
    TextureHandOver hand_over;
    EGLSync fence = nullptr;
    hand_over.loader([&] {
        if (fenced) fence = make_egl_sync();
        REQUIRE(eglWaitClient());
    });
    if (fenced) REQUIRE(eglWaitSync(display, fence, 0));
    hand_over.bind_and_draw();
}

void wait_with_flush_bit(EGLSync fence) {
    REQUIRE(eglClientWaitSync(display, fence, EGL_SYNC_FLUSH_COMMANDS_BIT, EGL_FOREVER) == EGL_CONDITION_SATISFIED);
}

void sample_after_loader(const std::function<void()>& step) {
    TextureHandOver hand_over;
    hand_over.loader(step);
    hand_over.bind_and_draw();
}

}  // namespace

SILENT(bind_tex_image_flushes, "fence-not-flushed", .apis = egl, .profiles = es) { wait_for_fence_on_pbuffer(true); }

FIRES(texture_pbuffer_never_bound, "fence-not-flushed", "warning", .apis = egl, .profiles = es) {
    wait_for_fence_on_pbuffer(false);
}

SILENT(native_fence_polled, "change-not-completed", .apis = egl, .profiles = es, .extended_mesa = true) {
    hand_over_by_native_fence(true);
}

FIRES(native_fence_not_exported, "change-not-completed", "warning", .apis = egl, .profiles = es,
      .live_only = needs_fence_export, .extended_mesa = true) {
    hand_over_by_native_fence(false);
}

FIRES(reusable_sync_as_fence, "change-not-completed", "warning", .apis = egl, .profiles = es) {
    hand_over_by_reusable_sync(glFlush);
}

SILENT(reusable_sync_after_finish, "change-not-completed", .apis = egl, .profiles = es) {
    hand_over_by_reusable_sync(glFinish);
}

FIRES(wait_client_as_finish, "change-not-completed", "warning", .apis = egl) { hand_over_by_wait_client(false); }

SILENT(wait_client_flushes_a_fence, "change-not-completed", .apis = egl) { hand_over_by_wait_client(true); }

FIRES(every_egl_call_that_only_flushes, "change-not-completed", "warning", .apis = egl, .profiles = es) {
    planted("eglWaitGL");
    sample_after_loader([] { REQUIRE(eglWaitGL()); });
    planted("eglBindTexImage");
    sample_after_loader([] {
        move_to_texture_pbuffer();
        upload();
        bind_own_surface_to_texture();
    });
    planted("the flush bit, for an own fence from before the change");
    sample_after_loader([] {
        EGLSync fence = make_egl_sync();
        upload();
        wait_with_flush_bit(fence);
    });
}

SILENT(flush_bit_on_own_egl_fence, "change-not-flushed", .apis = egl, .profiles = es) {
    sample_after_loader([] { wait_with_flush_bit(make_egl_sync()); });
}

// The fence is signalled before the wait, so EGL itself promises no flush.
FIRES(flush_bit_on_foreign_egl_fence, "change-not-flushed", "error", .apis = egl) {
    TextureHandOver hand_over;
    EGLSync fence = make_egl_sync();
    glFinish();
    hand_over.loader([&] { wait_with_flush_bit(fence); });
    hand_over.bind_and_draw();
}

}  // namespace scenario
