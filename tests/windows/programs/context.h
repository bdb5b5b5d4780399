/* What the Windows test programs share: a DC with a pixel format, and one mistake. */
#pragma once

#include <windows.h>
/* After windows.h, which it needs. */
#include <GL/gl.h>
#include <stdio.h>

static inline HDC formatted_dc(void) {
    const WNDCLASSW window_class = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcW, .lpszClassName = L"test"};
    const PIXELFORMATDESCRIPTOR format = {
        .nSize = sizeof format, .nVersion = 1, .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL};
    RegisterClassW(&window_class);
    HDC dc = GetDC(CreateWindowW(L"test", L"", WS_POPUP, 0, 0, 16, 16, NULL, NULL, NULL, NULL));
    SetPixelFormat(dc, ChoosePixelFormat(dc, &format), &format);
    return dc;
}

/* Prints what the program can see of each call, so that a run under the layer can be compared with a bare one. */
static inline void call_after_release(void) {
    HDC dc = formatted_dc();
    HGLRC context = wglCreateContext(dc);
    GLfloat colour[4] = {0};
    SetLastError(1234);
    BOOL done = wglMakeCurrent(dc, context);
    printf("bind %d, error %lu\n", done, GetLastError());
    /* Twice, because MinGW's delay-load thunk loses xmm0 on a function's first call. */
    glClearColor(0, 0, 0, 0);
    glClearColor(0.25F, 0.5F, 0.75F, 1);
    glGetFloatv(GL_COLOR_CLEAR_VALUE, colour);
    printf("colour %g %g %g %g, GL error %u\n", colour[0], colour[1], colour[2], colour[3], glGetError());
    wglMakeCurrent(NULL, NULL);
    done = wglMakeCurrent(NULL, NULL);
    printf("second release %d, error %lu\n", done, GetLastError());
    SetLastError(5678);
    glClearColor(0, 0, 0, 0);
    printf("call without context, error %lu\n", GetLastError());
    wglDeleteContext(context);
    fflush(stdout);
}
