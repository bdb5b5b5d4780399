// Creating, binding and deleting WGL contexts.
#include "tests/scenarios/wgl.hpp"

namespace scenario {
namespace {

HGLRC create_with(std::initializer_list<int> attributes) {
    return WGL(wglCreateContextAttribsARB, WGLCREATECONTEXTATTRIBSARB)(dc_of(create_surface()), nullptr,
                                                                       std::data(attributes));
}

HGLRC create_with_profile(int minor, int mask) {
    return create_with({WGL_CONTEXT_MAJOR_VERSION_ARB, 3, WGL_CONTEXT_MINOR_VERSION_ARB, minor,
                        WGL_CONTEXT_PROFILE_MASK_ARB, mask, 0});
}

struct Pbuffer {
    HPBUFFERARB handle =
        WGL(wglCreatePbufferARB, WGLCREATEPBUFFERARB)(dc_of(create_surface()), index_of(Format::usual), 8, 8, nullptr);
    HDC dc = WGL(wglGetPbufferDCARB, WGLGETPBUFFERDCARB)(handle);

    void destroy() const { WGL(wglDestroyPbufferARB, WGLDESTROYPBUFFERARB)(handle); }
};

}  // namespace

FIRES(create_for_null_dc, "create-invalid-target", "error") { REQUIRE(!wglCreateContext(nullptr)); }

SILENT(create_layer_context, "create-invalid-target") {
    const Surface surface = create_surface();
    REQUIRE(bind(wglCreateLayerContext(dc_of(surface), 0), surface));
}

FIRES(create_before_pixel_format, "create-no-pixel-format", "error") {
    REQUIRE(!wglCreateContext(GetDC(create_window())));
}

SILENT(create_for_fresh_dc_of_window, "create-no-pixel-format") {
    HWND window = create_window(0);
    HDC first = GetDC(window), second = GetDC(window);
    REQUIRE(first != second && set_format(first));
    ReleaseDC(window, first);
    HGLRC context = wglCreateContext(second);
    REQUIRE(wglMakeCurrent(second, context) && release());
    ReleaseDC(window, second);
}

FIRES(create_for_metafile, "create-unsuitable-dc", "error") { REQUIRE(!wglCreateContext(CreateMetaFileW(nullptr))); }

SILENT(create_for_memory_dc, "create-unsuitable-dc") {
    HDC dc = create_memory_dc();
    HGLRC context = wglCreateContext(dc);
    REQUIRE(context && wglDeleteContext(context) && DeleteDC(dc));
}

FIRES(create_with_two_profiles, "create-bad-profile", "error") { create_with_profile(2, 3); }
SILENT(profile_is_ignored_before_3_2, "create-bad-profile") { REQUIRE(create_with_profile(0, 1)); }

FIRES(create_with_undefined_reset_strategy, "create-bad-attribute", "error") {
    create_with({WGL_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, 1, 0});
}

SILENT(last_of_two_attributes_wins, "create-bad-attribute") {
    REQUIRE(create_with({WGL_CONTEXT_MAJOR_VERSION_ARB, 9, WGL_CONTEXT_MAJOR_VERSION_ARB, 3, 0}));
}

FIRES(bind_to_software_dc, "bind-device-mismatch", "error") {
    wglMakeCurrent(software_dc(), handle_of(create_context()));
}

SILENT(bind_to_pbuffer, "bind-device-mismatch") { REQUIRE(wglMakeCurrent(Pbuffer().dc, handle_of(create_context()))); }

SILENT(read_from_dc_of_other_format, "bind-format-mismatch") {
    WGL(wglMakeContextCurrentARB, WGLMAKECONTEXTCURRENTARB)
    (dc_of(create_surface()), dc_of(create_surface(Format::other)), handle_of(create_context()));
}

FIRES(bind_with_no_dc, "bind-surfaceless-unsupported", "warning") {
    wglMakeCurrent(nullptr, handle_of(create_context({.major = 3, .minor = 3})));
}

SILENT(release_ignores_its_dc, "bind-surfaceless-unsupported") {
    const Surface surface = create_surface();
    wglMakeCurrent(nullptr, nullptr);
    REQUIRE(bind(create_context(), surface) && wglMakeCurrent(dc_of(surface), nullptr));
}

FIRES(draw_to_destroyed_pbuffer, "render-to-destroyed-surface", "warning") {
    const Pbuffer pbuffer;
    REQUIRE(wglMakeCurrent(pbuffer.dc, handle_of(create_context())));
    pbuffer.destroy();
    glClear(GL_COLOR_BUFFER_BIT);
}

SILENT(release_after_pbuffer_is_destroyed, "render-to-destroyed-surface") {
    const Pbuffer pbuffer;
    REQUIRE(wglMakeCurrent(pbuffer.dc, handle_of(create_context())));
    glClear(GL_COLOR_BUFFER_BIT);
    pbuffer.destroy();
    release();
}

FIRES(delete_context_of_other_thread, "destroy-current-elsewhere", "error") {
    Context context = create_context();
    const Surface surface = create_surface();
    Worker loader;
    loader([&] { REQUIRE(bind(context, surface)); });
    REQUIRE(!wglDeleteContext(handle_of(context)) && GetLastError() == ERROR_BUSY);
    loader([] {
        glClear(GL_COLOR_BUFFER_BIT);
        release();
    });
}

SILENT(delete_context_that_other_thread_released, "destroy-current-elsewhere") {
    Context context = create_context();
    const Surface surface = create_surface();
    Worker loader;
    loader([&] { REQUIRE(bind(context, surface) && release()); });
    REQUIRE(wglDeleteContext(handle_of(context)));
}

FIRES(delete_own_current, "destroy-while-current", "note") {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    destroy_context(context);
}

FIRES(call_after_deleting_own_current, "call-without-context", "error", .also = "note:destroy-while-current") {
    Context context = create_context();
    REQUIRE(bind(context, create_surface()));
    destroy_context(context);
    glClear(GL_COLOR_BUFFER_BIT);
}

SILENT(delete_while_another_is_current, "destroy-while-current") {
    REQUIRE(bind(create_context(), create_surface()));
    destroy_context(create_context());
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(fetch_pointer_without_context, "helper-without-context", "warning") {
    REQUIRE(!wglGetProcAddress("glGenBuffers"));
}

FIRES(load_font_without_context, "helper-without-context", "warning") {
    wglUseFontBitmapsA(dc_of(create_surface()), 32, 96, 1000);
}

SILENT(dummy_context_bootstrap, "helper-without-context") {
    const Surface dummy_surface = create_surface(Format::other), surface = create_surface();
    Context dummy = wglCreateContext(dc_of(dummy_surface));
    REQUIRE(bind(dummy, dummy_surface) && !wglGetProcAddress("glClear"));
    const auto create = WGL(wglCreateContextAttribsARB, WGLCREATECONTEXTATTRIBSARB);
    const auto set_equation = GL(glBlendEquation);
    release();
    destroy_context(dummy);
    destroy_surface(dummy_surface);
    REQUIRE(bind(create(dc_of(surface), nullptr, nullptr), surface));
    set_equation(GL_FUNC_ADD);
}

}  // namespace scenario
