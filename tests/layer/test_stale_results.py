"""No file passes for the result of a run that did not end well."""
import json
import subprocess
from xml.etree import ElementTree

import pytest

from programs import LIVES
from running import COMMAND, LAYER, PATIENCE, execute, read_report, run, sharecheck

FILES = ["--report", "r.json", "--junit", "r.xml", "--sarif", "r.sarif", "--html", "r.html"]


def verdicts(folder):
    """Whether the JUnit file and the SARIF file are green."""
    suite = ElementTree.parse(folder / "r.xml").getroot()
    assert (int(suite.get("tests")), int(suite.get("errors"))) == tuple(len(suite.findall(f".//{tag}"))
                                                                        for tag in ("testcase", "error"))
    [invocation] = json.loads((folder / "r.sarif").read_text())["runs"][0]["invocations"]
    return suite.get("errors") == "0", invocation["executionSuccessful"]


def kill_during_run(folder, *options):
    with subprocess.Popen([COMMAND, "run", *options, "--", LIVES, "wait"], cwd=folder, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          env={"TMPDIR": str(folder), "PATH": "/usr/bin"}) as command:
        assert command.stdout.readline() == "ready\n"
        command.kill()
        command.wait(PATIENCE)


@pytest.mark.parametrize("has_earlier_run", [True, False])
def test_command_that_is_killed(has_earlier_run, tmp_path):
    if has_earlier_run:
        execute([COMMAND, "run", *FILES, "--", LIVES, "clean"], cwd=tmp_path, check=True)
        assert verdicts(tmp_path) == (True, True)
    kill_during_run(tmp_path, *FILES)
    assert verdicts(tmp_path) == (False, False) and "has not finished" in (tmp_path / "r.html").read_text()
    merged = sharecheck("report", tmp_path / "r.json")
    assert merged.status == 2 and "has not finished" in merged.stderr


def test_killed_command_keeps_a_baseline_that_it_was_to_replace(tmp_path):
    execute([COMMAND, "run", "--report", "r.json", "--", LIVES, "once"], cwd=tmp_path)
    before = read_report(tmp_path / "r.json")
    kill_during_run(tmp_path, "--baseline", "r.json", "--report", "r.json")
    after = read_report(tmp_path / "r.json")
    assert (after["complete"], after["violations"]) == (False, before["violations"])
    assert run(LIVES, "once", options=["--baseline", tmp_path / "r.json"]).status == 0


def test_killed_command_leaves_no_earlier_capture(tmp_path):
    (tmp_path / "app.trace").write_text("old")
    kill_during_run(tmp_path, "--capture", "app.trace")
    assert not (tmp_path / "app.trace").exists()


@pytest.mark.parametrize("failing", [["run", "--config", "absent.toml", "true"], ["run", "--enable", "typo", "true"],
                                     ["report", "absent.json"], ["replay", "absent.trace"]], ids=" ".join)
def test_command_that_refuses_its_input(failing, tmp_path):
    execute([COMMAND, "run", *FILES, "--", "true"], cwd=tmp_path, check=True)
    assert execute([COMMAND, failing[0], *FILES, *failing[1:]], cwd=tmp_path).returncode == 2
    assert (read_report(tmp_path / "r.json")["complete"], verdicts(tmp_path)) == (False, (False, False))


@pytest.mark.parametrize("script, cause", [("kill -SEGV $$", "status 139 (signal 11)"), ("exit 3", "status 3")])
def test_program_that_fails(script, cause, tmp_path):
    done = execute([COMMAND, "run", *FILES, "--github", "--", "sh", "-c", f"{LIVES} clean; {script}"], cwd=tmp_path)
    assert verdicts(tmp_path) == (False, False)
    assert cause in done.stderr and all(cause in (tmp_path / name).read_text() for name in ("r.xml", "r.sarif"))
    execute([COMMAND, "report", *FILES[2:], "r.json"], cwd=tmp_path)
    assert verdicts(tmp_path) == (False, False)


def test_preloaded_program_that_ends_before_its_first_gl_call(tmp_path):
    variables = {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "r.json"}
    # Without an argument, it crashes at once. As a child it is a helper, whose failure takes nothing from the report.
    execute(["sh", "-c", f"{LIVES} clean; {LIVES}; true"], variables)
    execute(["cat", tmp_path / "r.json"], variables)
    assert sharecheck("report", tmp_path / "r.json").status == 0
    assert execute([LIVES], variables).returncode < 0
    assert sharecheck("report", tmp_path / "r.json").status == 2


@pytest.mark.parametrize("script, is_kept", [(f"{LIVES}; true", False), (f"sh -c '{LIVES}; true'; true", False),
                                             (f"{LIVES} clean; exec {LIVES}", True)],
                         ids=["child", "grandchild", "exec"])
def test_preloaded_script_whose_program_ends_before_its_first_gl_call(script, is_kept, tmp_path):
    variables = {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "r.json"}
    execute([LIVES, "clean"], variables, check=True)
    execute(["sh", "-c", script], variables)
    assert read_report(tmp_path / "r.json")["complete"] == is_kept
