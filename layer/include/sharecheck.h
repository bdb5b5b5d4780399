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

/* What the layer exports. Use the functions below. */
typedef struct sharecheck_interface_1 {
    void (*set_callback)(sharecheck_callback callback, void* data);
    void (*name_context)(const void* context, const char* name);
    void (*mute)(int step);
} sharecheck_interface_1;

/* NOLINTBEGIN(modernize-use-nullptr) */
static inline const sharecheck_interface_1* sharecheck_find_layer(void) {
    const sharecheck_interface_1* (*get)(void) = 0;
#ifdef _WIN32
    const DWORD last_error = GetLastError();
    HMODULE layer = GetModuleHandleA("sharecheck.dll");
    FARPROC found;
    if (!layer) layer = GetModuleHandleA("opengl32.dll");
    found = layer ? GetProcAddress(layer, "sharecheck_get_interface_1") : 0;
    SetLastError(last_error);
#else
    void* found = dlsym(0 /* RTLD_DEFAULT */, "sharecheck_get_interface_1");
    if (!found) (void)dlerror();
#endif
    memcpy(&get, &found, sizeof get);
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

#ifdef __cplusplus
}
#endif

#endif
