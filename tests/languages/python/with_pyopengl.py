"""Each argument names a function that deletes a texture wrongly through the same helper, or uses a deleted one."""
import os
import sys
import threading

os.environ["PYOPENGL_PLATFORM"] = "egl"
from OpenGL import EGL, GL  # noqa: E402


def delete(texture):
    GL.glDeleteTextures([texture])  # in the helper


def drop_icon():
    GL.glDeleteTextures([icon])  # the icon


def drop_font():
    GL.glDeleteTextures([font])  # the font


def close_menu():
    delete(icon)


def close_dialog():
    delete(font)


def use_deleted():
    EGL.eglBindAPI(EGL.EGL_OPENGL_API)
    EGL.eglMakeCurrent(display, None, None, EGL.eglCreateContext(display, None, context, None))
    GL.glBindTexture(GL.GL_TEXTURE_2D, stale)  # the use
    EGL.eglReleaseThread()


display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
EGL.eglInitialize(display, None, None)
EGL.eglBindAPI(EGL.EGL_OPENGL_API)
context = EGL.eglCreateContext(display, None, None, None)
EGL.eglMakeCurrent(display, None, None, context)
icon, font, other, stale = GL.glGenTextures(4)
GL.glBindTexture(GL.GL_TEXTURE_2D, stale)
delete(other)
delete(stale)  # the deletion
GL.glFinish()

for name in sys.argv[1:]:
    thread = threading.Thread(target=globals()[name])
    thread.start()
    thread.join()
