/* Is refused a context, and then: refused recover | give-up | kill | use | muted */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "context.h"
#include "layer/include/sharecheck.h"

static void print_severity(const sharecheck_finding* finding, void* unused) {
    (void)unused;
    printf("severity %d\n", (int)finding->severity);
}

int main(int count, char** arguments) {
    const char* then = count > 1 ? arguments[1] : "";
    const EGLint undefined[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 5, EGL_NONE};
    sharecheck_set_callback(print_severity, NULL);
    eglInitialize(the_display(), NULL, NULL);
    if (strcmp(then, "muted") == 0) sharecheck_mute_begin();
    EGLContext refused = eglCreateContext(the_display(), EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, undefined);
    if (strcmp(then, "muted") == 0) sharecheck_mute_end();
    if (strcmp(then, "kill") == 0) raise(SIGKILL);
    if (strcmp(then, "use") == 0) {
        EGLSurface surface = new_surface();
        eglMakeCurrent(the_display(), surface, surface, refused);
    }
    if (strcmp(then, "give-up") != 0) new_context();
    return refused != NULL;
}
