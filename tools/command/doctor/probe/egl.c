/* An OpenGL ES 2 context from EGL, with no window. */
#include <stdlib.h>
#include <string.h>

#include "probe.h"

enum {
    egl_surface_type = 0x3033,
    egl_none = 0x3038,
    egl_renderable_type = 0x3040,
    egl_extensions = 0x3055,
    egl_height = 0x3056,
    egl_width = 0x3057,
    egl_context_client_version = 0x3098,
    egl_platform_device = 0x313F,
    egl_platform_surfaceless = 0x31DD,
    egl_pbuffer_bit = 1,
    egl_es2_bit = 4
};

static Function(GL_CALL* eglGetProcAddress)(const char*);
static int32_t(GL_CALL* eglGetError)(void);
static const char*(GL_CALL* eglQueryString)(void*, int32_t);
static void*(GL_CALL* eglGetDisplay)(void*);
static unsigned(GL_CALL* eglInitialize)(void*, int32_t*, int32_t*);
static unsigned(GL_CALL* eglChooseConfig)(void*, const int32_t*, void**, int32_t, int32_t*);
static void*(GL_CALL* eglCreatePbufferSurface)(void*, void*, const int32_t*);
static void*(GL_CALL* eglCreateContext)(void*, void*, void*, const int32_t*);
static unsigned(GL_CALL* eglMakeCurrent)(void*, void*, void*, void*);
static unsigned(GL_CALL* eglDestroyContext)(void*, void*);
static unsigned(GL_CALL* eglTerminate)(void*);

static void *egl_display, *egl_surface, *egl_context;

static bool has_egl_extension(void* display, const char* name) {
    const char* listed = eglQueryString(display, egl_extensions);
    return listed && strstr(listed, name);
}

static void* platform_display(unsigned platform, void* native) {
    typedef void*(GL_CALL * GetDisplay)(unsigned, void*, const int32_t*);
    const GetDisplay get = (GetDisplay)eglGetProcAddress("eglGetPlatformDisplayEXT");
    return get ? get(platform, native, NULL) : NULL;
}

static void* default_display(void) { return eglGetDisplay(NULL); }

static void* device_display(void) {
    typedef unsigned(GL_CALL * QueryDevices)(int32_t, void**, int32_t*);
    if (!has_egl_extension(NULL, "EGL_EXT_platform_device")) return NULL;
    const QueryDevices query = (QueryDevices)eglGetProcAddress("eglQueryDevicesEXT");
    void* device = NULL;
    int32_t count = 0;
    return query && query(1, &device, &count) && count > 0 ? platform_display(egl_platform_device, device) : NULL;
}

static void* surfaceless_display(void) {
    if (!has_egl_extension(NULL, "EGL_MESA_platform_surfaceless")) return NULL;
    return platform_display(egl_platform_surfaceless, NULL);
}

static bool egl_refuses(const char* way, const char* call) {
    return lack("%s fails on the %s display with error 0x%X", call, way, (unsigned)eglGetError());
}

static bool choose_egl_config(int32_t surfaces, void** config) {
    const int32_t wanted[] = {egl_renderable_type, egl_es2_bit, egl_surface_type, surfaces, egl_none};
    int32_t count = 0;
    return eglChooseConfig(egl_display, wanted, config, 1, &count) && count > 0;
}

static bool create_egl_context(const char* way) {
    const int32_t size[] = {egl_width, 16, egl_height, 16, egl_none};
    const int32_t version[] = {egl_context_client_version, 2, egl_none};
    void* config = NULL;
    egl_surface = NULL;
    if (choose_egl_config(egl_pbuffer_bit, &config)) {
        egl_surface = eglCreatePbufferSurface(egl_display, config, size);
        if (!egl_surface) return egl_refuses(way, "eglCreatePbufferSurface");
    } else if (!has_egl_extension(egl_display, "EGL_KHR_surfaceless_context") || !choose_egl_config(0, &config)) {
        return lack("the %s display has no config for OpenGL ES 2 without a window", way);
    }
    egl_context = eglCreateContext(egl_display, config, NULL, version);
    return egl_context || egl_refuses(way, "eglCreateContext");
}

static bool try_egl_display(const char* way, void* display) {
    egl_display = display;
    if (!display) return lack("no driver offers the %s display", way);
    if (!eglInitialize(display, NULL, NULL)) return egl_refuses(way, "eglInitialize");
    if (!create_egl_context(way)) {
        eglTerminate(display);
        return false;
    }
    say("way %s", way);
    return true;
}

#ifdef _WIN32
static const char *const egl_library = "libEGL.dll", *const gles_library = "libGLESv2.dll";
static bool has_desktop(void) { return true; }
#else
static const char *const egl_library = "libEGL.so.1", *const gles_library = "libGLESv2.so.2";
static bool has_desktop(void) { return getenv("DISPLAY") || getenv("WAYLAND_DISPLAY"); }
#endif

static bool open_egl(const char* way) {
    void* library = open_library(egl_library);
    if (!library || !LOAD(library, eglGetProcAddress) || !LOAD(library, eglGetError) ||
        !LOAD(library, eglQueryString) || !LOAD(library, eglGetDisplay) || !LOAD(library, eglInitialize) ||
        !LOAD(library, eglChooseConfig) || !LOAD(library, eglCreatePbufferSurface) ||
        !LOAD(library, eglCreateContext) || !LOAD(library, eglMakeCurrent) || !LOAD(library, eglDestroyContext) ||
        !LOAD(library, eglTerminate))
        return false;
    /* On a desktop the default display has the driver that programs get. An embedded driver may have no other. */
    const struct {
        const char* name;
        void* (*get)(void);
        bool applies;
    } ways[] = {{"default", default_display, has_desktop()},
                {"device", device_display, true},
                {"surfaceless", surfaceless_display, true},
                {"default", default_display, !has_desktop()}};
    for (size_t index = 0; index < sizeof ways / sizeof ways[0]; ++index) {
        if (!ways[index].applies || (way && strcmp(way, ways[index].name) != 0)) continue;
        if (try_egl_display(ways[index].name, ways[index].get())) return true;
    }
    return false;
}

/* Before these extensions, eglGetProcAddress need not know the core functions. */
static Function find_gles(const char* name) {
    if (has_egl_extension(egl_display, "EGL_KHR_get_all_proc_addresses")) return eglGetProcAddress(name);
    void* library = open_library(gles_library);
    return library ? find_export(library, name) : eglGetProcAddress(name);
}

static OWN_FRAME bool bind_egl(const char* site, const Frame* caller) {
    return CITED(site, caller, eglMakeCurrent, egl_display, egl_surface, egl_surface, egl_context);
}

static void release_egl(void) { eglMakeCurrent(egl_display, NULL, NULL, NULL); }

static void close_egl(void) {
    eglDestroyContext(egl_display, egl_context);
    eglTerminate(egl_display);
}

const Api egl_api = {"egl", open_egl, find_gles, bind_egl, release_egl, close_egl};
