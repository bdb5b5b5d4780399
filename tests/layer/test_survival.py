"""No finding is lost in silence, and no mishap of ours harms the program."""
import os
import subprocess

import pytest

from programs import LIVES, OFFENCE, top_frame
from running import COMMAND, LAYER, PATIENCE, execute, read_report, run, sharecheck

ENDINGS = [("segfault", 139), ("_exit", 0), ("kill", 137), ("at-exit", 0), ("close-all", 0), ("close-stderr", 0)]


@pytest.mark.parametrize("ending, status", ENDINGS)
def test_finding_outlasts(ending, status):
    result = run(LIVES, ending)
    [violation] = result.violations
    assert top_frame(violation) == OFFENCE
    assert (result.report["program_status"], result.status) == (status, status or 1)


@pytest.mark.parametrize("ending, status", ENDINGS)
def test_finding_outlasts_without_the_command(ending, status, tmp_path):
    done = execute([LIVES, ending], {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "report-%p.json"})
    assert done.returncode == (128 - status if status else 0)
    assert ("error[call-without-context]" in done.stderr) == (not ending.startswith("close"))
    [path] = tmp_path.iterdir()
    assert path.name == f"report-{read_report(path)['processes'][0]['pid']}.json"
    [violation] = sharecheck("report", path).violations
    assert top_frame(violation) == OFFENCE


def test_both_sides_of_an_exec_are_checked():
    result = run(LIVES, "exec")
    assert (sum(each["count"] for each in result.violations), result.report["summary"]["contexts"]) == (2, 2)


def test_repeats_are_counted_exactly_up_to_a_kill():
    result = run(LIVES, "repeat", 1_000_000)
    assert [each["count"] for each in result.violations] == [1_000_000]
    assert result.stderr.count("error[") == 1


@pytest.mark.parametrize("shortage", ["no-room", "no-descriptors"])
def test_lost_findings_are_admitted(shortage):
    result = run(LIVES, shortage)
    assert (result.stdout, result.report["program_status"], result.status) == ("survived\n", 0, 2)
    assert "findings were lost" in result.stderr


def test_disk_that_fills_during_the_run(tmp_path):
    fill = f'cat /dev/zero >"$TMPDIR/filler" 2>/dev/null; exec {LIVES} once'
    script = f'mount -t tmpfs -o size=1m none "$TMPDIR" || exit 77; exec {COMMAND} run -- sh -c \'{fill}\''
    done = execute(["unshare", "--map-root-user", "--mount", "sh", "-c", script], {"TMPDIR": tmp_path})
    if done.returncode == 77 or done.stderr.startswith("unshare:"):
        pytest.skip("a small file system cannot be mounted here")
    assert (done.stdout, done.returncode) == ("survived\n", 2)
    assert "findings were lost" in done.stderr


def test_report_that_cannot_be_written_without_the_command(tmp_path):
    done = execute([LIVES, "once"], {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "missing/report.json"})
    assert (done.stdout, done.returncode) == ("survived\n", 0)
    assert done.stderr.count("cannot write the report") == 1


def test_stderr_that_nobody_reads():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([LIVES, "once"], env={**os.environ, "LD_PRELOAD": str(LAYER)}, stdout=subprocess.PIPE,
                          stderr=writer, timeout=PATIENCE)
    os.close(writer)
    assert (done.stdout, done.returncode) == (b"survived\n", 0)


def test_program_outlives_a_killed_command(tmp_path):
    with subprocess.Popen([COMMAND, "run", "--", LIVES, "wait-first"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          env={**os.environ, "TMPDIR": str(tmp_path)}, text=True) as command:
        assert command.stdout.readline() == "ready\n"
        command.kill()
        command.wait()
        assert command.communicate("go\n", PATIENCE)[0] == "survived\n"


def test_rules_are_chosen_by_variables_without_the_command():
    done = execute([LIVES, "once"], {"LD_PRELOAD": LAYER, "SHARECHECK_DISABLE": "call-without-context",
                                     "SHARECHECK_ENABLE": "context-leak,no-such-rule"})
    assert "note[context-leak]" in done.stderr and "error[" not in done.stderr
    assert "unknown rule 'no-such-rule'" in done.stderr


def test_program_that_clears_its_environment():
    assert run(LIVES, "clearenv").findings == ["error:call-without-context"]


@pytest.mark.parametrize("what, name, calls", [("exec-clean", "%p.json", ["glClearColor"]),
                                               ("fork", "report.json", ["glClearColor", "glFlush"])])
def test_bare_report_outlasts_exec_and_fork(what, name, calls, tmp_path):
    execute([LIVES, what], {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / name})
    assert len(list(tmp_path.iterdir())) == 2
    assert sorted(each["call"] for each in sharecheck("report", tmp_path).violations) == calls
