/* A hand-written loader, whose global variables are named like the functions that they point to. */
#include <dlfcn.h>
#include <stdio.h>

void (*glClearColor)(float, float, float, float);
void (*glFlush)(void);
static void* const places[] = {&glFlush};

void call_through_variables(void) {
    void* gles = dlopen("libGLESv2.so.2", RTLD_LAZY);
    glClearColor = (__typeof__(glClearColor))dlsym(gles, "glClearColor");
    void* flush = dlsym(gles, "glFlush");
    *(void**)*(void* const volatile*)places = flush;
    glClearColor(0, 0, 0, 0);
    glFlush();
    puts("called");
}
