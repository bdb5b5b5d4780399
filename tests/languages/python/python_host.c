// Loads the libpython in its argument privately, and calls GL with no context at each stage of its life.
#include <GLES2/gl2.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static void* python;
static int pipes[2][2];

static void* function(const char* name) { return dlsym(python, name); }

static void run(const char* text) { ((int (*)(const char*))function("PyRun_SimpleString"))(text); }

static void* borrow_state(void* state) {
    ((void (*)(void*))function("PyEval_RestoreThread"))(state);
    char text[100];
    snprintf(text, sizeof text, "import os; os.write(%d, b'1'); os.read(%d, 1)", pipes[0][1], pipes[1][0]);
    run(text);
    return ((void* (*)(void))function("PyEval_SaveThread"))();
}

// The other thread is in the middle of Python code, on a state that still counts as this thread's.
static int lend_state(void) {
    char byte = 0;
    pthread_t thread;
    void* state = ((void* (*)(void))function("PyEval_SaveThread"))();
    if (pipe(pipes[0]) || pipe(pipes[1]) || pthread_create(&thread, NULL, borrow_state, state)) return 0;
    if (read(pipes[0][0], &byte, 1) != 1) return 0;
    glFlush();
    if (write(pipes[1][1], &byte, 1) != 1 || pthread_join(thread, NULL)) return 0;
    ((void (*)(void*))function("PyEval_RestoreThread"))(state);
    return 1;
}

static void* draw(void* self, void* arguments) {
    (void)self;
    glClear(0);
    ((void (*)(void*))function("Py_IncRef"))(arguments);
    return arguments;
}

// Extension modules such as ctypes cannot link to a private libpython, so the script gets a function of ours.
static void start_and_run(const char* text) {
    static struct {
        const char* name;
        void* (*call)(void*, void*);
        int flags;
        const char* doc;
    } methods[] = {{"draw", draw, 1, NULL}, {NULL, NULL, 0, NULL}};
    ((void (*)(void))function("Py_Initialize"))();
    void* module = ((void* (*)(const char*))function("PyImport_AddModule"))("__main__");
    ((int (*)(void*, void*))function("PyModule_AddFunctions"))(module, methods);
    run(text);
}

static void finalize(void) { ((void (*)(void))function("Py_Finalize"))(); }

int main(int count, char** arguments) {
    glFinish();
    if (count != 2 || !(python = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL))) return 2;
    start_and_run("def first(): draw()\nfirst()");
    if (!lend_state()) return 2;
    finalize();
    glDisable(GL_BLEND);
    start_and_run("\ndef second(): draw()\nsecond()");
    finalize();

    dlclose(python);
    glEnable(GL_BLEND);
    if (!(python = dlopen(arguments[1], RTLD_NOW | RTLD_LOCAL))) return 2;
    start_and_run("\n\ndef third(): draw()\nthird()");
    return 0;
}
