/* Goes on drawing after it has released its context. The arguments are steps, taken in their order. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "context.h"

static void draw(void) {
    glClear(GL_COLOR_BUFFER_BIT); /* first */
    glViewport(0, 0, 1, 1);       /* second */
    glFlush();
}

static void set_state(void) {
    glEnable(GL_BLEND);
    glDisable(GL_DITHER);
    glDepthMask(GL_TRUE);
    glDepthFunc(GL_LESS);
    glCullFace(GL_BACK);
    glFrontFace(GL_CW);
    glLineWidth(1);
    glClearStencil(0);
    glStencilMask(1);
    glScissor(0, 0, 1, 1);
}

static void walk_tree(int depth) {
    glFinish();
    if (depth > 0) walk_tree(depth - 1);
}

int main(int count, char** steps) {
    EGLContext context = new_context();
    for (int index = 1; index < count; ++index) {
        const char* step = steps[index];
        if (strcmp(step, "bind") == 0) make_current(context);
        if (strcmp(step, "release") == 0) make_current(EGL_NO_CONTEXT);
        if (strcmp(step, "draw") == 0) draw();
        if (strcmp(step, "state") == 0) set_state();
        if (strcmp(step, "tree") == 0) walk_tree(4);
        if (strcmp(step, "wait") == 0) getchar();
        if (strcmp(step, "die") == 0) raise(SIGKILL);
    }
    return 0;
}
