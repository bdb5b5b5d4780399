/* Like linked.c, but it links no GL library: looked_up local|default|next|proc|reloaded */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static const char* way;
static void *egl, *gles;

static void* find(const char* name) {
    if (strcmp(way, "default") == 0) return dlsym(RTLD_DEFAULT, name);
    if (strcmp(way, "next") == 0) return dlsym(RTLD_NEXT, name);
    if (strcmp(way, "proc") == 0) return ((void* (*)(const char*))dlsym(egl, "eglGetProcAddress"))(name);
    return dlsym(name[0] == 'e' ? egl : gles, name);
}
#define CALL(name) ((__typeof__(&(name)))find(#name))

static void load(void) {
    const int scope = strcmp(way, "default") == 0 || strcmp(way, "next") == 0 ? RTLD_GLOBAL : RTLD_LOCAL;
    egl = dlopen("libEGL.so.1", RTLD_LAZY | scope);
    gles = dlopen("libGLESv2.so.2", RTLD_LAZY | scope);
}

int main(int count, char** arguments) {
    way = arguments[count - 1];
    load();
    if (strcmp(way, "reloaded") == 0) {
        if (!find("glClearColor") || !find("glBindTexture") || !find("eglMakeCurrent")) return 3;
        dlclose(gles);
        dlclose(egl);
        dlopen("libz.so.1", RTLD_LAZY); /* Takes the addresses that they had. */
        load();
    }
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
    EGLDisplay display = CALL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    CALL(eglInitialize)(display, NULL, NULL);
    CALL(eglMakeCurrent)(display, NULL, NULL, CALL(eglCreateContext)(display, NULL, NULL, version));
    GLfloat colour[4] = {0};
    CALL(glClearColor)(0.25F, 0.5F, 0.75F, 1);
    CALL(glBindTexture)(GL_TEXTURE_2D, 0);
    CALL(glGetFloatv)(GL_COLOR_CLEAR_VALUE, colour);
    printf("%g %g %g %g\n", colour[0], colour[1], colour[2], colour[3]);
    CALL(eglMakeCurrent)(display, NULL, NULL, NULL);
    CALL(glClearColor)(0, 0, 0, 0);
    CALL(glBindTexture)(GL_TEXTURE_2D, 0);
    return 0;
}
