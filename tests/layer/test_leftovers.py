"""Processes that outlive the program."""
import contextlib
import os
import shutil
import signal
import sys

import pytest

from programs import LIVES, MISTAKE
from running import run

QUIETLY = "</dev/null >/dev/null 2>&1"
SERVER = f"{sys.executable} -c 'import select; select.select([], [], [])'"


@pytest.fixture
def leave(tmp_path):
    """Runs a script that leaves one process behind, and ends that afterwards."""
    ids = tmp_path / "ids"
    yield lambda line, **keywords: run("sh", "-c", f"{line} & echo $! >>{ids}; sleep 1", **keywords)
    for each in ids.read_text().split():
        with contextlib.suppress(ProcessLookupError):
            os.kill(int(each), signal.SIGKILL)


def test_child_that_outlives_its_launcher():
    assert run("sh", "-c", f"(sleep 2.5; {LIVES} once) &", options=["--wait-children"]).findings == MISTAKE


@pytest.mark.parametrize("options, status", [([], 0), (["--require-all"], 2)])
def test_process_that_is_left_running_is_named(options, status, leave):
    result = leave(f"sleep 600 {QUIETLY}", options=options)
    assert (result.status, result.unchecked_processes) == (status, ["sleep"])
    assert "sleep (pid " in result.stderr and "still running" in result.stderr


@pytest.mark.parametrize("daemon, options", [("sleep 600", []), (SERVER, []), (SERVER, ["--wait-children"])],
                         ids=["sleeper", "server", "server with --wait-children"])
def test_daemon_is_neither_awaited_nor_mentioned(daemon, options, leave):
    result = leave(f"setsid {daemon} {QUIETLY}", options=["--require-all", *options])
    assert (result.status, result.report["unchecked"]) == (0, [])


def test_detached_process_that_has_used_gl_is_no_daemon(leave, tmp_path):
    os.mkfifo(tmp_path / "input")
    result = leave(f"setsid {LIVES} wait <>{tmp_path}/input >/dev/null 2>&1")
    assert (result.findings, result.unchecked_processes) == (MISTAKE, ["lives"])


def test_detached_script_is_awaited():
    result = run("sh", "-c", f"setsid sh -c 'sleep 0.5; {LIVES} once; true' {QUIETLY} &")
    assert result.findings == MISTAKE or "sh" in result.unchecked_processes


def test_detached_sleeper_is_awaited_on_request():
    script = f'import os, time; time.sleep(1); os.execl("{LIVES}", "lives", "once")'
    result = run("sh", "-c", f"setsid {sys.executable} -c '{script}' {QUIETLY} &", options=["--wait-children"])
    assert result.findings == MISTAKE


def test_background_job_that_waits_for_input_is_no_daemon(leave):
    assert len(leave(f"{SERVER} {QUIETLY}").unchecked_processes) == 1


@pytest.mark.parametrize("options", [[], ["--wait-children"]], ids=["by default", "with --wait-children"])
def test_session_bus_that_the_program_starts(options, own_x11, tmp_path):
    if not shutil.which("dbus-launch"):
        pytest.skip("dbus-launch is not installed")
    # Both of its processes end with the X server.
    result = run("sh", "-c", "dbus-launch --exit-with-x11 --close-stderr", options=["--require-all", *options],
                 env={**own_x11, "HOME": tmp_path})
    assert (result.status, result.report["unchecked"]) == (0, []) and "DBUS_SESSION_BUS_PID" in result.stdout
