// The stand-in's EGL: surfaceless displays with pbuffers. Unlike Mesa it has OpenVG and counts references on request.
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <mutex>
#include <utility>

#include "tests/fake_driver/driver.hpp"

namespace fake_driver {
namespace {

struct Platform {
    const bool counts_references;
    std::atomic<unsigned> references{0};
};
Platform plain{false}, counting{true};
std::mutex initialising;

thread_local EGLint last_error = EGL_SUCCESS;
thread_local Client bound_client = Client::es;

bool succeeds(bool condition, EGLint error) {
    last_error = condition ? EGL_SUCCESS : error;
    return condition;
}

bool is_display(EGLDisplay display) { return succeeds(display == &plain || display == &counting, EGL_BAD_DISPLAY); }

bool is_initialised(EGLDisplay display) {
    return is_display(display) && succeeds(static_cast<Platform*>(display)->references > 0, EGL_NOT_INITIALIZED);
}

template <class T>
T egl_attribute(const T* list, T name, T fallback) {
    for (; list && *list != EGL_NONE; list += 2)
        if (*list == name) return list[1];
    return fallback;
}

EGLint id_of(const Config& config) { return static_cast<EGLint>(&config - configs.data()) + 1; }

EGLint renderable_types(const Config& config) {
    return EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT | EGL_OPENVG_BIT |
           (config.renders_desktop_gl ? EGL_OPENGL_BIT : 0);
}

bool matches(const Config& config, const EGLint* list) {
    const EGLint types = egl_attribute(list, EGL_RENDERABLE_TYPE, 0);
    return egl_attribute(list, EGL_CONFIG_ID, id_of(config)) == id_of(config) &&
           egl_attribute(list, EGL_DEPTH_SIZE, config.depth_bits) == config.depth_bits &&
           (renderable_types(config) & types) == types;
}

}  // namespace

extern "C" {

EGLint eglGetError() { return std::exchange(last_error, EGL_SUCCESS); }

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* name) {
    return reinterpret_cast<__eglMustCastToProperFunctionPointerType>(find_function(name));
}

EGLDisplay eglGetDisplay(EGLNativeDisplayType) { return &plain; }

EGLDisplay eglGetPlatformDisplay(EGLenum, void*, const EGLAttrib* list) {
    return egl_attribute<EGLAttrib>(list, EGL_TRACK_REFERENCES_KHR, EGL_FALSE) ? &counting : &plain;
}

EGLBoolean eglInitialize(EGLDisplay display, EGLint* major, EGLint* minor) {
    if (!is_display(display)) return EGL_FALSE;
    const std::lock_guard guard(initialising);
    auto& platform = *static_cast<Platform*>(display);
    if (platform.counts_references || platform.references == 0) ++platform.references;
    if (major) *major = 1;
    if (minor) *minor = 5;
    return EGL_TRUE;
}

EGLBoolean eglTerminate(EGLDisplay display) {
    if (!is_display(display)) return EGL_FALSE;
    const std::lock_guard guard(initialising);
    auto& platform = *static_cast<Platform*>(display);
    if (platform.references > 0 && --platform.references == 0) destroy_all(display);
    return EGL_TRUE;
}

EGLBoolean eglBindAPI(EGLenum api) {
    if (!succeeds(api >= EGL_OPENGL_ES_API && api <= EGL_OPENGL_API, EGL_BAD_PARAMETER)) return EGL_FALSE;
    bound_client = api == EGL_OPENGL_API ? Client::gl : api == EGL_OPENVG_API ? Client::vg : Client::es;
    return EGL_TRUE;
}

EGLBoolean eglChooseConfig(EGLDisplay display, const EGLint* list, EGLConfig* found, EGLint room, EGLint* count) {
    if (!is_initialised(display)) return EGL_FALSE;
    *count = 0;
    for (const Config& config : configs) {
        if (!matches(config, list) || (found && *count == room)) continue;
        if (found) found[*count] = const_cast<Config*>(&config);
        ++*count;
    }
    return EGL_TRUE;
}

EGLBoolean eglGetConfigs(EGLDisplay display, EGLConfig* found, EGLint room, EGLint* count) {
    return eglChooseConfig(display, nullptr, found, room, count);
}

EGLBoolean eglGetConfigAttrib(EGLDisplay display, EGLConfig handle, EGLint name, EGLint* value) {
    const Config* config = find_config(handle);
    if (!is_initialised(display) || !succeeds(config, EGL_BAD_CONFIG)) return EGL_FALSE;
    switch (name) {
        case EGL_CONFIG_ID: *value = id_of(*config); break;
        case EGL_DEPTH_SIZE: *value = config->depth_bits; break;
        case EGL_RENDERABLE_TYPE: *value = renderable_types(*config); break;
        case EGL_COLOR_BUFFER_TYPE: *value = EGL_RGB_BUFFER; break;
        case EGL_RED_SIZE:
        case EGL_GREEN_SIZE:
        case EGL_BLUE_SIZE:
        case EGL_ALPHA_SIZE:
        case EGL_STENCIL_SIZE: *value = 8; break;
        default: return succeeds(false, EGL_BAD_ATTRIBUTE);
    }
    return EGL_TRUE;
}

EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config, const EGLint*) {
    return is_initialised(display) && succeeds(find_config(config), EGL_BAD_CONFIG) ? create_surface(display) : nullptr;
}

EGLBoolean eglDestroySurface(EGLDisplay display, EGLSurface surface) {
    return is_initialised(display) && succeeds(destroy_surface(display, surface), EGL_BAD_SURFACE);
}

EGLContext eglCreateContext(EGLDisplay display, EGLConfig handle, EGLContext share, const EGLint* list) {
    const Config* config = find_config(handle);
    const bool suits = config && (config->renders_desktop_gl || bound_client != Client::gl);
    if (!is_initialised(display) || !succeeds(suits || !handle, EGL_BAD_CONFIG)) return nullptr;
    const EGLint major = egl_attribute(list, EGL_CONTEXT_MAJOR_VERSION, 1);
    const bool has_profiles = major * 10 + egl_attribute(list, EGL_CONTEXT_MINOR_VERSION, 0) >= 32;
    const EGLint reset = egl_attribute(list, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                                       egl_attribute(list, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT, 0));
    void* context =
        create_context({.display = display,
                        .config = config,
                        .client = bound_client,
                        .major = major,
                        .core = has_profiles && egl_attribute(list, EGL_CONTEXT_OPENGL_PROFILE_MASK, 1) == 1,
                        .lose_on_reset = reset == EGL_LOSE_CONTEXT_ON_RESET},
                       share);
    succeeds(context, EGL_BAD_CONTEXT);
    return context;
}

EGLBoolean eglDestroyContext(EGLDisplay display, EGLContext context) {
    return is_initialised(display) && succeeds(destroy_context(display, context), EGL_BAD_CONTEXT);
}

EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read, EGLContext context) {
    if (!context) {
        if (!is_display(display) || !succeeds(!draw && !read, EGL_BAD_MATCH)) return EGL_FALSE;
        release(bound_client);
        return EGL_TRUE;
    }
    if (!is_initialised(display)) return EGL_FALSE;
    constexpr EGLint errors[] = {EGL_SUCCESS, EGL_BAD_CONTEXT, EGL_BAD_SURFACE, EGL_BAD_ACCESS, EGL_BAD_MATCH};
    const Result result = bind(display, {context, draw, read}, true);
    return succeeds(result == Result::success, errors[static_cast<int>(result)]);
}

EGLBoolean eglReleaseThread() {
    release(Client::gl);
    release(Client::vg);
    return eglBindAPI(EGL_OPENGL_ES_API);
}

EGLContext eglGetCurrentContext() { return binding_of(bound_client).context; }

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
    return is_initialised(display) && succeeds(surface && surface == binding_of(bound_client).draw, EGL_BAD_SURFACE);
}

}  // extern "C"
}  // namespace fake_driver
