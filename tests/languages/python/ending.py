"""Calls GL with no context while the interpreter ends, and prints the stack that each glClear should have."""
import atexit
import ctypes
import sys
import threading

from witness import GL, witness

late_call = ctypes.CDLL(sys.argv[1])


class Texture:
    def __del__(self, clear=GL.glClear, witness=witness, meet=late_call.meet):
        clear(witness())
        # The daemon thread's state has been freed by now.
        meet()
        meet()


def at_exit():
    GL.glClear(witness())


texture = Texture()
atexit.register(at_exit)
threading.Thread(target=late_call.call_late, daemon=True).start()
late_call.meet()
# This one comes when no interpreter is left.
ctypes.pythonapi.Py_AtExit(GL.glFinish)
