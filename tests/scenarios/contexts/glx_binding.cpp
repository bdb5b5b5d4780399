// GLX's own rules on drawables, windows, connections and binding.
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "tests/scenarios/glx.hpp"

namespace scenario {
namespace {

XVisualInfo visual_of(GLXFBConfig config) {
    XVisualInfo* found = glXGetVisualFromFBConfig(display, config);
    REQUIRE(found);
    const XVisualInfo visual = *found;
    XFree(found);
    return visual;
}

Window create_window(const XVisualInfo& visual = visual_of(config_for(Format::usual))) {
    const Window root = RootWindow(display, visual.screen);
    XSetWindowAttributes attributes{.colormap = XCreateColormap(display, root, visual.visual, AllocNone)};
    return XCreateWindow(display, root, 0, 0, 16, 16, 0, visual.depth, InputOutput, visual.visual,
                         CWColormap | CWBorderPixel, &attributes);
}

// Binds a window two levels below `top` before and after the destruction.
void bind_after_destroying(int (*destroy)(Display*, Window), bool bind_top = false) {
    const Window top = create_window(), middle = create_window(), bottom = create_window();
    XReparentWindow(display, middle, top, 0, 0);
    XReparentWindow(display, bottom, middle, 0, 0);
    Context context = create_context();
    REQUIRE(bind(context, top) && bind(context, bottom) && release());
    destroy(display, top);
    bind(context, bind_top ? top : bottom);
}

GLXWindow create_glx_window(Window window) {
    const GLXWindow made = glXCreateWindow(display, config_for(Format::usual), window, nullptr);
    XSync(display, False);
    return made;
}

GLXPixmap create_pixmap() {
    const Pixmap pixmap =
        XCreatePixmap(display, DefaultRootWindow(display), 16, 16, visual_of(config_for(Format::usual)).depth);
    return glXCreatePixmap(display, config_for(Format::usual), pixmap, nullptr);
}

bool bind_by_visual(Context context, Window window) {
    return glXMakeCurrent(display, window, static_cast<GLXContext>(context));
}

// Another visual with buffers of the same depths.
XVisualInfo like_visual(XVisualInfo visual) {
    int count = 0;
    XVisualInfo* all = XGetVisualInfo(display, VisualScreenMask | VisualDepthMask, &visual, &count);
    for (int index = 0; index < count; ++index) {
        bool alike = all[index].visualid != visual.visualid;
        for (const int name : {GLX_RED_SIZE, GLX_ALPHA_SIZE, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE}) {
            int ours = 0, theirs = -1;
            glXGetConfig(display, &visual, name, &ours);
            glXGetConfig(display, &all[index], name, &theirs);
            alike = alike && ours == theirs;
        }
        if (alike) return all[index];
    }
    REQUIRE(false);
    return visual;
}

EGLDisplay bind_egl_context() {
    EGLDisplay surfaceless = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    REQUIRE(eglInitialize(surfaceless, nullptr, nullptr) && eglBindAPI(EGL_OPENGL_API));
    EGLContext context = eglCreateContext(surfaceless, EGL_NO_CONFIG_KHR, nullptr, nullptr);
    REQUIRE(eglMakeCurrent(surfaceless, nullptr, nullptr, context));
    return surfaceless;
}

}  // namespace

SILENT(plain_window_is_a_drawable, "surface-invalid") {
    const Window window = create_window();
    REQUIRE(bind_by_visual(create_context(), window));
    glClear(GL_COLOR_BUFFER_BIT);
    swap(window);
}

SILENT(swap_with_nothing_current, "surface-invalid") {
    const Window window = create_window();
    REQUIRE(bind(create_context(), window) && release());
    swap(window);
}

// The id could be another client's pbuffer, so a driver that accepts it is believed.
SILENT(bind_id_that_only_the_driver_can_judge, "surface-invalid") {
    skip_unless(bind(create_context(), XAllocID(display)), "this driver refuses an id that names no drawable");
}

FIRES(bind_destroyed_pbuffer, "surface-invalid", "error", .live_only = needs_xlib) {
    Context context = create_context();
    const Surface surface = create_surface();
    destroy_surface(surface);
    bind(context, surface);
}

FIRES(bind_to_window_of_other_depth, "bind-format-mismatch", "error", .live_only = needs_config) {
    bind_by_visual(create_context(), create_window(visual_of(config_for(Format::other))));
}

FIRES(bind_to_window_of_other_screen, "bind-device-mismatch", "error", .live_only = needs_config) {
    bind(create_context(), create_window(visual_of(config_for(Format::usual, 1))));
}

SILENT(bind_on_second_screen, "bind-device-mismatch") {
    GLXFBConfig config = config_for(Format::usual, 1);
    REQUIRE(bind(glXCreateNewContext(display, config, GLX_RGBA_TYPE, nullptr, True), create_window(visual_of(config))));
}

FIRES(make_current_with_like_visual, "bind-config-differs", "warning", .live_only = needs_config) {
    bind_by_visual(create_context(), create_window(like_visual(visual_of(config_for(Format::usual)))));
}

SILENT(make_context_current_with_like_visual, "bind-config-differs") {
    REQUIRE(bind(create_context(), create_window(like_visual(visual_of(config_for(Format::usual))))));
}

FIRES(bind_destroyed_window, "native-window-gone", "error", .live_only = needs_xlib) {
    Context context = create_context();
    const Window window = create_window();
    XDestroyWindow(display, window);
    bind(context, window);
}

FIRES(bind_glx_window_after_window_is_destroyed, "native-window-gone", "error", .live_only = needs_xlib) {
    const Window window = create_window();
    const GLXWindow drawable = create_glx_window(window);
    XDestroyWindow(display, window);
    bind(create_context(), drawable);
}

FIRES(bind_window_whose_ancestor_was_destroyed, "native-window-gone", "error", .live_only = needs_xlib) {
    bind_after_destroying(XDestroyWindow);
}

FIRES(bind_destroyed_subwindow, "native-window-gone", "error", .live_only = needs_xlib) {
    bind_after_destroying(XDestroySubwindows);
}

SILENT(bind_window_whose_subwindows_were_destroyed, "native-window-gone") {
    bind_after_destroying(XDestroySubwindows, true);
}

SILENT(clean_up_after_window_is_destroyed, "native-window-gone") {
    const Window window = create_window();
    Context context = create_context();
    REQUIRE(bind(context, window));
    glClear(GL_COLOR_BUFFER_BIT);
    swap(window);
    XDestroyWindow(display, window);
    REQUIRE(release());
    destroy_context(context);
}

// The server gives the second connection the first one's ids.
SILENT(window_ids_recur_on_new_connection, "native-window-gone") {
    for (int round = 0; round < 3; ++round) {
        const Window window = create_window();
        Context context = create_context();
        REQUIRE(bind(context, create_glx_window(window)) && release());
        destroy_context(context);
        XDestroyWindow(display, window);
        XCloseDisplay(display);
        open();
    }
}

FIRES(draw_to_destroyed_window, "render-to-destroyed-surface", "warning", .live_only = needs_xlib) {
    const Window window = create_window();
    REQUIRE(bind(create_context(), window));
    XDestroyWindow(display, window);
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(second_glx_window_for_window, "window-surface-duplicate", "error", .live_only = needs_xlib) {
    const Window window = create_window();
    create_glx_window(window);
    create_glx_window(window);
}

SILENT(new_glx_window_after_old_one_is_destroyed, "window-surface-duplicate") {
    const Window window = create_window();
    glXDestroyWindow(display, create_glx_window(window));
    REQUIRE(create_glx_window(window) && x_errors == 0);
}

FIRES(release_with_drawable, "bind-null-mismatch", "error") { REQUIRE(!bind(nullptr, create_surface())); }

FIRES(draw_drawable_without_read_drawable, "bind-null-mismatch", "error") {
    REQUIRE(!glXMakeContextCurrent(display, create_surface(), None, static_cast<GLXContext>(create_context())));
}

SILENT(draw_and_read_drawables_differ, "bind-null-mismatch") {
    REQUIRE(
        glXMakeContextCurrent(display, create_surface(), create_surface(), static_cast<GLXContext>(create_context())));
    REQUIRE(release());
}

FIRES(old_context_without_drawable, "bind-surfaceless-unsupported", "error",
      .environment = "MESA_GL_VERSION_OVERRIDE=2.1", .live_only = needs_version) {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    bind(context, None);
}

SILENT(asked_for_1_0_and_bound_without_drawable, "bind-surfaceless-unsupported") {
    REQUIRE(bind(create_context({.major = 1}), None));
}

FIRES(release_inside_begin, "bind-bad-state", "error") {
    REQUIRE(bind(create_context(), create_surface()));
    glBegin(GL_POINTS);
    release();
}

SILENT(release_after_failed_begin, "bind-bad-state") {
    REQUIRE(bind(create_context(), create_surface()));
    glBegin(GL_TEXTURE_2D);
    REQUIRE(glGetError() == GL_INVALID_ENUM);
    release();
}

FIRES(switch_in_selection_mode, "bind-bad-state", "error") {
    const Surface surface = create_surface();
    Context other = create_context();
    REQUIRE(bind(create_context(), surface));
    GLuint hits[4];
    glSelectBuffer(4, hits);
    glRenderMode(GL_SELECT);
    bind(other, surface);
}

SILENT(release_after_end_and_selection, "bind-bad-state") {
    REQUIRE(bind(create_context(), create_surface()));
    GLuint hits[4];
    glSelectBuffer(4, hits);
    glRenderMode(GL_SELECT);
    glBegin(GL_POINTS);
    glEnd();
    glRenderMode(GL_RENDER);
    REQUIRE(release());
}

FIRES(direct_context_on_pixmap, "bind-pixmap-nonportable", "note", .live_only = needs_directness) {
    bind(create_context(), create_pixmap());
}

FIRES(move_from_pbuffer_to_pixmap, "bind-pixmap-nonportable", "note", .indirect = true) {
    Context context = create_indirect();
    REQUIRE(bind(context, create_surface()));
    bind(context, create_pixmap());
}

SILENT(indirect_context_on_pixmaps, "bind-pixmap-nonportable", .indirect = true) {
    Context context = create_indirect();
    REQUIRE(bind(context, create_pixmap()) && bind(context, create_pixmap()));
}

FIRES(bind_while_egl_is_current, "bind-mixed-window-apis", "warning", .live_only = needs_both_apis) {
    bind_egl_context();
    REQUIRE(!bind(create_context(), create_surface()));
}

SILENT(egl_on_another_thread, "bind-mixed-window-apis", .live_only = needs_both_apis) {
    Worker worker;
    worker([] { bind_egl_context(); });
    REQUIRE(bind(create_context(), create_surface()));
    worker([] { eglReleaseThread(); });
}

FIRES(font_without_context, "helper-without-context", "warning") {
    REQUIRE(create_context());
    glXUseXFont(XLoadFont(display, "fixed"), 'a', 2, 1);
}

SILENT(font_with_context, "helper-without-context") {
    REQUIRE(find_function("glBindBuffer") && bind(create_context(), create_surface()));
    glXUseXFont(XLoadFont(display, "fixed"), 'a', 2, 1);
    glCallList(2);
}

FIRES(close_display_with_own_context, "display-closed-while-current", "note", .live_only = needs_xlib) {
    REQUIRE(bind(create_context(), create_surface()));
    XCloseDisplay(display);
}

FIRES(close_display_under_other_thread, "display-closed-while-current", "warning", .live_only = needs_xlib) {
    Context context = create_context();
    const Surface surface = create_surface();
    // It never ends, since it has no connection left to release its context on.
    auto& worker = *new Worker;
    worker([&] { REQUIRE(bind(context, surface)); });
    XCloseDisplay(display);
}

FIRES(close_connection_of_the_bind, "display-closed-while-current", "note", .also = "error:call-without-context",
      .live_only = needs_xlib) {
    Context context = create_context();
    open();
    const Window window = create_window();
    // Mesa may ask about the window on the context's connection.
    XSync(display, False);
    REQUIRE(bind(context, window));
    XCloseDisplay(display);
    glFlush();
}

SILENT(close_other_connection, "display-closed-while-current") {
    Display* other = display;
    REQUIRE(bind(create_context(), create_surface()) && release());
    open();
    REQUIRE(bind(create_context(), create_surface()));
    XCloseDisplay(other);
    glClear(GL_COLOR_BUFFER_BIT);
}

}  // namespace scenario
