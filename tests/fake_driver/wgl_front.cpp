// A second WGL implementation beside the system's, as Qt's opengl32sw.dll is. Programs load it by name.
#include <windows.h>

#include <cstdint>
#include <string_view>

namespace {

thread_local HGLRC current_context;

const char* WINAPI get_string(unsigned name) {
    constexpr unsigned version = 0x1F02;
    return name == version ? "2.1" : "stand-in";
}

unsigned WINAPI get_reset_status() {
    constexpr unsigned guilty = 0x8253;
    return GetEnvironmentVariableW(L"FAKE_DRIVER_RESET", nullptr, 0) ? guilty : 0;
}

void WINAPI take_one_value(unsigned) {}

}  // namespace

// wgl_front.def exports these under the names of WGL.
extern "C" {

HGLRC WINAPI create_context(HDC) {
    // Far from the system's handle values.
    static std::uintptr_t last = 0x7000'0000;
    return reinterpret_cast<HGLRC>(++last);
}

BOOL WINAPI make_current(HDC, HGLRC context) {
    current_context = context;
    return TRUE;
}

HGLRC WINAPI get_current_context() { return current_context; }

int WINAPI get_pixel_format(HDC) { return 0; }

void* WINAPI get_proc_address(const char* text) {
    const std::string_view name = text;
    if (name == "glGetString") return reinterpret_cast<void*>(get_string);
    if (name == "glGetGraphicsResetStatus") return reinterpret_cast<void*>(get_reset_status);
    if (name == "glClear" || name == "glBlendEquation") return reinterpret_cast<void*>(take_one_value);
    return nullptr;
}

}  // extern "C"
