/* An overlay that is preloaded. Inside the swap it works in a context of its own, on a texture with the same number as
   the program's. It finds some functions by linking and some by lookup, as real ones do. */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

#include "context.h"

#define EXPORT __attribute__((visibility("default")))
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

EXPORT EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
    static EGLContext own;
    EGLContext theirs = eglGetCurrentContext();
    if (!own) own = new_context();
    NEXT(eglMakeCurrent)(display, EGL_NO_SURFACE, EGL_NO_SURFACE, own);
    GLuint font = 1;
    glBindTexture(GL_TEXTURE_2D, font);
    glDeleteTextures(1, &font);
    puts("overlay drew");
    NEXT(eglMakeCurrent)(display, surface, surface, theirs);
    return NEXT(eglSwapBuffers)(display, surface);
}

EXPORT __eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* name) {
    if (strcmp(name, "eglSwapBuffers") == 0) return (__eglMustCastToProperFunctionPointerType)eglSwapBuffers;
    return NEXT(eglGetProcAddress)(name);
}
