/* A program that is not linked to OpenGL: host echo ARGUMENTS... | plugin DLL | look-up | start LINE | win-exec LINE */
#include <stdio.h>
#include <wchar.h>
#include <windows.h>

typedef void (*Work)(void);
typedef void(WINAPI* Flush)(void);

static int echo(wchar_t** words) {
    for (char text[1024]; *words; ++words) {
        WideCharToMultiByte(CP_UTF8, 0, *words, -1, text, sizeof text, NULL, NULL);
        printf("[%s]\n", text);
    }
    return 0;
}

static int use_plugin(const wchar_t* path) {
    HMODULE plugin = LoadLibraryW(path);
    if (!plugin) return 3;
    ((Work)GetProcAddress(plugin, "work"))();
    return !FreeLibrary(plugin);
}

static int look_up(void) {
    HMODULE library = LoadLibraryW(L"opengl32.dll");
    const int found = GetProcAddress(library, "glGenBuffers") != NULL;
    printf("missing export: found %d, error %lu\n", found, GetLastError());
    ((Flush)(void*)GetProcAddress(library, "glFlush"))();
    return 0;
}

/* With an environment of its own, which knows nothing of the layer. */
static int start(wchar_t* line) {
    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    DWORD status = 0;
    if (!CreateProcessW(NULL, line, NULL, NULL, TRUE, 0, "ONLY=this\0", NULL, &startup, &child)) return 3;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}

static int win_exec(const wchar_t* line) {
    char narrow[1024];
    WideCharToMultiByte(CP_ACP, 0, line, -1, narrow, sizeof narrow, NULL, NULL);
    const UINT result = WinExec(narrow, SW_HIDE);
    printf("%u\n", result > 31 ? 32 : result);
    return 0;
}

int wmain(int count, wchar_t** arguments) {
    if (count >= 2 && wcscmp(arguments[1], L"echo") == 0) return echo(arguments + 2);
    if (count == 2 && wcscmp(arguments[1], L"look-up") == 0) return look_up();
    if (count == 3 && wcscmp(arguments[1], L"plugin") == 0) return use_plugin(arguments[2]);
    if (count == 3 && wcscmp(arguments[1], L"start") == 0) return start(arguments[2]);
    if (count == 3 && wcscmp(arguments[1], L"win-exec") == 0) return win_exec(arguments[2]);
    return 2;
}
