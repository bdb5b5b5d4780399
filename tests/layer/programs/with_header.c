/* Uses sharecheck.h. */
#include <stdio.h>

#include "context.h"
#include "layer/include/sharecheck.h"

static void print(const sharecheck_finding* finding, void* data) {
    printf("%s: %s %d %s: %s\n", (const char*)data, finding->rule, finding->severity, finding->call, finding->message);
}

int main(void) {
    printf("active %d\n", sharecheck_is_active());
    sharecheck_set_callback(print, "callback");
    EGLContext context = new_context();
    sharecheck_name_context(context, "<loader>");
    eglDestroyContext(the_display(), context);
    sharecheck_mute_begin();
    glFlush();
    sharecheck_mute_end();
    make_current(context);
    return 0;
}
