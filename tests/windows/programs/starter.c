/* Starts a program: starter plain | as-user LINE [FILE_TO_HIDE_MEANWHILE], or starter attached | detached LINE, which
   waits only until LINE sleeps. starter sleep FILE sleeps until that exists. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

int main(int count, char** arguments) {
    if (count < 3) return 2;
    const char* how = arguments[1];
    HANDLE asleep = CreateEventA(NULL, FALSE, FALSE, getenv("SLEEPER_NAME"));
    if (strcmp(how, "sleep") == 0) {
        SetEvent(asleep);
        while (GetFileAttributesA(arguments[2]) == INVALID_FILE_ATTRIBUTES) Sleep(1000);
        return 0;
    }
    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    HANDLE token = NULL;
    OpenProcessToken(GetCurrentProcess(), TOKEN_ALL_ACCESS, &token);
    if (count > 3 && !MoveFileA(arguments[3], "hidden")) return 3;
    const int detached = strcmp(how, "detached") == 0;
    if (strcmp(how, "as-user") == 0
            ? !CreateProcessAsUserA(token, NULL, arguments[2], NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)
            : !CreateProcessA(NULL, arguments[2], NULL, NULL, !detached, detached ? DETACHED_PROCESS : 0, NULL, NULL,
                              &startup, &child))
        return 3;
    if (strstr(how, "tached")) return (int)WaitForSingleObject(asleep, INFINITE);
    DWORD status = 0;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    printf("status %lu\n", status);
    return 0;
}
