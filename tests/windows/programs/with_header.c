/* Uses sharecheck.h, which must do nothing when the layer is absent. */
#include <string.h>

#include "layer/include/sharecheck.h"
#include "tests/windows/programs/context.h"

static void on_finding(const sharecheck_finding* finding, void* called) {
    printf("%s: %.*s\n", finding->rule, (int)(strstr(finding->message, " is ") - finding->message), finding->message);
    *(int*)called = 1;
}

int main(void) {
    int called = 0;
    HDC dc = formatted_dc();
    HGLRC context = wglCreateContext(dc);
    sharecheck_set_callback(on_finding, &called);
    sharecheck_name_context(context, "loader");
    sharecheck_mute_begin();
    glFlush();
    sharecheck_mute_end();
    wglMakeCurrent(dc, context);
    wglDeleteContext(context);
    if (!called) puts("no callback");
    return 0;
}
