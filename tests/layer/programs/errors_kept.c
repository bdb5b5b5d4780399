/* Prints every kind of error state around calls that the layer checks, probes for and reports. */
#include <dlfcn.h>
#include <errno.h>
#include <stdio.h>

#include "context.h"

int main(void) {
    EGLDisplay display = the_display();
    EGLContext context = new_context();
    make_current(context);
    glEnable(0xdead);
    make_current(EGL_NO_CONTEXT);

    eglBindAPI(0xdead);
    if (dlsym(RTLD_DEFAULT, "no_such_symbol")) return 3;
    errno = EDOM;
    glClearColor(0, 0, 0, 0);
    glBindTexture(GL_TEXTURE_2D, 1);
    printf("errno %d\n", errno);
    printf("dlerror %s\n", dlerror());
    printf("dlerror again %d\n", dlerror() != NULL);
    printf("egl %#x\n", eglGetError());

    EGLContext dead = new_context();
    eglDestroyContext(display, dead);
    make_current(dead);
    printf("egl %#x\n", eglGetError());
    eglCreateContext(display, (EGLConfig)&display, EGL_NO_CONTEXT, NULL);
    printf("egl %#x\n", eglGetError());
    make_current(context);
    printf("egl %#x gl %#x\n", eglGetError(), glGetError());
    return 0;
}
