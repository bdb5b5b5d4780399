// EGL's own rules on displays, and on creating and sharing contexts.
#include <vector>

#include "tests/scenarios/egl.hpp"

namespace scenario {
namespace {

EGLContext create_with(EGLenum client, std::vector<EGLint> list, EGLConfig config = config_for(Format::usual),
                       EGLContext share = nullptr) {
    list.push_back(EGL_NONE);
    REQUIRE(eglBindAPI(client));
    return eglCreateContext(display, config, share, list.data());
}

// The stand-in's configs that Mesa has no match for.
constexpr EGLint without_desktop_gl = 3, of_second_renderer = 4;

}  // namespace

FIRES(share_es_with_desktop, "share-api-mismatch", "error") {
    create_context({.share = create_context(), .profile = es});
}

FIRES(worker_forgets_bind_api, "share-api-mismatch", "error") {
    Context first = create_context();
    Worker()([&] { eglCreateContext(display, config_for(Format::usual), first, nullptr); });
}

SILENT(worker_binds_api, "share-api-mismatch", .profiles = all_profiles) {
    Context first = create_context();
    Worker()([&] { REQUIRE(create_context({.share = first})); });
}

SILENT(release_thread_resets_api, "share-api-mismatch") {
    Context first = create_context({.profile = es});
    REQUIRE(eglBindAPI(EGL_OPENGL_API) && eglReleaseThread());
    const EGLint version[] = {EGL_CONTEXT_CLIENT_VERSION, 2, EGL_NONE};
    REQUIRE(eglCreateContext(display, config_for(Format::usual), first, version));
}

FIRES(share_across_displays, "share-display-mismatch", "error") {
    Context first = create_context();
    open_on_x11();
    create_context({.share = first});
}

SILENT(share_after_getting_display_again, "share-display-mismatch") {
    Context first = create_context();
    open();
    REQUIRE(create_context({.share = first}));
}

FIRES(share_with_other_renderer, "share-implementation-mismatch", "warning", .live_only = needs_renderer,
      .fake_driver = true) {
    Context first = create_context();
    Context second = create_with(EGL_OPENGL_API, {}, config_with_id(of_second_renderer), first);
    REQUIRE(bind(first, 0) && bind(second, 0));
}

FIRES(share_es_1_with_es_3, "share-version-mismatch", "note", .live_only = needs_version) {
    const Surface surface = create_surface();
    Context first = create_context({.profile = es});
    Context second = create_context({.share = first, .profile = es, .major = 1, .minor = 1});
    skip_unless(second || create_context({.profile = es, .major = 1, .minor = 1}), "this driver has no OpenGL ES 1");
    REQUIRE(bind(first, surface) && bind(second, surface));
}

FIRES(share_from_second_thread, "share-across-threads", "note") {
    Context first = create_context();
    Worker()([&] { REQUIRE(create_context({.share = first})); });
}

SILENT(share_on_one_thread_for_another, "share-across-threads") {
    Context second = create_context({.share = create_context()});
    Worker()([&] { REQUIRE(bind(second, 0) && release()); });
}

FIRES(create_with_config_of_other_display, "create-invalid-target", "error", .live_only = needs_config) {
    EGLConfig config = config_for(Format::usual);
    open_on_x11();
    REQUIRE(!create_with(EGL_OPENGL_API, {}, config));
}

SILENT(context_without_config, "create-invalid-target") {
    Context context = create_with(EGL_OPENGL_API, {}, EGL_NO_CONFIG_KHR, create_context());
    REQUIRE(bind(context, create_surface()) && bind(context, create_surface(Format::other)));
}

FIRES(two_profiles, "create-bad-profile", "error") {
    REQUIRE(!create_with(EGL_OPENGL_API, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 2,
                                          EGL_CONTEXT_OPENGL_PROFILE_MASK, 3}));
}

SILENT(two_profiles_before_3_2, "create-bad-profile") {
    REQUIRE(create_with(EGL_OPENGL_API, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK, 3}));
}

FIRES(config_attribute_for_context, "create-bad-attribute", "error") {
    REQUIRE(!create_with(EGL_OPENGL_API, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_DEPTH_SIZE, 24}));
}

FIRES(profile_for_es, "create-bad-attribute", "error") {
    REQUIRE(!create_with(EGL_OPENGL_ES_API, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_OPENGL_PROFILE_MASK, 1}));
}

SILENT(debug_flag_for_es, "create-bad-attribute") {
    REQUIRE(create_with(EGL_OPENGL_ES_API,
                        {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR}));
}

SILENT(attribute_that_only_driver_knows, "create-bad-attribute", .fake_driver = true) {
    REQUIRE(create_with(EGL_OPENGL_API, {0x3FFE, 1}));
}

FIRES(desktop_context_from_es_config, "create-config-api-mismatch", "error", .live_only = needs_config,
      .fake_driver = true) {
    REQUIRE(!create_with(EGL_OPENGL_API, {}, config_with_id(without_desktop_gl)));
}

SILENT(es_context_from_es_config, "create-config-api-mismatch", .fake_driver = true) {
    REQUIRE(create_with(EGL_OPENGL_ES_API, {EGL_CONTEXT_MAJOR_VERSION, 3}, config_with_id(without_desktop_gl)));
}

FIRES(desktop_context_on_es_surface, "bind-format-mismatch", "error", .live_only = needs_config, .fake_driver = true) {
    EGLSurface surface = eglCreatePbufferSurface(display, config_with_id(without_desktop_gl), nullptr);
    eglMakeCurrent(display, surface, surface, create_context());
}

FIRES(driver_lacks_protected_content, "context-call-failed", "note") {
    REQUIRE(!create_with(EGL_OPENGL_API, {EGL_PROTECTED_CONTENT_EXT, EGL_TRUE}));
}

FIRES(create_after_terminate, "display-unusable", "error") {
    EGLConfig config = config_for(Format::usual);
    eglTerminate(display);
    REQUIRE(!create_with(EGL_OPENGL_API, {}, config));
}

FIRES(one_terminate_undoes_two_initialisations, "display-unusable", "error") {
    Context context = create_context();
    REQUIRE(eglInitialize(display, nullptr, nullptr) && eglTerminate(display));
    REQUIRE(!bind(context, 0));
}

SILENT(display_counts_references, "display-unusable", .fake_driver = true) {
    const EGLAttrib counted[] = {EGL_TRACK_REFERENCES_KHR, EGL_TRUE, EGL_NONE};
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, counted);
    REQUIRE(eglInitialize(display, nullptr, nullptr) && eglInitialize(display, nullptr, nullptr));
    Context context = create_context();
    REQUIRE(eglTerminate(display) && bind(context, 0));
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(release_with_no_display, "display-unusable", "error") {
    REQUIRE(bind(create_context(), create_surface()));
    REQUIRE(!eglMakeCurrent(EGL_NO_DISPLAY, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT));
    glClear(GL_COLOR_BUFFER_BIT);
}

FIRES(swap_interval_with_no_display, "display-unusable", "error") {
    REQUIRE(bind(create_context(), create_surface()));
    REQUIRE(!eglSwapInterval(EGL_NO_DISPLAY, 1));
}

SILENT(terminate_twice_then_release, "display-unusable") {
    REQUIRE(bind(create_context(), create_surface()));
    glClear(GL_COLOR_BUFFER_BIT);
    REQUIRE(eglTerminate(display) && eglTerminate(display) && release() && eglReleaseThread());
}

SILENT(terminate_before_initialise, "display-unusable") {
    REQUIRE(eglTerminate(eglGetPlatformDisplay(EGL_PLATFORM_X11_KHR, nullptr, nullptr)));
    REQUIRE(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS));
}

FIRES(initialising_again_revives_no_context, "context-invalid", "error") {
    Context context = create_context();
    REQUIRE(eglTerminate(display) && eglInitialize(display, nullptr, nullptr));
    REQUIRE(!bind(context, 0));
}

FIRES(draw_after_terminate, "use-after-deferred-destroy", "error") {
    REQUIRE(bind(create_context(), create_surface()) && eglTerminate(display));
    glColor3f(0, 0, 0);
}

SILENT(terminate_frees_contexts, "context-leak") { REQUIRE(create_context() && eglTerminate(display)); }

}  // namespace scenario
