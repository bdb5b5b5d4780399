/* Lets a program talk to the sharecheck layer. Every function does nothing when the layer is absent, so this header
 * needs no library and can stay in release builds. It is C99 and C++11. Any thread may call these functions.
 * With glibc older than 2.34, link with -ldl. */
#ifndef SHARECHECK_H
#define SHARECHECK_H

#include <string.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum sharecheck_severity { SHARECHECK_NOTE, SHARECHECK_WARNING, SHARECHECK_ERROR } sharecheck_severity;

/* The strings last only for the callback. Later versions may add fields at the end. */
typedef struct sharecheck_finding {
    const char* rule;
    sharecheck_severity severity; /* The rule's own, before sharecheck.toml. */
    const char* message;
    const char* call;
} sharecheck_finding;

/* Runs on the offending thread, once for each rule and call site. It must not call GL. */
typedef void (*sharecheck_callback)(const sharecheck_finding* finding, void* data);

/* A frame of an interpreter or another runtime. A member that is not known stays zero. Strings are UTF-8. */
typedef struct sharecheck_frame {
    const char* language; /* Such as "lua". */
    const char* function;
    const char* file;
    unsigned line;
    /* Any local variable of the native function that runs this frame, which is then listed just before that function.
     * With none, it follows the frame that was added before it, or else comes first. */
    const void* stack_address;
} sharecheck_frame;

/* A stack that the layer is collecting. Pass it to sharecheck_add_frame. */
typedef struct sharecheck_stack {
    int (*add_frame)(struct sharecheck_stack* stack, const sharecheck_frame* frame);
} sharecheck_stack;

/* Adds the calling thread's frames to `stack`, innermost first. It runs inside GL calls, on any thread and often, so it
 * must be quick. It must return, and must not call GL, wait for a lock, or add or remove a runtime. */
typedef void (*sharecheck_runtime)(sharecheck_stack* stack, void* data);

/* What the layer exports. Use the functions below. */
typedef struct sharecheck_interface_1 {
    void (*set_callback)(sharecheck_callback callback, void* data);
    void (*name_context)(const void* context, const char* name);
    void (*mute)(int step);
} sharecheck_interface_1;

/* Release 0.1.0 does not have this one. */
typedef struct sharecheck_interface_2 {
    int (*add_runtime)(sharecheck_runtime callback, void* data);
    void (*remove_runtime)(sharecheck_runtime callback, void* data);
} sharecheck_interface_2;

/* NOLINTBEGIN(modernize-use-nullptr) */
/* Stores the address of one of the layer's exports, or null, in the function pointer at `function`. */
static inline void sharecheck_find_export(const char* name, void* function) {
#ifdef _WIN32
    const DWORD last_error = GetLastError();
    HMODULE layer = GetModuleHandleA("sharecheck.dll");
    FARPROC found;
    if (!layer) layer = GetModuleHandleA("opengl32.dll");
    found = layer ? GetProcAddress(layer, name) : 0;
    SetLastError(last_error);
#else
    void* found = dlsym(0 /* RTLD_DEFAULT */, name);
    if (!found) (void)dlerror();
#endif
    memcpy(function, &found, sizeof found);
}

static inline const sharecheck_interface_1* sharecheck_find_layer(void) {
    const sharecheck_interface_1* (*get)(void) = 0;
    sharecheck_find_export("sharecheck_get_interface_1", (void*)&get);
    return get ? get() : 0;
}

static inline const sharecheck_interface_2* sharecheck_find_layer_2(void) {
    const sharecheck_interface_2* (*get)(void) = 0;
    sharecheck_find_export("sharecheck_get_interface_2", (void*)&get);
    return get ? get() : 0;
}

/* Non-zero when the program runs under the layer. */
static inline int sharecheck_is_active(void) { return sharecheck_find_layer() != 0; }
/* NOLINTEND(modernize-use-nullptr) */

/* Replaces the process's callback. Null removes it. */
static inline void sharecheck_set_callback(sharecheck_callback callback, void* data) {
    const sharecheck_interface_1* layer = sharecheck_find_layer();
    if (layer) layer->set_callback(callback, data);
}

/* Findings then show the name beside the context's number. `context` is an HGLRC, GLXContext or EGLContext. */
static inline void sharecheck_name_context(const void* context, const char* name) {
    const sharecheck_interface_1* layer = sharecheck_find_layer();
    if (layer) layer->name_context(context, name);
}

/* Between these two, the calling thread's findings count as suppressed. Scopes may nest. */
static inline void sharecheck_mute_begin(void) {
    const sharecheck_interface_1* layer = sharecheck_find_layer();
    if (layer) layer->mute(1);
}

static inline void sharecheck_mute_end(void) {
    const sharecheck_interface_1* layer = sharecheck_find_layer();
    if (layer) layer->mute(-1);
}

/* Findings then show the runtime's frames among the native ones. Returns 0 if the layer is absent, is too old, or has
 * 16 runtimes already. Adding the same pair again changes nothing. */
static inline int sharecheck_add_runtime(sharecheck_runtime callback, void* data) {
    const sharecheck_interface_2* layer = sharecheck_find_layer_2();
    return layer ? layer->add_runtime(callback, data) : 0;
}

/* Waits, for a few seconds at most, until no other thread is in the callback. Call it before `data` is freed or the
 * callback's library is closed. */
static inline void sharecheck_remove_runtime(sharecheck_runtime callback, void* data) {
    const sharecheck_interface_2* layer = sharecheck_find_layer_2();
    if (layer) layer->remove_runtime(callback, data);
}

/* Only for a runtime's callback. The strings are copied. Returns 0 when the layer wants no more frames. */
static inline int sharecheck_add_frame(sharecheck_stack* stack, const sharecheck_frame* frame) {
    return stack->add_frame(stack, frame);
}

#ifdef __cplusplus
}
#endif

#endif
