// Exports what marks a CPython of the version in VERSION, with nothing behind it, and calls GL with no context.
#include <GLES2/gl2.h>

const unsigned long Py_Version = VERSION;

// Any use of this state crashes.
void* PyGILState_GetThisThreadState(void) { return (void*)8; }

int main(void) {
    glFlush();
    glFinish();
    return 0;
}
