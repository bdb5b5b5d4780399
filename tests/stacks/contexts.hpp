// Two sharing contexts on the calling thread, on surfaceless EGL or on WGL.
#pragma once

#ifdef _WIN32
#include <windows.h>
#else
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif
// After windows.h, which it needs.
#include <GL/gl.h>

#ifdef _WIN32
class Contexts {
public:
    Contexts() {
        const WNDCLASSW window_class = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcW, .lpszClassName = L"test"};
        const PIXELFORMATDESCRIPTOR format = {
            .nSize = sizeof format, .nVersion = 1, .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL};
        RegisterClassW(&window_class);
        dc_ = GetDC(CreateWindowW(L"test", L"", WS_POPUP, 0, 0, 16, 16, nullptr, nullptr, nullptr, nullptr));
        SetPixelFormat(dc_, ChoosePixelFormat(dc_, &format), &format);
        for (HGLRC& context : contexts_) context = wglCreateContext(dc_);
        wglShareLists(contexts_[0], contexts_[1]);
    }
    void use(int index) const { wglMakeCurrent(dc_, contexts_[index]); }
    static void release() { wglMakeCurrent(nullptr, nullptr); }

private:
    HDC dc_;
    HGLRC contexts_[2];
};
#else
class Contexts {
public:
    Contexts() {
        const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
        const EGLint size[] = {EGL_WIDTH, 16, EGL_HEIGHT, 16, EGL_NONE};
        EGLConfig config = nullptr;
        EGLint found = 0;
        eglInitialize(display_, nullptr, nullptr);
        eglBindAPI(EGL_OPENGL_API);
        eglChooseConfig(display_, wanted, &config, 1, &found);
        contexts_[0] = eglCreateContext(display_, config, nullptr, nullptr);
        contexts_[1] = eglCreateContext(display_, config, contexts_[0], nullptr);
        for (EGLSurface& surface : surfaces_) surface = eglCreatePbufferSurface(display_, config, size);
    }
    void use(int index) const { eglMakeCurrent(display_, surfaces_[index], surfaces_[index], contexts_[index]); }
    void release() const { eglMakeCurrent(display_, nullptr, nullptr, nullptr); }

private:
    EGLDisplay display_ = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    EGLContext contexts_[2];
    EGLSurface surfaces_[2];
};
#endif
