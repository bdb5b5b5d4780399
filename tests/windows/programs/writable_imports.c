/* Binutils 2.44 puts the table of delay-loaded functions in a read-only section, so the first call would crash. */
#include <string.h>
#include <windows.h>

__attribute__((constructor)) static void make_imports_writable(void) {
    char* image = (char*)GetModuleHandleW(NULL);
    IMAGE_NT_HEADERS* headers = (IMAGE_NT_HEADERS*)(image + ((IMAGE_DOS_HEADER*)image)->e_lfanew);
    const IMAGE_SECTION_HEADER* sections = IMAGE_FIRST_SECTION(headers);
    DWORD before = 0;
    for (int index = 0; index < headers->FileHeader.NumberOfSections; ++index)
        if (strncmp((const char*)sections[index].Name, ".idata", IMAGE_SIZEOF_SHORT_NAME) == 0)
            VirtualProtect(image + sections[index].VirtualAddress, sections[index].Misc.VirtualSize, PAGE_READWRITE,
                           &before);
}
