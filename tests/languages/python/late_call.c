// Holds a thread in native code, and has it call GL at a moment that another thread chooses.
#include <GLES2/gl2.h>
#include <pthread.h>
#include <unistd.h>

static pthread_barrier_t meeting;

__attribute__((constructor)) static void prepare(void) { pthread_barrier_init(&meeting, NULL, 2); }

void meet(void) { pthread_barrier_wait(&meeting); }

// The call comes between the second meeting and the third.
void call_late(void) {
    meet();
    meet();
    glFlush();
    meet();
    for (;;) pause();
}
