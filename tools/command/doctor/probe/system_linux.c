/* Libraries and threads on Linux. */
#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include "probe.h"

/* A driver that crashes is to leave no core file in the user's folder. */
void prepare_process(void) { setrlimit(RLIMIT_CORE, &(const struct rlimit){0, 0}); }

void end_at_once(void) { _exit(0); }

static int take_first_base(struct dl_phdr_info* module, size_t size, void* base) {
    (void)size;
    *(uintptr_t*)base = module->dlpi_addr;
    return 1;
}

uintptr_t program_base(void) {
    uintptr_t base = 0;
    dl_iterate_phdr(take_first_base, &base);
    return base;
}

void* open_library(const char* name) {
    void* library = dlopen(name, RTLD_NOW | RTLD_GLOBAL);
    if (!library) lack("%s", dlerror());
    return library;
}

Function find_export(void* library, const char* name) { return (Function)dlsym(library, name); }

static void* enter_thread(void* work) {
    (*(const Function*)work)();
    return NULL;
}

bool run_on_second_thread(void (*work)(void)) {
    pthread_t thread;
    return pthread_create(&thread, NULL, enter_thread, (void*)&work) == 0 && pthread_join(thread, NULL) == 0;
}
