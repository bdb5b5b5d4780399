"""Findings in Python programs have their Python frames. SHARECHECK_PYTHONS names more interpreters, as PATH does."""
import ast
import importlib.util
import json
import os
import sys
from pathlib import Path

import pytest

from running import BUILD, execute, run

SOURCES = Path(__file__).resolve().parent / "python"
PROGRAMS = BUILD / "tests/languages/python"
PYTHONS = [sys.executable, *filter(None, os.environ.get("SHARECHECK_PYTHONS", "").split(os.pathsep))]
VARIABLES = {"EGL_PLATFORM": "surfaceless", "PYTHONDONTWRITEBYTECODE": 1}
WHOLE_STACKS = ["--stack-depth", "64"]

each_python = pytest.mark.parametrize("python", PYTHONS)


def script(name, *arguments, python=sys.executable, env=None, **keywords):
    result = run(python, SOURCES / name, *arguments, env={**VARIABLES, **(env or {})}, **keywords)
    assert result.report["program_status"] == 0, result.stderr
    assert "the Python frames" not in result.stderr
    return result


def need(module, package):
    if not importlib.util.find_spec(module):
        pytest.skip(f"{package} is not installed")


def python_frames(entry):
    return [[frame["function"], frame.get("file", ""), frame.get("line", 0)]
            for frame in entry["stack"] if frame.get("language") == "python"]


def own_frames(entry):
    return [frame for frame in python_frames(entry) if Path(frame[1]).parent == SOURCES]


def marked(function, name, comment):
    lines = (SOURCES / name).read_text().splitlines()
    [line] = [number for number, text in enumerate(lines, 1) if text.endswith("# " + comment)]
    return [function, str(SOURCES / name), line]


def witnessed(result):
    return sorted(ast.literal_eval(line) for line in result.stdout.splitlines())


def stacks_of(result, call="glClear"):
    return sorted(python_frames(each) for each in result.violations if each["call"] == call)


def blamed(sarif):
    """The file's name and the line of each result."""
    places = [each["locations"][0]["physicalLocation"] for each in json.loads(sarif.read_text())["runs"][0]["results"]]
    return [(Path(place["artifactLocation"]["uri"]).name, place["region"]["startLine"]) for place in places]


def outline(entry, module):
    """The Python functions of a stack, and each run of frames in that module."""
    names = []
    for frame in entry["stack"]:
        if frame.get("language") == "python":
            names.append(frame["function"])
        elif module in frame.get("module", "") and names[-1:] != [module]:
            names.append(module)
    return names


@each_python
def test_every_kind_of_code_gets_the_stack_that_python_itself_gives(python):
    result = script("kinds_of_code.py", python=python, options=WHOLE_STACKS)
    assert len(witnessed(result)) == 27
    assert stacks_of(result) == witnessed(result)

    [callback] = [each for each in result.violations if python_frames(each)[0][0] == "compare"]
    assert outline(callback, "libc.so")[:4] == ["compare", "libc.so", "through_c", "<module>"]


@each_python
def test_calls_while_the_interpreter_ends(python):
    result = script("ending.py", PROGRAMS / "liblate_call.so", python=python)
    assert len(witnessed(result)) == 2
    assert stacks_of(result) == witnessed(result)
    assert stacks_of(result, "glFlush") == stacks_of(result, "glFinish") == [[]]


@each_python
def test_busy_threads_finish(python):
    result = script("busy.py", python=python)
    assert len(result.violations) == 1
    assert stacks_of(result) == witnessed(result)


@each_python
def test_a_host_that_loads_restarts_lends_and_unloads_python(python):
    ask = "import sys, sysconfig; print(sys.base_prefix, *sysconfig.get_config_vars('LIBDIR', 'INSTSONAME'), sep='\\n')"
    home, folder, name = execute([python, "-c", ask]).stdout.splitlines()
    libraries = [path for path in Path(folder).glob(f"**/{name}") if ".so" in name]
    if not libraries:
        pytest.skip(f"{python} has no shared libpython")
    result = run(PROGRAMS / "python_host", libraries[0], env={**VARIABLES, "PYTHONHOME": home})
    assert result.report["program_status"] == 0, result.stderr
    assert stacks_of(result) == [[[function, "<string>", line], ["<module>", "<string>", line + 1]]
                                 for line, function in enumerate(["first", "second", "third"], 1)]
    for call in "glFinish", "glFlush", "glDisable", "glEnable":
        assert stacks_of(result, call) == [[]]


@pytest.mark.parametrize("program, version", [("future_python", "3.99"), ("altered_python", "3.12")])
def test_an_unknown_python_gives_no_frames_and_says_so_once(program, version):
    result = run(PROGRAMS / program)
    assert result.report["program_status"] == 0
    assert [python_frames(each) for each in result.violations] == [[], []]
    [unchecked] = result.report["unchecked"]
    assert unchecked["reason"].startswith(f"the Python frames of CPython {version}")


@pytest.mark.parametrize("locale", [{"LC_ALL": "C.UTF-8"}, {"LC_ALL": "C", "PYTHONUTF8": 0}], ids=["UTF-8", "ASCII"])
def test_a_relative_path_becomes_absolute_and_stays_readable(tmp_path, locale):
    (tmp_path / "größe.py").write_text("import ctypes\nctypes.CDLL('libGLESv2.so.2').glClear(0)\n")
    loader = "import sys; exec(compile(open(sys.argv[1]).read(), sys.argv[1], 'exec'))"
    result = run(sys.executable, "-c", loader, "./größe.py", cwd=tmp_path, env=locale)
    assert stacks_of(result) == [[["<module>", str(tmp_path / "größe.py"), 2], ["<module>", "<string>", 1]]]


def test_two_mistakes_through_pyopengl_are_two_findings_at_their_lines(tmp_path):
    sarif = tmp_path / "found.sarif"
    result = script("with_pyopengl.py", "drop_icon", "drop_font", options=["--sarif", sarif])
    expected = [marked("drop_icon", "with_pyopengl.py", "the icon"),
                marked("drop_font", "with_pyopengl.py", "the font")]
    assert [own_frames(each) for each in result.violations] == [[frame] for frame in expected]
    assert len({each["fingerprint"] for each in result.violations}) == 2
    assert set(blamed(sarif)) == {("with_pyopengl.py", line) for _, _, line in expected}
    assert all(f"with_pyopengl.py:{line}" in result.stderr for _, _, line in expected)


def test_an_earlier_call_has_its_python_callers():
    [finding] = script("with_pyopengl.py", "use_deleted").violations
    assert own_frames(finding) == [marked("use_deleted", "with_pyopengl.py", "the use")]
    [deletion] = [each for each in finding["related"] if each["call"] == "glDeleteTextures"]
    assert own_frames(deletion) == [marked("delete", "with_pyopengl.py", "in the helper"),
                                    marked("<module>", "with_pyopengl.py", "the deletion")]


@pytest.mark.parametrize("pattern, suppressed", [
    ('function = "drop_icon"', [True, False]), ('source = "with_pyopengl.py"', [True, True]),
    ('source = "threading.py"', [False, False])])
def test_suppressions_match_python_frames(tmp_path, pattern, suppressed):
    (tmp_path / "sharecheck.toml").write_text(f'[[suppress]]\n{pattern}\nreason = "known"\n')
    result = script("with_pyopengl.py", "drop_icon", "drop_font", cwd=tmp_path)
    assert ["suppressed" in each for each in result.violations] == suppressed
    assert result.status == (0 if all(suppressed) else 1)


def test_a_baseline_fails_on_a_new_caller_of_a_helper(tmp_path):
    baseline = tmp_path / "baseline.json"
    baseline.write_text(json.dumps(script("with_pyopengl.py", "close_menu").report))
    options = ["--baseline", baseline]
    assert script("with_pyopengl.py", "close_menu", options=options).status == 0
    assert script("with_pyopengl.py", "close_menu", "close_dialog", options=options).status == 1


def test_pyglet_is_not_blamed(x11, tmp_path):
    need("pyglet", "python3-pyglet")
    sarif = tmp_path / "found.sarif"
    result = script("with_pyglet.py", env=x11, options=["--sarif", sarif])
    mistake = marked("paint", "with_pyglet.py", "the mistake")
    assert set(blamed(sarif)) == {("with_pyglet.py", mistake[2])}
    for finding in result.violations:
        assert "/pyglet/" in python_frames(finding)[0][1]
        assert own_frames(finding) == [mistake]


def test_a_pyqt_slot_stands_between_the_frames_of_qt(x11, tmp_path):
    need("PyQt5", "python3-pyqt5")
    sarif = tmp_path / "found.sarif"
    [finding] = script("with_pyqt.py", env=x11, options=[*WHOLE_STACKS, "--sarif", sarif]).violations
    mistake = marked("Viewer.refresh", "with_pyqt.py", "the mistake")
    assert python_frames(finding) == [mistake, marked("<module>", "with_pyqt.py", "the event loop")]
    assert outline(finding, "libQt5Core") == ["Viewer.refresh", "libQt5Core", "<module>"]
    assert blamed(sarif) == [("with_pyqt.py", mistake[2])]
