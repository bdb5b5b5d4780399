/* Lookups whose result depends on who asks. */
#include <dlfcn.h>
#include <stdio.h>

int only_in_neighbour(void);
int which_library(void) { return 1; }

void look_around(void) {
    int (*next)(void) = (int (*)(void))dlsym(RTLD_NEXT, "which_library");
    printf("next %d\n", next ? next() : 0);
    printf("scope %d\n", dlsym(RTLD_DEFAULT, "only_in_neighbour") == (void*)only_in_neighbour);
    printf("runpath %d\n", dlopen("libvariables.so", RTLD_LAZY) != NULL);
    const char* missing[] = {"glClear", "eglGetDisplay", "glXMakeCurrent", "XCloseDisplay"};
    for (int index = 0; index < 4; ++index) {
        printf("%s %d", missing[index], dlsym(RTLD_DEFAULT, missing[index]) != NULL);
        printf(" %s\n", dlerror());
    }
    void* gles = dlopen("libGLESv2.so.2", RTLD_LAZY);
    printf("not in ES %d", dlsym(gles, "glBegin") != NULL);
    printf(" %s\n", dlerror());
    printf("found %d\n", dlsym(gles, "no_such_symbol") != NULL);
    printf("in ES %d", dlsym(gles, "glClear") != NULL);
    printf(" %d\n", dlerror() != NULL);
    printf("local stays local %d\n", dlsym(dlopen(NULL, RTLD_LAZY), "glClear") != NULL);
}
