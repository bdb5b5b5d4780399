/* A GL implementation outside libglvnd, beside libglvnd. Its context is made current where the layer cannot see. */
#include <dlfcn.h>
#include <stdio.h>

#include "context.h"

int main(void) {
    new_context();
    void* osmesa = dlopen("libOSMesa.so.8", RTLD_NOW);
    unsigned char pixel[4] = {0};
    void* context = ((void* (*)(unsigned, void*))dlsym(osmesa, "OSMesaCreateContext"))(GL_RGBA, NULL);
    ((int (*)(void*, void*, unsigned, int, int))dlsym(osmesa, "OSMesaMakeCurrent"))(context, pixel, GL_UNSIGNED_BYTE, 1,
                                                                                    1);
    ((__typeof__(&glClearColor))dlsym(osmesa, "glClearColor"))(1, 0, 1, 0);
    ((__typeof__(&glClear))dlsym(osmesa, "glClear"))(GL_COLOR_BUFFER_BIT);
    ((__typeof__(&glFinish))dlsym(osmesa, "glFinish"))();
    printf("%d %d %d\n", pixel[0], pixel[1], pixel[2]);
    return 0;
}
