"""Captures from which `apitrace trim` and `gltrim` have removed calls."""
import re
import subprocess
import sys

import pytest

from listing import WGL_CAPTURES
from replaying import DISPLAY, Program, errors, random_trims, reasons, record, replay, serious
from running import BUILD, ROOT
from stream_writer import Pointer

VERDICTS = dict(line.split("\t") for line in (WGL_CAPTURES / "expected.tsv").read_text().splitlines())
REWRITTEN = "rewritten by a tool"


def record_frames(folder, x11, *arguments):
    recorded = record(folder / "whole.trace", BUILD / "tests/trace/streamed_frames", *arguments, env=x11)
    assert recorded.returncode == 0, recorded.stderr
    return folder / "whole.trace"


def rewrite(tool, capture, folder):
    subprocess.run([*tool.split(), "-o", folder / "rewritten.trace", capture], check=True, capture_output=True)
    return folder / "rewritten.trace"


@pytest.mark.parametrize("tool", ["gltrim -f 5", "apitrace trim --frames=0,5"])
def test_a_correct_program_that_has_lost_its_fence(tool, x11, tmp_path):
    whole = record_frames(tmp_path, x11)
    assert (replay(whole).findings, reasons(replay(whole))) == ([], [])
    trimmed = rewrite(tool, whole, tmp_path)
    assert replay("--untrimmed", trimmed).findings == ["warning:change-not-completed"]
    for options, cause in ([], REWRITTEN), (["--trimmed"], "is trimmed"):
        result = replay("--fail-on", "note", *options, trimmed)
        assert (result.status, result.findings) == (0, []), result.stderr
        [reason] = reasons(result)
        assert cause in reason and reason.endswith("left out: 1 change-not-completed")
        assert {"change-not-completed", "call-without-context"} <= set(result.report["unchecked"][-1]["rules"])


def test_a_program_that_never_had_the_fence(x11, tmp_path):
    result = replay(record_frames(tmp_path, x11, "unsynchronised"))
    assert (result.findings, reasons(result)) == (["warning:change-not-completed"], [])
    assert "trimmed" not in result.stderr


def test_no_capture_of_the_tracer_is_taken_for_trimmed():
    captures = sorted(WGL_CAPTURES.glob("*.trace"))
    result = replay(*captures)
    assert errors(result) and result.violations == replay("--untrimmed", *captures).violations
    assert REWRITTEN not in result.stderr


@pytest.mark.parametrize("tool", ["apitrace trim", "apitrace sed -e s/GL_RED/GL_GREEN/"])
def test_a_guess_does_not_turn_an_error_into_a_pass(tool, tmp_path):
    original = WGL_CAPTURES / "vao_in_sibling.trace"
    copy = rewrite(tool, original, tmp_path)
    result = replay(copy)
    assert (result.status, errors(result)) == (2, [])
    assert "1 container-wrong-context" in result.stderr and "--untrimmed" in result.stderr
    assert errors(replay("--untrimmed", copy)) == errors(replay(original)) == ["error:container-wrong-context"]
    assert replay("--trimmed", copy).status == 0


def test_a_refused_call_is_a_warning():
    result = replay("--trimmed", WGL_CAPTURES / "bind_busy.trace")
    assert result.findings == ["warning:context-current-elsewhere"] and "trimmed away explains it" in result.stderr


def test_a_call_that_is_wrong_in_itself_is_still_an_error(tmp_path):
    program = Program()
    program.eglMakeCurrent(DISPLAY, Pointer(7), Pointer(7), None, result=0)
    result = program.replay(tmp_path, "--trimmed")
    assert (result.status, result.findings) == (1, ["error:bind-null-mismatch"])


def test_where_nothing_tells_a_finding_comes_with_a_hint():
    """Neither program makes a call with an output argument."""
    result = replay(WGL_CAPTURES / "late_destructor.trace")
    assert result.findings == ["error:call-without-context"] and "if it was, give --trimmed" in result.stderr
    assert "--trimmed" not in replay(WGL_CAPTURES / "ok_delete_own_current.trace").stderr


ONE_CALL = """
import sys
from ctypes import CDLL, c_void_p, create_string_buffer
name, out = sys.argv[1], create_string_buffer(64)
if name.startswith("glX"):
    x11 = CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = c_void_p
    arguments = [c_void_p(x11.XOpenDisplay(None)), *([out, out] if "Version" in name else [0, None, out])]
else:
    arguments = {"eglInitialize": [None, None, None], "eglChooseConfig": [None, None, None, 0, out],
                 "eglGetConfigs": [None, None, 0, out], "glCreateTextures": [0x0DE1, 1, out],
                 "glGetIntegerv": [0x0D33, out], "glGetShaderiv": [1, 0x8B81, out],
                 "glGetProgramiv": [1, 0x8B82, out]}.get(name, [1, out])
getattr(CDLL(None), name)(*arguments)
"""


def test_each_telling_function_alone_tells_an_original_from_a_copy(x11, tmp_path):
    source = (ROOT / "trace/replay/trimming.cpp").read_text()
    functions = re.findall(r'"(\w+)"', source.split("bool has_output_argument")[1].split("};")[0])
    assert "glGenTextures" in functions
    for name in functions:
        original = tmp_path / f"{name}.trace"
        record(original, sys.executable, "-Sc", ONE_CALL, name, api="egl" if name.startswith("egl") else "gl", env=x11)
        assert REWRITTEN not in replay(original).stderr, name
        assert REWRITTEN in replay(rewrite("apitrace trim", original, tmp_path)).stderr, name


def test_a_mismatch_at_creation_becomes_a_warning(tmp_path):
    program = Program()
    program.create(1)
    program.eglCreateContext(DISPLAY, None, Pointer(1), [0x31BD, 0x31BF, 0x3038], result=Pointer(2))
    assert program.replay(tmp_path).findings == ["error:share-reset-mismatch"]
    assert program.replay(tmp_path, "--trimmed").findings == ["warning:share-reset-mismatch"]


def test_only_the_trimmed_capture_of_several_is_doubted(tmp_path):
    copy = rewrite("apitrace trim", WGL_CAPTURES / "upload_flush_only.trace", tmp_path)
    assert serious(replay(copy, WGL_CAPTURES / "vao_in_sibling.trace")) == ["error:container-wrong-context"]


def test_the_options_exclude_each_other():
    result = replay("--trimmed", "--untrimmed", WGL_CAPTURES / "ok_fence.trace")
    assert result.status == 2 and "excludes" in result.stderr


def test_legal_wgl_programs_stay_legal_whatever_is_removed(tmp_path):
    trims = [each for name, verdict in VERDICTS.items() if verdict == "-"
             for each in random_trims(WGL_CAPTURES / name, tmp_path, name, 12)]
    assert len(set(errors(replay("--untrimmed", *trims)))) > 1
    result = replay("--trimmed", *trims)
    assert (result.status, serious(result)) == (0, []), result.stderr
