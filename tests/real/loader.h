// What the toolkit programs do: upload a texture on one thread, and draw it on another. The includer has GL's types.
// With the argument "careless", nothing orders the two.
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef GL
#define GL(name) ((__typeof__(&(name)))FIND_FUNCTION(#name))
#endif

static int careless;
static GLuint texture;
static GLsync uploaded;

static void require(int condition, const char* what) {
    if (condition) return;
    fprintf(stderr, "could not %s\n", what);
    exit(3);
}

static void read_arguments(int count, char** arguments) { careless = count > 1 && !strcmp(arguments[1], "careless"); }

static void upload(void) {
    static const GLubyte orange[] = {255, 128, 0, 255};
    GL(glGenTextures)(1, &texture);
    GL(glBindTexture)(GL_TEXTURE_2D, texture);
    GL(glTexImage2D)(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, orange);
    if (careless) return;
    uploaded = GL(glFenceSync)(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    GL(glFlush)();
}

static void draw(void) {
    GLubyte pixel[4] = {0};
    if (!careless) GL(glWaitSync)(uploaded, 0, GL_TIMEOUT_IGNORED);
    GL(glBindTexture)(GL_TEXTURE_2D, texture);
    GL(glEnable)(GL_TEXTURE_2D);
    GL(glRectf)(-1, -1, 1, 1);
    GL(glReadPixels)(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    printf("pixel %d %d %d, error %u\n", pixel[0], pixel[1], pixel[2], GL(glGetError)());
}
