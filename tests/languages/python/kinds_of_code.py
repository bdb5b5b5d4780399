"""Calls GL with no context from each kind of Python code, and prints the stack that each finding should have."""
import asyncio
import ctypes
import gc
import os
import sys
import threading

from witness import GL, GL_WITH_GIL, witness


def plain():
    GL.glClear(witness())


def holding_the_gil():
    GL_WITH_GIL.glClear(witness())


def generator():
    yield
    yield GL.glClear(witness())


def delegating():
    yield from generator()


async def coroutine():
    await asyncio.sleep(0)
    GL.glClear(witness())


class Texture:
    def __init__(self, is_wrong=False):
        if is_wrong:
            GL.glClear(witness())

    @property
    def size(self):
        def nested():
            GL.glClear(witness())
        return nested()


class Dropped:
    def __del__(self):
        GL.glClear(witness())


class Collected:
    def __del__(self):
        GL.glClear(witness())


def hot():
    """The interpreter specialises these calls, and puts a frame of its own under __init__."""
    for count in range(5000):
        Texture(count == 4999)


def handling():
    try:
        raise ValueError
    except ValueError:
        GL.glClear(witness())


def traced():
    GL.glClear(witness())


def on_a_thread():
    GL.glClear(witness())


def größe_纹理_𠮷():
    GL.glClear(witness())


def compare(*_):
    GL.glClear(witness())
    return 0


def through_c():
    comparison = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(compare)
    ctypes.CDLL(None).qsort((ctypes.c_int * 2)(), 2, 4, comparison)


class Name(str):
    pass


plain()
holding_the_gil()
list(delegating())
asyncio.run(coroutine())
Texture().size
(lambda: GL.glClear(witness()))()
[GL.glClear(witness()) for _ in "1"]
Dropped()
cycle = Collected()
cycle.itself = cycle
del cycle
gc.collect()
hot()
handling()
sys.settrace(lambda *_: sys.gettrace())
traced()
sys.settrace(None)
thread = threading.Thread(target=on_a_thread)
thread.start()
thread.join()
größe_纹理_𠮷()
through_c()

# Steps that are too large for one entry of a line table: many lines on, many instructions, and many lines back.
exec(compile("\n" * 700 + "x = 0" + "; x += 1" * 300 + "\nlist(map(GL.glClear, [witness()]))", "<far>", "exec"))
exec(compile("for _ in 1, 2:\n if _ == 2: GL.glClear(witness())" + "\n" * 300 + " x = 1", "<back>", "exec"))
for name in "<ñ>", "<纹>", "<𠮷>":
    exec(compile("GL.glClear(witness())", name, "exec"))
exec(compile("GL.glClear(witness())", "", "exec").replace(co_filename=Name("<subclass>")))

# Each of these is freed before the next is made, which differs only in its line table and tends to get its address.
for blank_lines in range(1, 6):
    exec(compile("x = 0" + "\n" * blank_lines + "GL.glClear(witness())", "<reused>", "exec"))

if os.fork() == 0:
    GL.glClear(witness())
    os._exit(0)
os.wait()
