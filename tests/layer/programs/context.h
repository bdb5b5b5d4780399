/* A context on surfaceless EGL, through linked functions. */
#pragma once

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <stdlib.h>

static inline EGLDisplay the_display(void) { return eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL); }

static inline EGLContext new_context(void) {
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    eglInitialize(the_display(), NULL, NULL);
    EGLContext context = eglCreateContext(the_display(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!context) exit(3);
    return context;
}

static inline EGLSurface new_surface(void) {
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
    EGLConfig config = NULL;
    EGLint found = 0;
    eglChooseConfig(the_display(), wanted, &config, 1, &found);
    return eglCreatePbufferSurface(the_display(), config, NULL);
}

static inline int make_current(EGLContext context) {
    return (int)eglMakeCurrent(the_display(), EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}
