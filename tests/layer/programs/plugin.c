/* A plugin that brings GL into its own scope. */
#include <dlfcn.h>

#include "context.h"

extern void* kept;

void draw_without_context(void) {
    new_context();
    glClearColor(0, 0, 0, 0);
}

void destroy_kept(void) {
    dlopen("libEGL.so.1", RTLD_NOW); /* EGL outlives the plugin. */
    kept = new_context();
    eglDestroyContext(the_display(), kept);
}

void bind_kept(void) { make_current(kept); }
