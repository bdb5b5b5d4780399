"""Other people's GL code runs under the layer as it does without it, and raises only the findings listed here.

The verdicts on those findings are model-labelled, from the specifications.
"""
import shutil
import subprocess

import pytest

from running import BUILD, PROVOCATIONS, execute, run

# The careless variants show that the layer sees each toolkit's GL calls, so that its silence means something.
# Their producer only flushes, or releases its context, and OpenGL 4.6, 5.3.1 asks for glFinish or an awaited fence.
CARELESS = ["warning:change-not-completed"]
# Qt 5 deletes its glyph cache's framebuffer in whichever context of the group is current then, though framebuffers
# are not shared (OpenGL 4.6, 5.1).
HIDDEN_IN_QT = ["error:object-use-after-delete"]
QT_EGL = {"QT_XCB_GL_INTEGRATION": "xcb_egl"}


def built(name):
    path = BUILD / "tests/real" / name
    if not path.exists():
        pytest.skip(f"{name} was not built: its toolkit's development package is not installed")
    return path


def installed(name):
    return shutil.which(name) or pytest.skip(f"{name} is not installed")


def assert_runs_unchanged(bare, checked, findings, contexts):
    assert bare.returncode == 0, bare.stderr
    assert (checked.report["program_status"], checked.stdout) == (0, bare.stdout), checked.stderr
    assert checked.findings == findings, checked.stderr
    assert checked.report["summary"]["contexts"] >= contexts
    assert not checked.report["unchecked"]


@pytest.mark.parametrize("program, api, variables", [
    ("with_glfw", "glx", {}), ("with_glfw", "egl", {"USE_EGL": 1}),
    ("with_sdl", "glx", {}), ("with_sdl", "egl", {"USE_EGL": 1}),
    ("with_epoxy", "egl", {}),
    ("with_qt", "glx", {}), ("with_qt", "egl", QT_EGL)], ids=lambda value: value if isinstance(value, str) else "")
def test_a_toolkit_with_a_worker_thread(program, api, variables, x11, tmp_path):
    env = {**x11, **variables, "QT_QPA_PLATFORM": "xcb", "SDL_VIDEODRIVER": "x11", "XDG_RUNTIME_DIR": tmp_path}
    bare = execute([built(program)], env=env)
    assert bare.stdout.startswith("pixel 255 128 0, error 0\n"), bare.stderr
    for options in [], PROVOCATIONS:
        hidden = HIDDEN_IN_QT if program == "with_qt" and "--distinct-names" in options else []
        assert_runs_unchanged(bare, run(built(program), options=options, env=env), hidden, contexts=2)

    careless = run(built(program), "careless", env=env)
    assert careless.findings == CARELESS, careless.stderr
    assert careless.violations[0]["api"] == api


def test_glxgears(x11):
    def until_it_has_drawn(start):
        with subprocess.Popen([built("close_gears")], env=x11) as closer:
            try:
                return start()
            finally:
                closer.kill()

    command = [installed("glxgears"), "-info"]
    bare = until_it_has_drawn(lambda: execute(command, env=x11))
    checked = until_it_has_drawn(lambda: run(*command, env=x11))
    for result in bare, checked:
        result.stdout = [line for line in result.stdout.splitlines() if "FPS" not in line]
    assert any("GL_RENDERER" in line for line in bare.stdout)
    assert_runs_unchanged(bare, checked, [], contexts=1)


# The GLX build does close its display with a context current, which no specification forbids.
@pytest.mark.parametrize("program, findings", [("glmark2", ["note:display-closed-while-current"]), ("glmark2-es2", [])])
def test_glmark2_draws_the_same_pictures(program, findings, x11):
    command = [installed(program), "--validate"]
    bare = execute(command, env=x11)
    assert bare.stdout.count("Validation: Success") > 20
    for options in [], PROVOCATIONS:
        assert_runs_unchanged(bare, run(*command, options=options, env=x11), findings, contexts=1)
