/* Makes one plain and one tracked call with a context, and one of each without. */
#include <stdio.h>

#ifdef WITH_GLX
#include <GL/glx.h>

static void use_context(int on) {
    static Display* display;
    int wanted[] = {GLX_RGBA, None};
    if (!display) display = XOpenDisplay(NULL);
    XVisualInfo* visual = glXChooseVisual(display, 0, wanted);
    const GLXPixmap pixmap =
        glXCreateGLXPixmap(display, visual, XCreatePixmap(display, DefaultRootWindow(display), 8, 8, visual->depth));
    glXMakeCurrent(display, on ? pixmap : None, on ? glXCreateContext(display, visual, NULL, True) : NULL);
}
#else
#include "context.h"

static void use_context(int on) { make_current(on ? new_context() : EGL_NO_CONTEXT); }
#endif

int main(void) {
    GLfloat colour[4] = {0};
    use_context(1);
    glClearColor(0.25F, 0.5F, 0.75F, 1);
    glBindTexture(GL_TEXTURE_2D, 0);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, colour);
    printf("%g %g %g %g\n", colour[0], colour[1], colour[2], colour[3]);
    use_context(0);
    glClearColor(0, 0, 0, 0);
    glBindTexture(GL_TEXTURE_2D, 0);
    return 0;
}
