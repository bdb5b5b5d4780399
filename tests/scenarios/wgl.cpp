#include "tests/scenarios/wgl.hpp"

#include <string>

#include "tests/scenarios/attributes.hpp"

namespace scenario {

const Api api = wgl;

namespace {

// Contexts are created for these, one for each format.
HDC creation_dcs[2];

}  // namespace

HWND create_window(UINT style, WNDPROC procedure) {
    const std::wstring name = std::to_wstring(style) + L" " + std::to_wstring(reinterpret_cast<ULONG_PTR>(procedure));
    const WNDCLASSW window_class{.style = style, .lpfnWndProc = procedure, .lpszClassName = name.c_str()};
    RegisterClassW(&window_class);
    HWND window = CreateWindowW(name.c_str(), L"", WS_POPUP, 0, 0, 16, 16, nullptr, nullptr, nullptr, nullptr);
    REQUIRE(window);
    return window;
}

int index_of(Format format) {
    static HDC dc = GetDC(create_window());
    constexpr DWORD wanted = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER;
    PIXELFORMATDESCRIPTOR each{};
    for (int index = 1; DescribePixelFormat(dc, index, sizeof each, &each); ++index)
        if ((each.dwFlags & wanted) == wanted && each.iPixelType == PFD_TYPE_RGBA && each.cRedBits == 8 &&
            each.cDepthBits == (format == Format::usual ? 24 : 16))
            return index;
    REQUIRE(!"a pixel format");
    return 0;
}

bool set_format(HDC dc, Format format) {
    PIXELFORMATDESCRIPTOR descriptor{};
    DescribePixelFormat(dc, index_of(format), sizeof descriptor, &descriptor);
    return SetPixelFormat(dc, index_of(format), &descriptor);
}

HDC create_memory_dc() {
    HDC dc = CreateCompatibleDC(nullptr);
    const BITMAPINFO bitmap{.bmiHeader = {sizeof bitmap.bmiHeader, 8, 8, 1, 32}};
    SelectObject(dc, CreateDIBSection(dc, &bitmap, DIB_RGB_COLORS, nullptr, nullptr, 0));
    const PIXELFORMATDESCRIPTOR wanted{
        .nSize = sizeof wanted, .nVersion = 1, .dwFlags = PFD_DRAW_TO_BITMAP | PFD_SUPPORT_OPENGL, .cColorBits = 32};
    REQUIRE(SetPixelFormat(dc, ChoosePixelFormat(dc, &wanted), &wanted));
    return dc;
}

HDC software_dc() {
    HDC dc = GetDC(create_window());
    PIXELFORMATDESCRIPTOR each{};
    int index = 1;
    while (DescribePixelFormat(dc, index, sizeof each, &each) && !(each.dwFlags & PFD_GENERIC_FORMAT)) ++index;
    REQUIRE(SetPixelFormat(dc, index, &each));
    return dc;
}

void open() {
    for (const Format format : {Format::usual, Format::other})
        creation_dcs[static_cast<int>(format)] = dc_of(create_surface(format));
}

Surface create_surface(Format format) {
    HDC dc = GetDC(create_window());
    REQUIRE(set_format(dc, format));
    return reinterpret_cast<Surface>(dc);
}

void destroy_surface(Surface surface) { DestroyWindow(WindowFromDC(dc_of(surface))); }

// The usual start of a WGL program, on a thread of its own so that the caller's thread stays as it is.
void* find_wgl_function(const char* name) {
    if (wglGetCurrentContext()) return find_function(name);
    void* found = nullptr;
    std::thread([&] {
        HGLRC dummy = wglCreateContext(creation_dcs[0]);
        REQUIRE(wglMakeCurrent(creation_dcs[0], dummy));
        found = find_function(name);
        release();
        wglDeleteContext(dummy);
    }).join();
    return found;
}

Context create_context(const Request& request) {
    HDC dc = creation_dcs[static_cast<int>(request.format)];
    const std::vector<int> list = arb_attributes(request);
    if (list.empty() && !request.share) return wglCreateContext(dc);
    static const auto create = WGL(wglCreateContextAttribsARB, WGLCREATECONTEXTATTRIBSARB);
    return create(dc, handle_of(request.share), list.empty() ? nullptr : list.data());
}

bool bind(Context context, Surface surface) { return wglMakeCurrent(dc_of(surface), handle_of(context)); }
bool release() { return !wglGetCurrentContext() || wglMakeCurrent(nullptr, nullptr); }
void destroy_context(Context context) { wglDeleteContext(handle_of(context)); }
void swap(Surface surface) { SwapBuffers(dc_of(surface)); }

void* find_function(const char* name) {
    void* exported = reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(L"opengl32.dll"), name));
    return exported ? exported : reinterpret_cast<void*>(wglGetProcAddress(name));
}

}  // namespace scenario
