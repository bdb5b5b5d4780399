// GLX and EGL put off destroying a context or a surface that is current.
#include "tests/scenarios/gl.hpp"

namespace scenario {
namespace {

void draw_in_destroyed_context() {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    Worker()([&] { destroy_context(context); });
    glClear(GL_COLOR_BUFFER_BIT);
}

Surface bind_to_new_surface() {
    const Surface surface = create_surface();
    REQUIRE(bind(create_context(), surface));
    return surface;
}

}  // namespace

FIRES(draw_in_destroyed_egl_context, "use-after-deferred-destroy", "error", .apis = egl) {
    draw_in_destroyed_context();
}
FIRES(draw_in_destroyed_glx_context, "use-after-deferred-destroy", "note", .apis = glx) { draw_in_destroyed_context(); }

SILENT(destroy_own_context_then_release, "use-after-deferred-destroy") {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    glClear(GL_COLOR_BUFFER_BIT);
    destroy_context(context);
    glFinish();
    REQUIRE(release());
}

SILENT(destroy_context_of_other_thread, "use-after-deferred-destroy") {
    Context context = create_context();
    const Surface surface = create_surface();
    Worker worker;
    worker([&] { REQUIRE(bind(context, surface)); });
    destroy_context(context);
    worker([] { REQUIRE(release()); });
}

FIRES(draw_to_destroyed_surface, "render-to-destroyed-surface", "warning") {
    destroy_surface(bind_to_new_surface());
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(read_from_destroyed_surface, "render-to-destroyed-surface", "warning") {
    destroy_surface(bind_to_new_surface());
    GLubyte pixel[4];
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

SILENT(draw_to_framebuffer_after_surface_is_destroyed, "render-to-destroyed-surface") {
    const Surface surface = bind_to_new_surface();
    GLuint framebuffer = 0, renderbuffer = 0;
    GL(glGenRenderbuffers)(1, &renderbuffer);
    GL(glBindRenderbuffer)(GL_RENDERBUFFER, renderbuffer);
    GL(glRenderbufferStorage)(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
    GL(glGenFramebuffers)(1, &framebuffer);
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, framebuffer);
    GL(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    destroy_surface(surface);
    glClear(GL_COLOR_BUFFER_BIT);
    GL(glDeleteRenderbuffers)(1, &renderbuffer);
    release();
}

FIRES(leave_unflushed_drawing_to_destroyed_surface, "bind-previous-surface-gone", "warning") {
    const Surface surface = bind_to_new_surface();
    glClear(GL_COLOR_BUFFER_BIT);
    destroy_surface(surface);
    release();
}

SILENT(flush_before_destroying_surface, "bind-previous-surface-gone") {
    const Surface surface = bind_to_new_surface();
    glClear(GL_COLOR_BUFFER_BIT);
    glFlush();
    destroy_surface(surface);
    release();
}

SILENT(swap_before_destroying_surface, "bind-previous-surface-gone") {
    const Surface surface = bind_to_new_surface();
    glClear(GL_COLOR_BUFFER_BIT);
    swap(surface);
    destroy_surface(surface);
    release();
}

FIRES(swap_destroyed_surface, "surface-invalid", "error", .live_only = api == glx ? needs_xlib : "") {
    const Surface surface = bind_to_new_surface();
    release();
    destroy_surface(surface);
    swap(surface);
}

}  // namespace scenario
