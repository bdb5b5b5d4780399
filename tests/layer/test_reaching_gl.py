"""The layer sees calls however a program reaches them."""
import re
from xml.etree import ElementTree

import pytest

from programs import HOST, PROGRAMS, calls_without_context, line_of, top_frame
from running import LAYER, ROOT, execute, run

GL_FUNCTIONS = {name.text for name in
                ElementTree.parse("/usr/share/khronos-api/gl.xml").iterfind("commands/command/proto/name")}
ANGLES_OWN_FUNCTIONS = set(re.findall(r"\bgl[A-Z]\w+", re.sub("#.*", "", (ROOT / "rules/calls/angle.txt").read_text())))


def assert_saw_everything(result):
    assert result.stdout == "0.25 0.5 0.75 1\n"
    assert calls_without_context(result) == ["glBindTexture", "glClearColor"]
    assert (result.status, result.report["summary"]["contexts"], result.report["unchecked"]) == (1, 1, [])


@pytest.mark.parametrize("library", ["gl", "glx", "opengl", "gles"])
def test_linked(library, x11):
    assert_saw_everything(run(PROGRAMS / f"linked-{library}", env=x11))


@pytest.mark.parametrize("way", ["local", "default", "next", "proc", "reloaded"])
def test_looked_up(way):
    assert_saw_everything(run(PROGRAMS / "looked_up", way))


def test_every_function_of_the_registry_needs_a_context():
    script = """
import ctypes, sys
find = ctypes.CDLL("libEGL.so.1").eglGetProcAddress
find.restype = ctypes.c_void_p
for name in sys.stdin.read().split():
    ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 16)(find(name.encode()))(*[None] * 16)
"""
    result = run("/usr/bin/python3", "-c", script, input=" ".join(GL_FUNCTIONS))
    assert calls_without_context(result) == sorted(GL_FUNCTIONS)


def test_functions_from_a_local_libgl_take_the_fast_entries_after_mesa_has_made_itself_global(x11):
    script = """
from ctypes import *
def function(library, name, result, *parameters):
    return CFUNCTYPE(result, *parameters)((name, library))
x11, gl, own = CDLL("libX11.so.6"), CDLL("libGL.so.1"), CDLL(None)
display = function(x11, "XOpenDisplay", c_void_p, c_void_p)(None)
choose = function(gl, "glXChooseFBConfig", c_void_p, c_void_p, c_int, c_void_p, c_void_p)
assert choose(display, 0, None, byref(c_int()))
for name in (b"glFlush", b"glColor3f", b"glBindTexture"):
    export = function(own, "dlvsym", c_void_p, c_void_p, c_char_p, c_char_p)(None, name, b"SHARECHECK")
    print(export is not None and function(gl, "glXGetProcAddressARB", c_void_p, c_char_p)(name) == export)
"""
    result = run("/usr/bin/python3", "-c", script, env=x11)
    assert (result.stdout.split(), result.findings) == (["True"] * 3, []), result.stderr


def test_pyopengl_script():
    script = """
from OpenGL import EGL, GL
display = EGL.eglGetDisplay(EGL.EGL_DEFAULT_DISPLAY)
EGL.eglInitialize(display, None, None)
EGL.eglBindAPI(EGL.EGL_OPENGL_API)
context = EGL.eglCreateContext(display, EGL.EGLConfig(), EGL.EGL_NO_CONTEXT, None)
EGL.eglMakeCurrent(display, EGL.EGL_NO_SURFACE, EGL.EGL_NO_SURFACE, context)
GL.glBindTexture(GL.GL_TEXTURE_2D, GL.glGenTextures(1))
print(GL.glGetIntegerv(GL.GL_TEXTURE_BINDING_2D))
EGL.eglDestroyContext(display, context)
GL.glClearColor(0, 0, 0, 0)
"""
    result = run("/usr/bin/python3", "-c", script, env={"PYOPENGL_PLATFORM": "egl", "EGL_PLATFORM": "surfaceless"})
    assert (result.stdout, result.findings) == ("1\n", ["error:use-after-deferred-destroy"])


def test_plugin_with_gl_in_its_own_scope():
    result = run(HOST, "local", PROGRAMS / "libplugin.so", "draw_without_context")
    assert calls_without_context(result) == ["glClearColor"]
    assert result.report["program_status"] == 0


def test_earlier_call_is_placed_in_the_plugin_that_was_unloaded():
    result = run(HOST, "local", "./libplugin.so", "destroy_kept", "local", "./libother_plugin.so", "bind_kept",
                 cwd=PROGRAMS)
    [violation] = result.violations
    [earlier] = violation["related"]
    assert top_frame(earlier) == ("destroy_kept", "plugin.c", line_of("plugin.c", "eglDestroyContext"))
    assert (earlier["stack"][0]["module"], violation["stack"][0]["module"]) == ("libplugin.so", "libother_plugin.so")


def test_deep_bound_plugin_is_named_as_unchecked():
    result = run(HOST, "deep", PROGRAMS / "libplugin.so", "draw_without_context")
    assert "libplugin.so was loaded with RTLD_DEEPBIND" in result.stderr
    assert (result.status, result.findings) == (0, [])


def test_deep_bound_plugin_without_gl_is_not_mentioned():
    result = run(HOST, "deep", PROGRAMS / "libneighbour.so", "which_library")
    assert (result.status, result.report["unchecked"]) == (0, [])


def test_exports_are_the_hooks_and_nothing_else():
    symbols = {line.split()[-1] for line in execute(["nm", "-D", "--defined-only", LAYER]).stdout.splitlines()}
    hooks = {name.removesuffix("@SHARECHECK") for name in symbols if name.endswith("@SHARECHECK")}
    assert {name for name in hooks - GL_FUNCTIONS if not name.startswith(("glX", "egl"))} == \
        {"XCloseDisplay", "XDestroySubwindows", "XDestroyWindow"} | ANGLES_OWN_FUNCTIONS
    assert GL_FUNCTIONS <= hooks
    assert {name for name in symbols if not name.endswith("@SHARECHECK")} == \
        {"SHARECHECK", "dlsym", "dlopen", "dlclose", "dlerror", "sharecheck_get_interface_1",
         "sharecheck_get_interface_2",
         "execl", "execle", "execlp", "execv", "execve", "execveat", "execvp", "execvpe", "fexecve", "posix_spawn",
         "posix_spawnp", "system", "popen", "syscall",
         "unshare", "setns", "mount", "chroot", "pivot_root", "setuid", "seteuid", "setreuid", "setresuid"}


def test_links_only_the_c_library():
    needed = [line.split()[-1] for line in execute(["objdump", "-p", LAYER]).stdout.splitlines() if "NEEDED" in line]
    assert set(needed) <= {"libc.so.6", "libm.so.6", "libdl.so.2", "libpthread.so.0", "ld-linux-x86-64.so.2"}
