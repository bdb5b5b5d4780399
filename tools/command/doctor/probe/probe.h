/* What the parts of the probe share. It is a GL program with two known mistakes, which `sharecheck doctor` runs.
   Its two threads never run at the same time.

   It opens the GL and X libraries at run time, so that it starts on any machine and can say what is missing. The few
   types and constants that it needs are declared where they are used, so that it builds with no GL header either. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef _WIN32
#define GL_CALL __stdcall
#else
#define GL_CALL
#endif

/* Prints a line for the doctor; tools/command/doctor/probe_output.hpp lists them. */
__attribute__((format(printf, 1, 2))) void say(const char* format, ...);
/* Says why something that the probe needs is not there, and returns false. */
__attribute__((format(printf, 1, 2))) bool lack(const char* format, ...);

/* A frame as the compiler knows it, against which the doctor holds what the layer found. */
typedef struct Frame {
    const struct Frame* caller;
    const char *function, *file;
    int line;
    const void* return_address;
} Frame;
#define HERE(caller) (&(const Frame){caller, __func__, __FILE__, __LINE__, __builtin_return_address(0)})
/* For each function that uses HERE. */
#define OWN_FRAME __attribute__((noinline))

void describe_site(const char* site, const char* call, const Frame* frame);
/* Calls a function that a finding is to cite. Keep each use on one line. */
#define CITED(site, caller, function, ...) (describe_site(site, #function, HERE(caller)), function(__VA_ARGS__))

typedef void (*Function)(void);

/* One window system. The functions that return false have said why. */
typedef struct Api {
    const char* name;
    /* Makes the context. `way` is null, or else what an earlier run said that it had found to work. */
    bool (*open)(const char* way);
    Function (*find_gl)(const char* name);
    bool (*bind)(const char* site, const Frame* caller);
    void (*release)(void);
    void (*close)(void);
} Api;
extern const Api egl_api, glx_api, wgl_api;

/* The operating system's part. */
void prepare_process(void);
/* With status 0, and without the exit handlers of any library. */
__attribute__((noreturn)) void end_at_once(void);
uintptr_t program_base(void);
/* Null, with the reason said, when it cannot be loaded. */
void* open_library(const char* name);
Function find_export(void* library, const char* name);
/* Returns when the thread has ended. */
bool run_on_second_thread(void (*work)(void));

/* Sets the pointer that has the function's name. */
#define LOAD(library, function) \
    (((function) = (__typeof__(function))find_export(library, #function)) || lack("there is no %s", #function))
