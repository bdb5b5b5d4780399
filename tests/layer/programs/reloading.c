/* Loads and unloads a plugin, and forks, while another thread makes lookups: reloading PLUGIN */
#include <dlfcn.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static atomic_int stop;

static void* look_up(void* library) {
    while (!stop) dlsym(RTLD_DEFAULT, "puts"), dlsym(library, "puts");
    return NULL;
}

int main(int count, char** arguments) {
    if (count < 2 || !dlsym(dlopen("libEGL.so.1", RTLD_NOW), "eglGetDisplay")) return 3;
    pthread_t thread;
    pthread_create(&thread, NULL, look_up, dlopen("libc.so.6", RTLD_NOW));
    int failures = 0;
    for (int round = 0; round < 40; ++round) {
        int status = 0;
        if (fork() == 0) alarm(20), _exit(!dlsym(RTLD_DEFAULT, "puts"));
        wait(&status);
        failures += status != 0;
    }
    /* More rounds than the layer has spare slots for. */
    for (int round = 0; round < 2500; ++round) {
        void* plugin = dlopen(arguments[1], RTLD_NOW);
        failures += !dlsym(plugin, "which_gl");
        dlclose(plugin);
        failures += dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD) != NULL;
    }
    stop = 1;
    pthread_join(thread, NULL);
    printf("%d failures\n", failures);
    return 0;
}
