/* A WGL context on a window that is never shown. */
#include <windows.h>

#include "probe.h"

/* windows.h declares the functions themselves, which would have to be linked. */
static __typeof__(&wglCreateContext) create_wgl_context;
static __typeof__(&wglMakeCurrent) make_wgl_current;
static __typeof__(&wglDeleteContext) delete_wgl_context;

static void* opengl32;
static HWND wgl_window;
static HDC wgl_dc;
static HGLRC wgl_context;

static bool windows_refuses(const char* call) { return lack("%s fails with error %lu", call, GetLastError()); }

static Function find_wgl_gl(const char* name) { return find_export(opengl32, name); }

static bool open_wgl(const char* way) {
    (void)way;
    opengl32 = open_library("opengl32.dll");
    if (!opengl32) return false;
    create_wgl_context = (__typeof__(create_wgl_context))find_wgl_gl("wglCreateContext");
    make_wgl_current = (__typeof__(make_wgl_current))find_wgl_gl("wglMakeCurrent");
    delete_wgl_context = (__typeof__(delete_wgl_context))find_wgl_gl("wglDeleteContext");
    if (!create_wgl_context || !make_wgl_current || !delete_wgl_context) return lack("opengl32.dll lacks WGL");

    const WNDCLASSW window_class = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcW, .lpszClassName = L"probe"};
    const PIXELFORMATDESCRIPTOR format = {
        .nSize = sizeof format, .nVersion = 1, .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL, .cColorBits = 24};
    RegisterClassW(&window_class);
    wgl_window = CreateWindowW(L"probe", L"", WS_POPUP, 0, 0, 16, 16, NULL, NULL, NULL, NULL);
    if (!wgl_window) return windows_refuses("CreateWindow");
    wgl_dc = GetDC(wgl_window);
    const int number = ChoosePixelFormat(wgl_dc, &format);
    if (number == 0) return windows_refuses("ChoosePixelFormat");
    if (!SetPixelFormat(wgl_dc, number, &format)) return windows_refuses("SetPixelFormat");
    wgl_context = create_wgl_context(wgl_dc);
    return wgl_context || windows_refuses("wglCreateContext");
}

static OWN_FRAME bool bind_wgl(const char* site, const Frame* caller) {
    const __typeof__(make_wgl_current) wglMakeCurrent = make_wgl_current;
    return CITED(site, caller, wglMakeCurrent, wgl_dc, wgl_context);
}

static void release_wgl(void) { make_wgl_current(NULL, NULL); }

static void close_wgl(void) {
    delete_wgl_context(wgl_context);
    ReleaseDC(wgl_window, wgl_dc);
    DestroyWindow(wgl_window);
}

const Api wgl_api = {"wgl", open_wgl, find_wgl_gl, bind_wgl, release_wgl, close_wgl};
