/* Reaches opengl32.dll through its imports, and makes one mistake: linked [crash | terminate | STATUS] */
#include <stdlib.h>
#include <string.h>

#include "tests/windows/programs/context.h"

int main(int count, char** arguments) {
    call_after_release();
    if (count < 2) return 0;
    SetErrorMode(SEM_NOGPFAULTERRORBOX);
    if (strcmp(arguments[1], "crash") == 0) RaiseException(EXCEPTION_ACCESS_VIOLATION, EXCEPTION_NONCONTINUABLE, 0, 0);
    if (strcmp(arguments[1], "terminate") == 0) TerminateProcess(GetCurrentProcess(), 9);
    return atoi(arguments[1]);
}
