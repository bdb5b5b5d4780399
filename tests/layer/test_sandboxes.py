"""Findings arrive from processes that see neither the command's temporary folder nor the layer's file."""
import os
import shutil
import sys

import pytest

from programs import LIVES, MISTAKE, PROGRAMS, STARTER
from running import COMMAND, LAYER, execute, read_report, run

BWRAP = ["bwrap", "--dev-bind", "/", "/"]
APART = ["--unshare-all", "--proc", "/proc", "--new-session", "--die-with-parent"]


@pytest.fixture
def bubblewrap():
    if not shutil.which("bwrap") or execute([*BWRAP, *APART, "true"]).returncode != 0:
        pytest.skip("bubblewrap cannot make a sandbox here")


@pytest.fixture
def check(bubblewrap, tmp_path):
    """Runs a program in a sandbox that hides the command's temporary folder."""
    return lambda *words, **keywords: run(*BWRAP, "--tmpfs", tmp_path, *words, env={"TMPDIR": tmp_path}, cwd="/",
                                          **keywords)


def assert_checked(result):
    assert (result.status, result.findings, result.report["unchecked"]) == (1, MISTAKE, []), result.stderr
    assert result.stderr.count("error[") == 1 and "ld.so" not in result.stderr
    assert result.violations[0]["stack"][0]["function"] == "break_rule"


@pytest.mark.parametrize("options", [[], APART, [*APART, "--clearenv"], [*APART, "--tmpfs", LAYER.parent]],
                         ids=["own tmp", "own namespaces", "own environment", "no layer"])
@pytest.mark.parametrize("launcher", [[], [STARTER, "+execve"], [STARTER, "posix_spawn"], [STARTER, "+system"],
                                      [STARTER, "clone"]],
                         ids=["directly", "execve", "posix_spawn", "system", "clone"])
def test_sandboxed_child_is_checked(check, options, launcher):
    assert_checked(check(*options, *launcher, LIVES, "once"))


def test_python_closes_descriptors_in_a_sandbox(check):
    script = f"import subprocess; subprocess.run(['{LIVES}', 'once'])"
    assert_checked(check(*APART, "--tmpfs", LAYER.parent, sys.executable, "-c", script))


def test_sandbox_in_a_sandbox(check):
    assert_checked(check(*APART, "--tmpfs", LAYER.parent, *BWRAP, "--unshare-all", LIVES, "once"))


def test_sandbox_without_proc(check):
    assert_checked(check("--unshare-all", "--tmpfs", "/proc", LIVES, "once"))


def test_abort_reaches_into_a_sandbox(check):
    result = check(*APART, LIVES, "once", options=["--abort"])
    assert (result.stdout, result.status, result.findings) == ("", 134, MISTAKE)


def test_child_that_cannot_get_the_layer_is_named(check):
    result = check("--tmpfs", "/proc", "--tmpfs", LAYER.parent, LIVES, "once")
    assert (result.status, result.stdout, result.unchecked_processes) == (0, "survived\n", ["lives"])
    assert "cannot see the layer's file" in result.stderr and "ld.so" not in result.stderr


def test_both_of_two_runs_hear_from_a_sandbox(check, tmp_path):
    result = run(COMMAND, "run", "--", *BWRAP, *APART, "--tmpfs", tmp_path, LIVES, "once", env={"TMPDIR": tmp_path})
    assert (result.findings, result.stderr.count("1 error")) == (MISTAKE, 2)


def test_folder_is_mounted_over_by_a_shell(check, tmp_path):
    script = f'mount -t tmpfs none "$TMPDIR" && {LIVES} once'
    assert_checked(run("unshare", "--map-root-user", "--mount", "--net", "sh", "-c", script, env={"TMPDIR": tmp_path}))


def test_program_that_empties_the_temporary_folder(tmp_path):
    assert_checked(run("sh", "-c", f"rm -r '{tmp_path}'/*; {LIVES} once", env={"TMPDIR": tmp_path}))


def test_child_of_another_user():
    if os.geteuid() != 0:
        pytest.skip("only root can start a program as another user")
    # By its descriptor, since that user may have no way to the build folder.
    script = f"exec setpriv --reuid 65534 --regid 65534 --clear-groups /proc/self/fd/3 once 3<{LIVES}"
    result = run("sh", "-c", script, cwd="/")
    assert (result.findings, result.report["unchecked"]) == (MISTAKE, []), result.stderr


def test_only_sandboxed_processes_carry_a_descriptor():
    probe = ["sh", "-c", f"{PROGRAMS}/starter execve /bin/ls /proc/self/fd"]
    assert run(*probe).stdout == execute(probe).stdout


def test_preloaded_program_with_no_proc_retires_an_earlier_report(bubblewrap, tmp_path):
    variables = {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "r.json"}
    execute([LIVES, "clean"], variables, check=True)
    execute([*BWRAP, "--tmpfs", "/proc", LIVES], variables)
    assert not read_report(tmp_path / "r.json")["complete"]
