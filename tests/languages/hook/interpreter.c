/* A stand-in for an interpreter, which gives its frames through sharecheck.h. */
#include <errno.h>
#include <stdio.h>

#include "layer/include/sharecheck.h"
#ifdef _WIN32
#include <GL/gl.h>
#else
#include <GLES2/gl2.h>
#endif

typedef struct Call {
    const char* function;
    unsigned line;
    const struct Call* caller;
} Call;

static const Call* innermost;
static int times_asked;

static void give_frames(sharecheck_stack* stack, void* file) {
    ++times_asked;
    errno = ENOENT;
    for (const Call* call = innermost; call; call = call->caller) {
        char name[32]; /* Gone by the time that the finding is made. */
        const sharecheck_frame frame = {"toy", name, file, call->line, call};
        snprintf(name, sizeof name, "%s", call->function);
        if (!sharecheck_add_frame(stack, &frame)) break;
    }
}

/* It gives nothing useful, and does not stop when told to. */
static void give_junk(sharecheck_stack* stack, void* data) {
    const sharecheck_frame empty = {0}, wild = {"\xff", "\x1b[2J<b>", "", ~0U, (const void*)~(size_t)0};
    (void)data;
    sharecheck_add_frame(stack, NULL);
    sharecheck_add_frame(stack, &empty);
    for (int count = 0; count < 10000; ++count) sharecheck_add_frame(stack, &wild);
}

static void interpret(const char* function, unsigned line, void (*builtin)(void)) {
    const Call call = {function, line, innermost};
    innermost = &call;
    builtin();
    innermost = call.caller;
}

static void builtin_flush(void) { glFlush(); }
static void builtin_finish(void) { glFinish(); }
static void builtin_each(void) { interpret("draw", 7, builtin_flush); }

int main(int count, char** arguments) {
    char file[] = "game.toy";
    if (count > 1 && strcmp(arguments[1], "junk") == 0) {
        sharecheck_add_runtime(NULL, NULL);
        sharecheck_remove_runtime(NULL, NULL);
        sharecheck_remove_runtime(give_frames, file);
        int added = 0;
        for (size_t data = 0; data < 100; ++data) added += sharecheck_add_runtime(give_junk, (void*)data);
        printf("added %d\n", added);
        builtin_flush();
        return 0;
    }
    /* Each round has the same native stack. The runtime is there for the second and the third. */
    for (unsigned round = 0; round < 4; ++round) {
        if (round == 1 || round == 2) printf("added %d\n", sharecheck_add_runtime(give_frames, file));
        if (round == 3) sharecheck_remove_runtime(give_frames, file);
        times_asked = errno = 0;
        interpret("update", 20 + round, builtin_each);
        printf("asked %d, errno %d\n", times_asked > 0, errno);
    }
    interpret("end", 30, builtin_finish);
    return 0;
}
