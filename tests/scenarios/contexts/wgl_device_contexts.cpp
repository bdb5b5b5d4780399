// Windows, their DCs and their pixel formats.
#include "tests/scenarios/wgl.hpp"

namespace scenario {
namespace {

struct Window {
    explicit Window(UINT style, WNDPROC procedure = DefWindowProcW) : handle(create_window(style, procedure)) {
        REQUIRE(set_format(dc));
    }
    void free_dc() const { ReleaseDC(handle, dc); }

    HWND handle;
    HDC dc = GetDC(handle);
};

void release_dc_while_current(UINT style) {
    const Window window(style);
    REQUIRE(wglMakeCurrent(window.dc, wglCreateContext(window.dc)));
    window.free_dc();
    glClear(GL_COLOR_BUFFER_BIT);
    SwapBuffers(window.dc);
    release();
}

void end_paint_while_current(UINT style) {
    const Window window(style);
    PAINTSTRUCT paint;
    HDC dc = BeginPaint(window.handle, &paint);
    REQUIRE(wglMakeCurrent(dc, wglCreateContext(dc)));
    EndPaint(window.handle, &paint);
    release();
}

// Makes the DC one that a context has used.
void use(HDC dc) {
    HGLRC context = wglCreateContext(dc);
    REQUIRE(context && wglDeleteContext(context));
}

LRESULT CALLBACK clean_up_on_destroy(HWND window, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_DESTROY) {
        HGLRC context = wglGetCurrentContext();
        REQUIRE(release() && wglDeleteContext(context));
    }
    return DefWindowProcW(window, message, first, second);
}

}  // namespace

FIRES(set_second_pixel_format, "pixel-format-changed", "error") {
    REQUIRE(!set_format(dc_of(create_surface()), Format::other));
}

SILENT(set_same_pixel_format_again, "pixel-format-changed") { REQUIRE(set_format(dc_of(create_surface()))); }

FIRES(release_common_dc_while_current, "dc-released-while-current", "error") { release_dc_while_current(0); }
SILENT(release_own_dc_while_current, "dc-released-while-current") { release_dc_while_current(CS_OWNDC); }
SILENT(release_class_dc_while_current, "dc-released-while-current") { release_dc_while_current(CS_CLASSDC); }

FIRES(end_paint_on_common_dc_while_current, "dc-released-while-current", "error") { end_paint_while_current(0); }
SILENT(end_paint_on_own_dc_while_current, "dc-released-while-current") { end_paint_while_current(CS_OWNDC); }

SILENT(paint_beside_the_current_dc, "dc-released-while-current") {
    const Window window(0);
    REQUIRE(wglMakeCurrent(window.dc, wglCreateContext(window.dc)));
    PAINTSTRUCT paint;
    REQUIRE(BeginPaint(window.handle, &paint) && EndPaint(window.handle, &paint));
    REQUIRE(SwapBuffers(window.dc) && release());
    window.free_dc();
}

FIRES(delete_common_dc_while_current, "dc-released-while-current", "error") {
    const Window window(0);
    REQUIRE(wglMakeCurrent(window.dc, wglCreateContext(window.dc)) && DeleteDC(window.dc));
    release();
}

FIRES(release_cached_dc_of_own_dc_window, "dc-released-while-current", "error") {
    const Window window(CS_OWNDC);
    HDC dc = GetDCEx(window.handle, nullptr, DCX_CACHE);
    REQUIRE(dc != window.dc && wglMakeCurrent(dc, wglCreateContext(dc)));
    ReleaseDC(window.handle, dc);
    release();
}

SILENT(release_dc_after_window_closed_itself, "dc-leak") {
    const Window window(0);
    use(window.dc);
    SendMessageW(window.handle, WM_CLOSE, 0, 0);
    window.free_dc();
}

SILENT(bind_to_fresh_dc_each_frame, "surface-invalid") {
    const Window window(0);
    HGLRC context = wglCreateContext(window.dc);
    window.free_dc();
    for (int frame = 0; frame < 3; ++frame) {
        HDC dc = GetDC(window.handle);
        REQUIRE(wglMakeCurrent(dc, context) && SwapBuffers(dc) && release());
        ReleaseDC(window.handle, dc);
    }
}

FIRES(bind_to_released_dc, "surface-invalid", "error") {
    const Window window(0);
    HGLRC context = wglCreateContext(window.dc);
    window.free_dc();
    REQUIRE(!wglMakeCurrent(window.dc, context));
}

FIRES(bind_after_window_is_destroyed, "native-window-gone", "error") {
    const Window window(CS_OWNDC);
    HGLRC context = wglCreateContext(window.dc);
    DestroyWindow(window.handle);
    REQUIRE(!wglMakeCurrent(window.dc, context));
}

SILENT(clean_up_after_window_is_destroyed, "native-window-gone") {
    const Window window(CS_OWNDC);
    HGLRC context = wglCreateContext(window.dc);
    REQUIRE(wglMakeCurrent(window.dc, context) && DestroyWindow(window.handle));
    REQUIRE(release() && wglDeleteContext(context));
}

// context-leak would show if the calls from inside DestroyWindow were taken for the system's.
SILENT(clean_up_in_window_procedure, "context-leak") {
    const Window window(CS_OWNDC, clean_up_on_destroy);
    REQUIRE(wglMakeCurrent(window.dc, wglCreateContext(window.dc)) && DestroyWindow(window.handle));
}

FIRES(common_dc_never_released, "dc-leak", "note") { use(Window(0).dc); }

SILENT(common_dc_released_after_its_context, "dc-leak") {
    const Window window(0);
    use(window.dc);
    window.free_dc();
}

FIRES(release_dc_on_other_thread, "dc-release-misuse", "warning") {
    const Window window(0);
    use(window.dc);
    Worker()([&] { window.free_dc(); });
}

FIRES(release_created_dc, "dc-release-misuse", "warning") {
    HDC dc = create_memory_dc();
    use(dc);
    ReleaseDC(nullptr, dc);
}

SILENT(release_own_dc_on_other_thread, "dc-release-misuse") {
    const Window window(CS_OWNDC);
    use(window.dc);
    Worker()([&] { window.free_dc(); });
}

}  // namespace scenario
