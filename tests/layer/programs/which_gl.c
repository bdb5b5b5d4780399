/* A plugin that tells which library its calls reach. */
#include <EGL/egl.h>
#include <GLES2/gl2.h>
#include <stdio.h>
#include <string.h>

void which_gl(void) {
    const char* text = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
    printf("%s %s\n", strcmp(text, "bundled") == 0 ? "bundled" : "system",
           glGetString(GL_VERSION) ? "bundled" : "system");
}
