"""Inputs with thousands of findings or shards, for the benchmarks and the tests."""
import json
import subprocess
from pathlib import Path
from typing import Sequence

PROLOGUE = """#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#define MISTAKE { GLuint p = glCreateProgram(); glDeleteProgram(p); glUseProgram(p); }
static void start(void) {
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, 0, 0);
    eglInitialize(display, 0, 0);
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, 0, 0, eglCreateContext(display, 0, 0, 0));
}
"""
# Each gives the functions, and the body of main, of a program whose mistakes all have a site and a cause of their own.
SHAPES = {
    "functions": lambda numbers: ("".join(f"static void pass{n}(void) MISTAKE\n" for n in numbers),
                                  "".join(f"    pass{n}();\n" for n in numbers)),
    "lines": lambda numbers: ("", "    MISTAKE\n" * len(numbers)),
}


def program_with_findings(path: Path, numbers: Sequence[int], shape: str = "functions", flags: tuple = ("-g",)) -> Path:
    functions, body = SHAPES[shape](numbers)
    source = path.with_suffix(".c")
    source.write_text(f"{PROLOGUE}{functions}int main(void) {{\n    start();\n{body}}}\n")
    subprocess.run(["cc", *flags, "-o", path, source, "-lEGL", "-lOpenGL"], check=True)
    return path


def write_shards(folder: Path, report: dict, count: int) -> Path:
    """Copies of one process's report. Each has all its findings, and one more that no other shard has."""
    folder.mkdir()
    [process], [first, *_] = report["processes"], report["violations"]
    rest = json.dumps({**report, "violations": "@", "processes": [{**process, "pid": "@"}]})
    for number in range(count):
        own = {**first, "cause": "its own", "stack": [{**first["stack"][0], "function": f"test{number}"}]}
        text = rest.replace('"violations": "@"', f'"violations": {json.dumps([*report["violations"], own])}')
        (folder / f"{number:04}.json").write_text(text.replace('"pid": "@"', f'"pid": {number + 1}'))
    return folder
