/* A DLL that brings opengl32.dll into a program that has none. */
#include "tests/windows/programs/context.h"

__declspec(dllexport) void work(void) { call_after_release(); }
