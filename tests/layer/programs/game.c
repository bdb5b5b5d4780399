/* A correct program with one context and one texture, for an overlay to draw over. */
#include <stdio.h>

#include "context.h"

int main(void) {
    static const unsigned char pixel[4];
    EGLContext context = new_context();
    EGLSurface surface = new_surface();
    if (!eglMakeCurrent(the_display(), surface, surface, context)) return 3;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    for (int frame = 0; frame < 5; ++frame) {
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        eglSwapBuffers(the_display(), surface);
    }
    printf("texture alive %d\n", glIsTexture(texture));
    return 0;
}
