"""GL through plain ctypes, and Python's own account of the stack at each mistake. It runs on 3.9 and later."""
import ctypes
import os
import sys

EGL = ctypes.CDLL("libEGL.so.1")
# The first releases the GIL for a call, and the second keeps it.
GL = ctypes.CDLL("libGLESv2.so.2")
GL_WITH_GIL = ctypes.PyDLL("libGLESv2.so.2")


def witness(getframe=sys._getframe, ascii=ascii, write=os.write, getattr=getattr):
    """Prints its caller's stack, and returns 0. What it needs is bound early, for calls while modules are torn down."""
    stack, frame = [], getframe(1)
    while frame:
        code = frame.f_code
        stack.append([getattr(code, "co_qualname", code.co_name), code.co_filename, frame.f_lineno])
        frame = frame.f_back
    write(1, ascii(stack).encode() + b"\n")
    return 0


def make_context_current():
    pointer = ctypes.c_void_p
    EGL.eglGetDisplay.restype = EGL.eglCreateContext.restype = pointer
    display = pointer(EGL.eglGetDisplay(None))
    assert EGL.eglInitialize(display, None, None)
    version_2 = (ctypes.c_int * 3)(0x3098, 2, 0x3038)
    context = pointer(EGL.eglCreateContext(display, None, None, version_2))
    assert EGL.eglMakeCurrent(display, None, None, context)
