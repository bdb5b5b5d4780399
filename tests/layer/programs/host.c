/* Opens a plugin, calls one of its functions, unloads it, and so on: host [local|deep|kept PLUGIN FUNCTION]... */
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Plugins hand a context on through this. */
void* kept;

int main(int count, char** arguments) {
    for (int index = 1; index + 2 < count; index += 3) {
        void* plugin =
            dlopen(arguments[index + 1], RTLD_NOW | (strcmp(arguments[index], "deep") == 0 ? RTLD_DEEPBIND : 0));
        if (!plugin) return fprintf(stderr, "%s\n", dlerror()), 3;
        ((void (*)(void))dlsym(plugin, arguments[index + 2]))();
        if (strcmp(arguments[index], "kept") == 0) continue;
        dlclose(plugin);
        if (dlopen(arguments[index + 1], RTLD_NOW | RTLD_NOLOAD)) return 4;
    }
    return 0;
}
