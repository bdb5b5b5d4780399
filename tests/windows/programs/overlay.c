/* An overlay that writes a jump over the start of wglSwapBuffers. Inside the swap it works in a context of its own, on
   a texture with the same number as the program's. */
#include <string.h>

#include "context.h"

#ifdef _WIN64
static unsigned char jump[12] = {0x48, 0xB8, [10] = 0xFF, 0xE0};
#else
static unsigned char jump[7] = {0xB8, [5] = 0xFF, 0xE0};
#endif
static unsigned char original[sizeof jump];
static void* swap;

static void write_code(const unsigned char* code) {
    DWORD protection = 0;
    VirtualProtect(swap, sizeof jump, PAGE_EXECUTE_READWRITE, &protection);
    memcpy(swap, code, sizeof jump);
    VirtualProtect(swap, sizeof jump, protection, &protection);
}

static BOOL WINAPI draw_and_swap(HDC dc) {
    static HGLRC own;
    HGLRC theirs = wglGetCurrentContext();
    if (!own) own = wglCreateContext(dc);
    wglMakeCurrent(dc, own);
    GLuint font = 1;
    glBindTexture(GL_TEXTURE_2D, font);
    glDeleteTextures(1, &font);
    puts("overlay drew");
    wglMakeCurrent(dc, theirs);
    write_code(original);
    const BOOL swapped = ((BOOL(WINAPI*)(HDC))swap)(dc);
    write_code(jump);
    return swapped;
}

static void* from_export_table(HMODULE module, const char* name) {
    char* base = (char*)module;
    const IMAGE_NT_HEADERS* headers = (void*)(base + ((IMAGE_DOS_HEADER*)base)->e_lfanew);
    const IMAGE_EXPORT_DIRECTORY* table =
        (void*)(base + headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_EXPORT].VirtualAddress);
    const DWORD *names = (void*)(base + table->AddressOfNames), *places = (void*)(base + table->AddressOfFunctions);
    const WORD* indices = (void*)(base + table->AddressOfNameOrdinals);
    for (DWORD index = 0; index < table->NumberOfNames; ++index)
        if (strcmp(base + names[index], name) == 0) return base + places[indices[index]];
    return NULL;
}

__declspec(dllexport) void hook_swap(int reads_exports) {
    HMODULE library = GetModuleHandleA("opengl32.dll");
    swap = reads_exports ? from_export_table(library, "wglSwapBuffers") : GetProcAddress(library, "wglSwapBuffers");
    const void* hook = draw_and_swap;
    memcpy(jump + sizeof jump - 2 - sizeof hook, &hook, sizeof hook);
    memcpy(original, swap, sizeof original);
    write_code(jump);
}
