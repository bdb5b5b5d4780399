/* A loader thread fills a texture, and the main thread reads it. Usage: upload finished|unflushed
   The loader's context stays current, because releasing it would flush. Nothing is drawn, because Wine flushes a
   window as it sees fit. */
#include <string.h>

#include "tests/windows/programs/context.h"

static HDC loader_dc;
static HGLRC loader_context;
static HANDLE uploaded, used;
static GLuint texture;
static int finishes;

static DWORD WINAPI load(void* unused) {
    const GLubyte texel[4] = {1, 2, 3, 4};
    (void)unused;
    wglMakeCurrent(loader_dc, loader_context);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    if (finishes) glFinish();
    SignalObjectAndWait(uploaded, used, INFINITE, FALSE);
    wglMakeCurrent(NULL, NULL);
    return 0;
}

int main(int argc, char** argv) {
    GLubyte texel[4] = {0};
    HDC dc = formatted_dc();
    HGLRC context = wglCreateContext(dc);
    finishes = argc > 1 && strcmp(argv[1], "finished") == 0;
    loader_dc = formatted_dc();
    loader_context = wglCreateContext(loader_dc);
    if (!wglShareLists(context, loader_context) || !wglMakeCurrent(dc, context)) return 3;
    uploaded = CreateEventW(NULL, FALSE, FALSE, NULL);
    used = CreateEventW(NULL, FALSE, FALSE, NULL);
    HANDLE loader = CreateThread(NULL, 0, load, NULL, 0, NULL);
    WaitForSingleObject(uploaded, INFINITE);
    glBindTexture(GL_TEXTURE_2D, texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    SignalObjectAndWait(used, loader, INFINITE, FALSE);
    wglMakeCurrent(NULL, NULL);
    wglDeleteContext(loader_context);
    wglDeleteContext(context);
    puts("done");
    return 0;
}
