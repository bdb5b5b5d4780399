/* A GLX 1.3 context on a pbuffer. */
#include <stdlib.h>

#include "probe.h"

enum {
    glx_drawable_type = 0x8010,
    glx_rgba_type = 0x8014,
    glx_pbuffer_height = 0x8040,
    glx_pbuffer_width = 0x8041,
    glx_pbuffer_bit = 4
};

typedef int (*XErrorHandler)(void*, void*);
static int (*XInitThreads)(void);
static void* (*XOpenDisplay)(const char*);
static int (*XDefaultScreen)(void*);
static XErrorHandler (*XSetErrorHandler)(XErrorHandler);
static int (*XSync)(void*, int);
static int (*XFree)(void*);
static int (*XCloseDisplay)(void*);

static Function (*glXGetProcAddressARB)(const char*);
static int (*glXQueryExtension)(void*, int*, int*);
static void** (*glXChooseFBConfig)(void*, int, const int*, int*);
static void* (*glXCreateNewContext)(void*, void*, int, void*, int);
static unsigned long (*glXCreatePbuffer)(void*, void*, const int*);
static int (*glXMakeContextCurrent)(void*, unsigned long, unsigned long, void*);
static void (*glXDestroyPbuffer)(void*, unsigned long);
static void (*glXDestroyContext)(void*, void*);

static void *x_display, *glx_context;
static unsigned long glx_pbuffer;
static bool has_x_error;

/* Xlib's own handler would end the program at the refused bind. */
static int note_x_error(void* display, void* event) {
    (void)display;
    (void)event;
    has_x_error = true;
    return 0;
}

static bool connect_to_x(void) {
    const char* name = getenv("DISPLAY");
    if (!name || !*name) return lack("DISPLAY is not set");
    void* library = open_library("libX11.so.6");
    if (!library || !LOAD(library, XInitThreads) || !LOAD(library, XOpenDisplay) || !LOAD(library, XDefaultScreen) ||
        !LOAD(library, XSetErrorHandler) || !LOAD(library, XSync) || !LOAD(library, XFree) ||
        !LOAD(library, XCloseDisplay))
        return false;
    XInitThreads();
    XSetErrorHandler(note_x_error);
    x_display = XOpenDisplay(NULL);
    return x_display || lack("the X server that DISPLAY names takes no connection");
}

static bool open_glx(const char* way) {
    (void)way;
    void* library = connect_to_x() ? open_library("libGL.so.1") : NULL;
    if (!library || !LOAD(library, glXGetProcAddressARB) || !LOAD(library, glXQueryExtension) ||
        !LOAD(library, glXChooseFBConfig) || !LOAD(library, glXCreateNewContext) || !LOAD(library, glXCreatePbuffer) ||
        !LOAD(library, glXMakeContextCurrent) || !LOAD(library, glXDestroyPbuffer) || !LOAD(library, glXDestroyContext))
        return false;
    int first_error = 0, first_event = 0, count = 0;
    if (!glXQueryExtension(x_display, &first_error, &first_event)) return lack("the X server has no GLX extension");
    const int wanted[] = {glx_drawable_type, glx_pbuffer_bit, 0};
    const int size[] = {glx_pbuffer_width, 16, glx_pbuffer_height, 16, 0};
    void** configs = glXChooseFBConfig(x_display, XDefaultScreen(x_display), wanted, &count);
    if (!configs || count < 1) return lack("no driver offers a config for a pbuffer");
    glx_context = glXCreateNewContext(x_display, configs[0], glx_rgba_type, NULL, true);
    glx_pbuffer = glXCreatePbuffer(x_display, configs[0], size);
    XFree((void*)configs);
    XSync(x_display, false);
    return (glx_context && glx_pbuffer && !has_x_error) || lack("the driver refuses a context or a pbuffer");
}

static Function find_glx_gl(const char* name) { return glXGetProcAddressARB(name); }

static OWN_FRAME bool bind_glx(const char* site, const Frame* caller) {
    return CITED(site, caller, glXMakeContextCurrent, x_display, glx_pbuffer, glx_pbuffer, glx_context);
}

static void release_glx(void) { glXMakeContextCurrent(x_display, 0, 0, NULL); }

static void close_glx(void) {
    glXDestroyPbuffer(x_display, glx_pbuffer);
    glXDestroyContext(x_display, glx_context);
    XCloseDisplay(x_display);
}

const Api glx_api = {"glx", open_glx, find_glx_gl, bind_glx, release_glx, close_glx};
