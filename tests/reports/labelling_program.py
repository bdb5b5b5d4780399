"""Reads a texture before another context's change is complete. The argument is its label and the thread's name."""
import ctypes
import os
import sys

ctypes.CDLL("libEGL.so.1", ctypes.RTLD_GLOBAL)
ctypes.CDLL("libOpenGL.so.0", ctypes.RTLD_GLOBAL)
gl = ctypes.CDLL(None)
TEXTURE, TEXTURE_2D, RGBA, UNSIGNED_BYTE, OPENGL_API, PR_SET_NAME = 0x1702, 0xDE1, 0x1908, 0x1401, 0x30A2, 15
label = os.fsencode(sys.argv[1])
gl.prctl(PR_SET_NAME, label)

gl.eglGetDisplay.restype = gl.eglCreateContext.restype = ctypes.c_void_p
display = ctypes.c_void_p(gl.eglGetDisplay(None))
assert gl.eglInitialize(display, None, None) and gl.eglBindAPI(OPENGL_API)
loader = ctypes.c_void_p(gl.eglCreateContext(display, None, None, None))
viewer = ctypes.c_void_p(gl.eglCreateContext(display, None, loader, None))
texture = ctypes.c_uint()


def load():
    assert gl.eglMakeCurrent(display, None, None, loader)
    gl.glGenTextures(1, ctypes.byref(texture))
    gl.glBindTexture(TEXTURE_2D, texture)
    gl.glObjectLabel(TEXTURE, texture, -1, label)
    gl.glTexImage2D(TEXTURE_2D, 0, RGBA, 1, 1, 0, RGBA, UNSIGNED_BYTE, b"abcd")


load()
assert gl.eglMakeCurrent(display, None, None, viewer)
gl.glBindTexture(TEXTURE_2D, texture)
gl.glGetTexImage(TEXTURE_2D, 0, RGBA, UNSIGNED_BYTE, ctypes.create_string_buffer(4))
