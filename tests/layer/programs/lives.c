/* Breaks a rule, before or after doing something drastic: lives WHAT [ARGUMENT] */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "context.h"

static void break_rule(void) { glClearColor(0, 0, 0, 0); /* offence */ }

static atomic_int stop;

static void* churn(void* unused) {
    while (!stop) eglDestroyContext(the_display(), NULL), glFlush();
    return unused;
}

/* The other thread is often inside the layer, holding its locks, at the moment of a fork. */
static int fork_often(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, churn, NULL);
    int failures = 0;
    for (int round = 0; round < 40; ++round) {
        int status = 0;
        if (fork() == 0) break_rule(), _exit(0);
        wait(&status);
        failures += status != 0;
    }
    stop = 1;
    pthread_join(thread, NULL);
    return failures;
}

static void await_line(void) {
    char line[8];
    puts("ready");
    fflush(stdout);
    if (!fgets(line, sizeof line, stdin)) exit(3);
}

int main(int count, char** arguments) {
    const char* what = arguments[1];
#define IS(name) (strcmp(what, name) == 0)
    const struct rlimit tiny = {1024, 1024}, none = {0, 0};
    setrlimit(RLIMIT_CORE, &none);
    if (IS("no-room")) setrlimit(RLIMIT_FSIZE, &tiny);
    if (IS("no-descriptors")) setrlimit(RLIMIT_NOFILE, &none);
    if (IS("fork-first")) fork();
    if (IS("clearenv")) clearenv();
    if (!IS("no-room") && !IS("no-descriptors")) new_context();

    if (IS("clean")) return 0;
    if (IS("at-exit")) return atexit(break_rule);
    if (IS("fork-often")) return fork_often();
    if (IS("close-all")) closefrom(0);
    if (IS("close-stderr")) close(2);
    if (IS("wait-first")) await_line();
    for (long left = IS("repeat") ? atol(arguments[2]) : 1; left > 0; --left) break_rule();
    if (IS("wait")) await_line();
    if (IS("segfault")) raise(SIGSEGV);
    if (IS("kill") || IS("repeat")) raise(SIGKILL);
    if (IS("_exit")) _exit(0);
    if (IS("exec")) execl(arguments[0], arguments[0], "once", NULL);
    if (IS("exec-clean")) execl(arguments[0], arguments[0], "clean", NULL);
    if (IS("fork") && fork() == 0) glFlush(), _exit(0);
    if (IS("fork") || IS("fork-first")) wait(NULL);
    if (!IS("close-all")) puts("survived");
    return IS("status") && count > 2 ? atoi(arguments[2]) : 0;
}
