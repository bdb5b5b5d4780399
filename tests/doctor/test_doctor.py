"""`sharecheck doctor` passes where all is well, and each of its checks fails where something is not."""
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from angle import FOR_WINDOWS, needs_windows_angle
from running import BUILD, COMMAND, LAYER, PATIENCE, execute
from wine import Windows, wine

ALL_WELL = dict.fromkeys(["driver", "interception", "stacks", "symbols", "silence"], "ok")
NO_INTERCEPTION = {**dict.fromkeys(ALL_WELL, "not tried"), "driver": "ok", "interception": "FAILED"}
PROBE = "libexec/sharecheck/sharecheck-probe"


class Diagnosis:
    def __init__(self, done):
        self.status, self.stderr = done.returncode, done.stderr
        self.text, _, self.bug_report = done.stdout.partition("To report a bug, paste this:")
        self.apis = {part[:3]: part for part in self.text.split("\n\n") if re.match("[A-Z]{3}: ", part)}

    def checks(self, api):
        return dict(re.findall(r"^  (\w+) +(.+)$", self.apis[api], re.MULTILINE))

    def seen(self, api):
        """Of its only failure, which must be explained in full."""
        [seen] = re.findall(r"FAILED\n +expected: \S.+\n +seen: +(.+)\n +try: +\S.+", self.apis[api])
        return seen


def doctor(*options, command=COMMAND, **keywords):
    return Diagnosis(execute([command, "doctor", *options], **keywords))


def faulty(fault, **more):
    return {"LD_PRELOAD": BUILD / "tests/doctor/faulty_egl.so", "FAULT": fault, **more}


@pytest.fixture
def tree(tmp_path):
    """An installed tree, in an awkward folder of a user's home."""
    top = tmp_path / "home/quentin/my tools"
    for file, place in ((COMMAND, "bin/sharecheck"), (LAYER, "lib/libsharecheck.so"),
                        (BUILD / "tools/command/doctor/sharecheck-probe", PROBE)):
        (top / place).parent.mkdir(parents=True)
        shutil.copy(file, top / place)
    return top


def test_both_apis_work_whatever_the_users_settings(x11, tmp_path):
    (tmp_path / "sharecheck.toml").write_text('[rules]\ncontext-current-elsewhere = "off"\n')
    (tmp_path / "temporary").mkdir()
    settings = {"SHARECHECK_NO_DLSYM": 1, "SHARECHECK_SEED": "none", "TMPDIR": tmp_path / "temporary"}
    result = doctor(env={**x11, **settings}, cwd=tmp_path)
    assert (result.status, result.checks("EGL"), result.checks("GLX")) == (0, ALL_WELL, ALL_WELL), result.text
    assert result.stderr == "" and not list((tmp_path / "temporary").iterdir())
    version = execute([COMMAND, "--version"]).stdout.split()[-1]
    for fact in (version, os.uname().release, os.uname().machine, os.confstr("CS_GNU_LIBC_VERSION"), "llvmpipe"):
        assert fact in result.bug_report


def test_moved_tree_with_no_display(tree):
    result = doctor(command=tree / "bin/sharecheck")
    assert (result.status, result.checks("EGL")) == (0, ALL_WELL), result.text
    assert result.apis["GLX"] == "GLX: not found: DISPLAY is not set"


def test_no_driver():
    result = doctor(env={"__EGL_VENDOR_LIBRARY_FILENAMES": "/dev/null"})
    assert (result.status, result.checks("EGL")) == (2, {})
    assert "not found: no driver offers" in result.apis["EGL"] and "no driver offers" in result.bug_report


def test_libraries_that_do_not_load(x11, tmp_path):
    for name in ("libEGL.so.1", "libGL.so.1"):
        (tmp_path / name).write_text("")
    result = doctor(env={**x11, "LD_LIBRARY_PATH": tmp_path})
    assert result.status == 2
    assert "libEGL.so.1: file too short" in result.apis["EGL"] and "libGL.so.1: file too short" in result.apis["GLX"]


def test_probe_that_is_missing_or_does_not_start(tree):
    result = doctor(env=faulty("no-start"))
    assert result.status == 2 and "does not start: it ended with status 9" in result.stderr
    (tree / PROBE).unlink()
    result = doctor(command=tree / "bin/sharecheck")
    assert result.status == 2 and f"there is no {tree / PROBE}" in result.stderr


@pytest.mark.parametrize("fault", ["crash", "crash-on-mistake"])
def test_crash_of_the_driver_is_not_blamed_on_the_layer(fault):
    result = doctor(env=faulty(fault, HOME="/srv/people/q"))
    assert (result.status, result.checks("EGL")) == (1, {"driver": "FAILED"})
    assert result.seen("EGL") == 'it was killed by signal 11, after "cannot open /srv/people/q/.drirc\\x1b[2J"'
    assert "cannot open ~/.drirc\\x1b[2J" in result.bug_report


def test_crash_under_the_layer_alone_is():
    result = doctor(env=faulty("crash-under-layer"))
    checks = result.checks("EGL")
    assert (result.status, checks["driver"], checks["interception"]) == (1, "ok", "FAILED")
    assert "signal 11" in result.apis["EGL"]


def await_true(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(pid_file):
    try:
        return ") Z " in Path(f"/proc/{int(pid_file.read_text())}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_driver_that_hangs(tmp_path):
    result = doctor("--time-limit", "1", env=faulty("hang", PID_FILE=tmp_path / "pid"))
    assert (result.status, result.checks("EGL")) == (1, {"driver": "FAILED"})
    assert result.seen("EGL") == "it was still running at the time limit"
    await_true(lambda: has_ended(tmp_path / "pid"))


def test_interruption_leaves_no_process_and_no_file(tmp_path):
    pid_file = tmp_path / "pid"
    variables = {**os.environ, **faulty("hang-under-layer", PID_FILE=pid_file, TMPDIR=tmp_path)}
    with subprocess.Popen([COMMAND, "doctor", "--time-limit", str(PATIENCE)], env=variables) as running:
        await_true(lambda: pid_file.exists() and pid_file.read_text())
        running.send_signal(signal.SIGTERM)
    assert running.returncode == 2 and list(tmp_path.iterdir()) == [pid_file]
    await_true(lambda: has_ended(pid_file))


def test_missing_layer_is_named_without_the_user(tree):
    (tree / "lib/libsharecheck.so").unlink()
    for home, spelt in ((tree.parent, "~/my tools/lib"), ("/nowhere", "/home/USER/my tools/lib")):
        result = doctor(command=tree / "bin/sharecheck", env={"HOME": home, "USER": "quentin"})
        assert (result.status, result.checks("EGL")) == (1, NO_INTERCEPTION)
        assert f"the layer is missing: there is no usable {tree}/lib" in result.seen("EGL")
        assert spelt in result.bug_report and "quentin" not in result.bug_report


def test_broken_layer(tree):
    (tree / "lib/libsharecheck.so").write_bytes(LAYER.read_bytes()[:100])
    result = doctor(command=tree / "bin/sharecheck")
    assert (result.status, result.checks("EGL")) == (1, NO_INTERCEPTION)
    assert "the layer never loaded" in result.seen("EGL")


def test_layer_that_sees_no_call(tree):
    # The doctor clears the variable, so a script in the probe's place sets it.
    (tree / PROBE).rename(tree / "sharecheck-probe")
    (tree / PROBE).write_text(f'#!/bin/sh\nSHARECHECK_NO_DLSYM=1 exec "{tree}/sharecheck-probe" "$@"\n')
    (tree / PROBE).chmod(0o755)
    result = doctor(command=tree / "bin/sharecheck")
    assert (result.status, result.checks("EGL")) == (1, NO_INTERCEPTION)
    assert "saw no context" in result.seen("EGL")


@pytest.mark.parametrize("tool, check, seen", [
    (["strip"], "symbols", "no name for sharecheck-probe+0x"),
    (["strip", "--strip-debug"], "symbols", "with no source line"),
    (["objcopy", "--remove-section=.eh_frame", "--remove-section=.eh_frame_hdr"], "stacks", "ends after frame 1"),
])
def test_probe_that_has_lost_a_part(tool, check, seen, tree):
    subprocess.run([*tool, tree / PROBE], check=True, capture_output=True)
    result = doctor(command=tree / "bin/sharecheck")
    assert (result.status, result.checks("EGL")) == (1, {**ALL_WELL, check: "FAILED"})
    assert seen in result.seen("EGL") and seen in result.bug_report


def test_finding_in_the_fixed_probe():
    result = doctor(env=faulty("overlay"))
    assert (result.status, result.checks("EGL")) == (1, {**ALL_WELL, "silence": "FAILED"})
    assert "call-without-context" in result.seen("EGL") and "faulty_egl.so" in result.bug_report


def test_windows_tree_whole_and_damaged(windows, tmp_path):
    top = shutil.copytree(windows.stage, tmp_path / "é tools")

    def examine():
        return Diagnosis(wine(top / "bin/sharecheck.exe", "doctor", "--time-limit", PATIENCE, cwd=tmp_path,
                              env={"SHARECHECK_SEED": "none"}))

    result = examine()
    assert (result.status, result.checks("WGL")) == (0, ALL_WELL), result.text
    assert "not found: libEGL.dll" in result.apis["EGL"] and re.search(r"system: +Wine \d", result.bug_report)

    subprocess.run(["x86_64-w64-mingw32-strip", top / f"{PROBE}.exe"], check=True)
    result = examine()
    assert (result.status, result.checks("WGL")) == (1, {**ALL_WELL, "symbols": "FAILED"}), result.text

    (top / "bin/sharecheck.dll").write_text("damaged")
    result = examine()
    assert (result.status, result.checks("WGL")) == (1, NO_INTERCEPTION), result.text


@needs_windows_angle
def test_in_the_folder_of_a_program_that_brings_angle(tmp_path):
    folder = shutil.copytree(FOR_WINDOWS, tmp_path / "game")
    command = Windows("win64").stage / "bin/sharecheck.exe"
    result = Diagnosis(wine(command, "doctor", "--time-limit", PATIENCE, cwd=folder))
    assert (result.status, result.checks("WGL"), result.checks("EGL")) == (0, ALL_WELL, ALL_WELL), result.text
    assert "ANGLE" in result.apis["EGL"]
