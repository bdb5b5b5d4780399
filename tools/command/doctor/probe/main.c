/* sharecheck-probe API buggy|fixed [WAY]

   A driver must answer both mistakes in a way that the specifications define, so they are safe on any. The bind of a
   deleted name makes a new texture. A context that is current elsewhere is refused, and if a driver lets it through,
   it gets no further call. */
#include <stdio.h>
#include <string.h>

#include "probe.h"

enum { gl_vendor = 0x1F00, gl_renderer = 0x1F01, gl_version = 0x1F02, gl_texture_2d = 0x0DE1 };

static const char*(GL_CALL* glGetString)(unsigned);
static void(GL_CALL* glGenTextures)(int, unsigned*);
static void(GL_CALL* glBindTexture)(unsigned, unsigned);
static void(GL_CALL* glDeleteTextures)(int, const unsigned*);

static const Api* api;
static bool is_buggy;
static unsigned texture;
static bool has_bound;

#define LOAD_GL(function) \
    (((function) = (__typeof__(function))api->find_gl(#function)) || lack("there is no %s", #function))

/* Stands for the code between a program's mistake and its callers: optimised, and with a large frame. */
static OWN_FRAME void optimised_caller(void (*step)(const Frame*), const Frame* caller) {
    volatile char room[1000];
    room[0] = 0;
    step(HERE(caller));
    room[sizeof room - 1] = room[0];
}

static OWN_FRAME void bind_first(const Frame* caller) {
    has_bound = api->bind("first-bind", HERE(caller));
    if (!has_bound) lack("the driver does not make a new context current");
}

static OWN_FRAME void bind_second(const Frame* caller) {
    has_bound = api->bind("second-bind", HERE(caller));
    say("second-bind %s", has_bound ? "accepted" : "refused");
}

static OWN_FRAME void delete_texture(const Frame* caller) { CITED("delete", caller, glDeleteTextures, 1, &texture); }
static OWN_FRAME void use_texture(const Frame* caller) { CITED("use", caller, glBindTexture, gl_texture_2d, texture); }

static OWN_FRAME void loader_thread(void) {
    optimised_caller(bind_second, HERE(NULL));
    /* An old ANGLE lets it through, and crashes when both threads have released the context. */
    if (has_bound && is_buggy) {
        say("finished");
        end_at_once();
    }
    if (has_bound) api->release();
}

static bool describe_driver(void) {
    const char *vendor = glGetString(gl_vendor), *renderer = glGetString(gl_renderer);
    const char* version = glGetString(gl_version);
    if (!vendor || !renderer || !version) return lack("the context does not answer glGetString");
    say("vendor %s", vendor);
    say("renderer %s", renderer);
    say("version %s", version);
    return true;
}

static OWN_FRAME bool run_scene(void) {
    optimised_caller(bind_first, HERE(NULL));
    if (!has_bound || !LOAD_GL(glGetString) || !LOAD_GL(glGenTextures) || !LOAD_GL(glBindTexture) ||
        !LOAD_GL(glDeleteTextures) || !describe_driver())
        return false;

    glGenTextures(1, &texture);
    glBindTexture(gl_texture_2d, texture);
    if (!is_buggy) optimised_caller(use_texture, HERE(NULL));
    optimised_caller(delete_texture, HERE(NULL));
    if (is_buggy) optimised_caller(use_texture, HERE(NULL));

    if (!is_buggy) api->release();
    const bool has_run = run_on_second_thread(loader_thread);
    if (is_buggy) api->release();
    return has_run || lack("a second thread cannot be started");
}

int main(int count, char** arguments) {
#ifdef _WIN32
    const Api* const apis[] = {&wgl_api, &egl_api};
#else
    const Api* const apis[] = {&egl_api, &glx_api};
#endif
    for (size_t index = 0; count > 2 && index < sizeof apis / sizeof apis[0]; ++index)
        if (strcmp(arguments[1], apis[index]->name) == 0) api = apis[index];
    is_buggy = api && strcmp(arguments[2], "buggy") == 0;
    if (!api || (!is_buggy && strcmp(arguments[2], "fixed") != 0)) {
        fprintf(stderr, "usage: sharecheck-probe %s|%s buggy|fixed\n", apis[0]->name, apis[1]->name);
        return 2;
    }
    prepare_process();
    say("started");
    if (!api->open(count > 3 ? arguments[3] : NULL) || !run_scene()) {
        say("gave-up");
        return 3;
    }
    api->close();
    say("finished");
    return 0;
}
