// libepoxy finds each function by dlopen and dlsym when it is first called.
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <pthread.h>

#define GL(name) name
#include "loader.h"

static EGLDisplay display;

static void* load(void* context) {
    require(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context), "bind the loader's context");
    upload();
    eglReleaseThread();
    return NULL;
}

int main(int count, char** arguments) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
    const EGLint size[] = {EGL_WIDTH, 32, EGL_HEIGHT, 32, EGL_NONE};
    EGLConfig config = NULL;
    EGLint found = 0;
    read_arguments(count, arguments);
    display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API), "start EGL");
    require(eglChooseConfig(display, wanted, &config, 1, &found) && found, "find a config");
    EGLSurface surface = eglCreatePbufferSurface(display, config, size);
    EGLContext rendering = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
    require(eglMakeCurrent(display, surface, surface, rendering), "bind the renderer's context");

    pthread_t loader;
    pthread_create(&loader, NULL, load, eglCreateContext(display, config, rendering, NULL));
    pthread_join(loader, NULL);
    draw();
    eglReleaseThread();
    eglTerminate(display);
    return 0;
}
