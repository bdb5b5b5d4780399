/* Libraries and threads on Windows. */
#include <windows.h>

#include "probe.h"

/* Nobody is there to close a dialog. */
void prepare_process(void) { SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX); }

void end_at_once(void) {
    for (;;) TerminateProcess(GetCurrentProcess(), 0);
}

uintptr_t program_base(void) { return (uintptr_t)GetModuleHandleW(NULL); }

void* open_library(const char* name) {
    void* library = LoadLibraryA(name);
    if (library) return library;
    const DWORD cause = GetLastError();
    if (cause == ERROR_MOD_NOT_FOUND)
        lack("%s, or a DLL that it needs, is neither in this folder nor on the PATH", name);
    else if (cause == ERROR_BAD_EXE_FORMAT)
        lack("%s is not a %d-bit DLL", name, (int)sizeof library * 8);
    else
        lack("%s does not load: error %lu", name, cause);
    return NULL;
}

Function find_export(void* library, const char* name) { return (Function)GetProcAddress(library, name); }

static DWORD WINAPI enter_thread(void* work) {
    (*(const Function*)work)();
    return 0;
}

bool run_on_second_thread(void (*work)(void)) {
    HANDLE thread = CreateThread(NULL, 0, enter_thread, (void*)&work, 0, NULL);
    if (!thread) return false;
    /* A driver may send a message to the window of this thread, and wait for the answer. */
    MSG message;
    while (MsgWaitForMultipleObjects(1, &thread, FALSE, INFINITE, QS_SENDMESSAGE) == WAIT_OBJECT_0 + 1)
        PeekMessageW(&message, NULL, 0, 0, PM_NOREMOVE);
    return CloseHandle(thread);
}
