"""Threads use GL correctly while they compile code and collect garbage. Then the main thread makes one mistake."""
import ctypes
import gc
import sys
import threading

from witness import EGL, GL, GL_WITH_GIL, make_context_current, witness


class Texture:
    def __init__(self, gl):
        self.name = ctypes.c_uint()
        gl.glGenTextures(1, ctypes.byref(self.name))
        gl.glBindTexture(0x0DE1, self.name)
        gl.glDeleteTextures(1, ctypes.byref(self.name))
        self.itself = self

    def __del__(self):
        pass


def render(gl):
    make_context_current()
    for count in range(1000):
        eval(compile("\n" * (count % 7) + "Texture(gl)", f"<job {count % 50}>", "eval"), {"Texture": Texture, "gl": gl})
        if count % 200 == 0:
            gc.collect()
    EGL.eglReleaseThread()


sys.setswitchinterval(1e-5)
gc.set_threshold(20)
threads = [threading.Thread(target=render, args=[gl]) for gl in (GL, GL, GL_WITH_GIL, GL_WITH_GIL)]
for thread in threads:
    thread.start()
for thread in threads:
    thread.join()
GL.glClear(witness())
