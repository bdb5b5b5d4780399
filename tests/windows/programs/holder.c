/* Breaks a rule while the report is open, as a viewer or a scanner may have it: holder SHARING_MODE */
#include <stdlib.h>

#include "context.h"

int main(int count, char** arguments) {
    if (count != 2) return 2;
    wglDeleteContext(wglCreateContext(formatted_dc()));
    if (CreateFileA(getenv("SHARECHECK_REPORT"), GENERIC_READ, atoi(arguments[1]), NULL, OPEN_EXISTING, 0, NULL) ==
        INVALID_HANDLE_VALUE)
        return 3;
    glFlush();
    return 0;
}
