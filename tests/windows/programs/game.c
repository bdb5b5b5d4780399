/* A correct program with one context and one texture, under overlay.dll: game exports | lookup */
#include "context.h"

int main(int count, char** arguments) {
    static const unsigned char pixel[4];
    HDC dc = formatted_dc();
    HMODULE overlay = LoadLibraryA("overlay.dll");
    if (count != 2 || !overlay) return 3;
    ((void (*)(int))(void*)GetProcAddress(overlay, "hook_swap"))(arguments[1][0] == 'e');
    wglMakeCurrent(dc, wglCreateContext(dc));
    GLuint texture = 0;
    glGenTextures(1, &texture);
    for (int frame = 0; frame < 5; ++frame) {
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        SwapBuffers(dc);
    }
    printf("texture alive %d\n", glIsTexture(texture));
    return 0;
}
