"""A program does under the layer what it does without."""
import pytest

from programs import HOST, LIVES, PROGRAMS, calls_without_context
from running import LAYER, execute, run


def same_as_bare(*program, env=None):
    bare, checked = execute(program, env), run(*program, env=env)
    assert (checked.stdout, checked.report["program_status"]) == (bare.stdout, bare.returncode)
    return checked


def test_lookups_keep_their_scope_search_path_and_message():
    output = same_as_bare(HOST, "local", PROGRAMS / "libscoped.so", "look_around").stdout
    for expected in ("next 2", "scope 1", "runpath 1", "glClear 0", "undefined symbol: glBegin", "in ES 1 0",
                     "local stays local 0"):
        assert expected in output


def test_error_state_survives_checks_probes_and_findings():
    result = same_as_bare(PROGRAMS / "errors_kept")
    assert "errno 33" in result.stdout and "no_such_symbol" in result.stdout and "gl 0x500" in result.stdout
    assert set(result.findings) == {"error:call-without-context", "error:context-invalid",
                                    "error:create-invalid-target"}


def test_variables_named_like_functions_stay_variables():
    result = same_as_bare(HOST, "local", PROGRAMS / "libvariables.so", "call_through_variables")
    assert (result.stdout, calls_without_context(result)) == ("called\n", ["glClearColor", "glFlush"])


def test_second_implementation_gets_its_own_calls_and_no_alarm():
    result = same_as_bare(PROGRAMS / "osmesa")
    assert (result.stdout, result.findings) == ("255 0 255\n", [])
    assert "did not see made current" in result.stderr


def test_program_built_with_address_sanitizer():
    result = same_as_bare(PROGRAMS / "linked-asan", env={"ASAN_OPTIONS": "detect_leaks=0"})
    assert calls_without_context(result) == ["glBindTexture", "glClearColor"]


@pytest.mark.parametrize("program", [["linked-gl"], ["looked_up", "local"]])
def test_beside_another_preload_that_hooks_dlsym(program, x11):
    folder = "/usr/lib/x86_64-linux-gnu/mangohud"
    others = {"LD_PRELOAD": f"{folder}/libMangoHud_dlsym.so:{folder}/libMangoHud.so", "MANGOHUD": 1,
              "MANGOHUD_DLSYM": 1}
    result = same_as_bare(PROGRAMS / program[0], *program[1:], env={**x11, **others})
    assert "cannot be preloaded" not in result.stderr
    assert calls_without_context(result) == ["glBindTexture", "glClearColor"]
    assert result.report["summary"]["contexts"] >= 1


def test_fork_while_another_thread_is_in_the_layer():
    result = run(LIVES, "fork-often")
    assert result.report["program_status"] == 0
    assert sum(each["count"] for each in result.violations if each["call"] == "glClearColor") == 40


def test_process_without_gl_leaves_no_trace(tmp_path):
    done = execute(["sh", "-c", "echo $(echo hello)"], {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "%p"})
    assert (done.stdout, done.stderr, list(tmp_path.iterdir())) == ("hello\n", "", [])


def test_header_does_nothing_without_the_layer():
    done = execute([PROGRAMS / "with_header"])
    assert (done.returncode, done.stdout) == (0, "active 0\n")


def test_header_names_mutes_and_calls_back(tmp_path):
    (tmp_path / "sharecheck.toml").write_text("")
    result = run(PROGRAMS / "with_header", cwd=tmp_path)
    assert result.stdout == ("active 1\ncallback: context-invalid 2 eglMakeCurrent: "
                             "eglMakeCurrent is given context #1 (<loader>), which was destroyed\n")
    assert (result.report["summary"]["errors"], result.report["summary"]["suppressed"]) == (1, 1)


@pytest.mark.parametrize("order", [("system", "bundled"), ("bundled", "system")], ids=" then ".join)
def test_each_plugin_reaches_its_own_gl_library(order):
    steps = [word for name in order * 2 for word in ("kept", PROGRAMS / f"lib{name}_gl_user.so", "which_gl")]
    assert same_as_bare(HOST, *steps).stdout == "".join(f"{name} {name}\n" for name in order * 2)


def test_library_that_forwards_gl_calls():
    result = same_as_bare(LIVES, "once", env={"LD_PRELOAD": PROGRAMS / "libforwarder.so"})
    assert (result.stdout, result.findings) == ("survived\n", ["error:call-without-context"])


@pytest.mark.parametrize("order", [("glx", "osmesa"), ("osmesa", "glx")], ids=" then ".join)
def test_osmesa_plugin_beside_a_glx_plugin(order, x11, tmp_path):
    plugins = {
        "glx": ("-lGL -lX11", """Display* display = XOpenDisplay(0);
            XVisualInfo* visual = glXChooseVisual(display, 0, (int[]){GLX_RGBA, None});
            glXMakeCurrent(display, None, 0), glXCreateContext(display, visual, 0, True);"""),
        "osmesa": ("-lOSMesa", """static char pixel[4];
            OSMesaMakeCurrent(OSMesaCreateContext(GL_RGBA, 0), pixel, GL_UNSIGNED_BYTE, 1, 1);
            puts(glGetString(GL_VERSION) ? "current" : "none");""")}
    for name, (libraries, code) in plugins.items():
        source = f"#include <stdio.h>\n#include <GL/{name}.h>\nvoid work(void) {{ {code} }}"
        execute(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / name, *libraries.split()], input=source,
                check=True)
    result = same_as_bare(HOST, *(word for name in order for word in ("kept", tmp_path / name, "work")), env=x11)
    assert result.findings == []
    if result.stdout == "none\n":
        pytest.skip("this Mesa's OSMesa does not work beside its GLX in this order, without the layer too")
    assert result.stdout == "current\n"


def test_plugin_is_unloaded_at_once_beside_another_thread_s_lookups():
    result = same_as_bare(PROGRAMS / "reloading", PROGRAMS / "libbundled_gl_user.so")
    assert (result.stdout, result.report["unchecked"]) == ("0 failures\n", [])


@pytest.mark.parametrize("preloads", ["{overlay}", "{overlay}:$LD_PRELOAD", "$LD_PRELOAD:{overlay}"])
def test_overlay_inside_the_swap(preloads):
    script = f"LD_PRELOAD={preloads} exec {PROGRAMS}/game".format(overlay=PROGRAMS / "liboverlay.so")
    result = same_as_bare("sh", "-c", script)
    assert (result.stdout, result.findings) == ("overlay drew\n" * 5 + "texture alive 1\n", []), result.stderr
    assert "from inside a swap" in result.stderr


def test_swap_without_an_overlay_leaves_nothing_unchecked():
    assert run(PROGRAMS / "game").report["unchecked"] == []
