"""Two functions that call GL with no context. An argument adds a call of another GL function."""
import ctypes
import sys

egl, gl = ctypes.CDLL("libEGL.so.1"), ctypes.CDLL("libGLESv2.so.2")
egl.eglReleaseThread()


def drop_icon():
    gl.glDeleteTextures(0, None)


def drop_font():
    gl.glDeleteTextures(0, None)


drop_icon()
drop_font()
if sys.argv[1:]:
    gl.glDeleteBuffers(0, None)
