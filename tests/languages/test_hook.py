"""Frames that a runtime gives through sharecheck.h."""
from collections import Counter

import pytest

from running import BUILD, ROOT, execute, run

PROGRAM = "tests/languages/hook/interpreter"
UNASKED, ASKED = "asked 0, errno 0\n", "asked 1, errno 0\n"
WITHOUT_HOOK = UNASKED + ("added 0\n" + UNASKED) * 2 + UNASKED


def assert_frames_while_added(result):
    assert result.stdout == UNASKED + ("added 1\n" + ASKED) * 2 + UNASKED, result.stderr
    given = Counter()
    for each in result.violations:
        given[each["call"], *((frame["function"], frame["file"], frame["line"])
                              for frame in each["stack"] if frame.get("language") == "toy")] += each["count"]
    assert given == {("glFinish",): 1, ("glFlush",): 2,
                     ("glFlush", ("draw", "game.toy", 7), ("update", "game.toy", 21)): 1,
                     ("glFlush", ("draw", "game.toy", 7), ("update", "game.toy", 22)): 1}
    assert ["builtin_flush", "draw", "interpret", "builtin_each", "update", "interpret", "main"] in \
        [[frame.get("function") for frame in each["stack"][:7]] for each in result.violations]


def test_frames_stand_among_the_native_ones_while_the_runtime_is_added():
    assert_frames_while_added(run(BUILD / PROGRAM))


def test_the_hook_on_windows(windows):
    assert_frames_while_added(windows.inject(windows.build / (PROGRAM + ".exe")))


def test_junk_frames_are_bounded_and_stay_text():
    result = run(BUILD / PROGRAM, "junk")
    assert (result.status, result.stdout, result.findings) == (1, "added 16\n", ["error:call-without-context"])
    assert len(result.violations[0]["stack"]) < 1000 and "\x1b" not in result.stderr


def test_the_hook_does_nothing_without_the_layer():
    assert execute([BUILD / PROGRAM]).stdout == WITHOUT_HOOK


def test_the_hook_does_nothing_under_a_layer_with_only_the_first_interface(tmp_path):
    source = "void* sharecheck_get_interface_1(void) { static void* functions[3]; return functions; }"
    assert execute(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "old.so"], input=source).returncode == 0
    assert execute([BUILD / PROGRAM], {"LD_PRELOAD": tmp_path / "old.so"}).stdout == WITHOUT_HOOK


@pytest.mark.parametrize("language", [["-xc", "-std=c99"], ["-xc++", "-std=c++11"]])
def test_the_header_is_strict_c_and_cpp(language):
    done = execute(["cc", *language, "-pedantic-errors", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-include",
                    ROOT / "layer/include/sharecheck.h", "-"], input="")
    assert done.returncode == 0, done.stderr
