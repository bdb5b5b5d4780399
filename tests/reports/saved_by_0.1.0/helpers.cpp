// Mistakes behind helpers: a function of the program's, one in a system header, one with a Rust name, and one that
// destroys a context. Each argument adds a caller that the saved files do not know.
#include <string>

#include "context.h"

#line 1 "/usr/include/toolkit/wrappers.h"
static void wrapped_viewport() { glViewport(0, 0, 1, 1); }
#line 10 "helpers.cpp"

void hashed() __asm__("_ZN3app7texture4wipe17h0123456789abcdefE");
void hashed() { glClearStencil(0); }
static void wipe() { glClearColor(0, 0, 0, 0); }
static void destroy(EGLContext context) { eglDestroyContext(the_display(), context); }

static void draw_hud() {
    wipe();
    wrapped_viewport();
    hashed();
}
static void draw_map() {
    wipe();
    wrapped_viewport();
    hashed();
}
static void close_window(EGLContext context) { destroy(context); }
static void close_dialog(EGLContext context) { destroy(context); }

int main(int count, char** arguments) {
    const std::string more = count > 1 ? arguments[1] : "";
    EGLContext context = new_context();
    if (more == "map_first") draw_map();
    draw_hud();
    draw_map();
    destroy(context);
    close_window(context);
    if (more == "destroyer") close_dialog(context);
    if (more == "call") glClearColor(1, 1, 1, 1);
}
