"""A running program's mistake is printed once, under the command and without it."""
import re
import subprocess

import pytest

from programs import PROGRAMS, line_of
from running import COMMAND, LAYER, PATIENCE, Result, execute, read_report, run

PROGRAM = PROGRAMS / "one_cause"
LOSE = ["bind", "release"]
FIRST, SECOND = (line_of("one_cause.c", f"/* {mark} */") for mark in ("first", "second"))


@pytest.fixture(params=["run", "preloaded"])
def check(request, tmp_path):
    def preloaded(*program):
        done = execute(program, {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "report.json"})
        return Result(done.returncode, done.stdout, done.stderr, read_report(tmp_path / "report.json"))
    return run if request.param == "run" else preloaded


def links(result):
    return [each.get("same_cause_as") for each in result.violations]


def test_two_releases_are_two_entries(check):
    result = check(PROGRAM, *LOSE, "draw", *LOSE, "state")
    assert links(result) == [None, 0, 0, None, *[3] * 9]
    assert result.stderr.count("error[") == 2 and "sharecheck: 2 errors (13 calls), 0 warnings" in result.stderr
    assert [result.stderr.count(each["call"]) for each in result.violations if "same_cause_as" in each] == [1] * 11


def test_a_long_list_is_cut(check):
    result = check(PROGRAM, *LOSE, "draw", "state")
    assert (result.report["summary"]["errors"], result.stderr.count("error[")) == (13, 1)
    assert "glClearStencil" in result.stderr and "glStencilMask" not in result.stderr and "and 2 more" in result.stderr


def test_a_crash_loses_no_listed_call(check):
    errors = check(PROGRAM, *LOSE, "draw", "die").stderr
    assert errors.count("error[") == 1 and "glViewport" in errors and "glFlush" in errors


def test_recursion_and_further_processes_print_nothing_new():
    result = run("sh", "-c", '"$0" "$@"; "$0" "$@"', PROGRAM, *LOSE, "draw", "tree")
    assert [result.stderr.count(text) for text in ("error[", "glViewport", "glFinish")] == [1, 1, 1]
    assert links(result) == [None, 0, 0, 0] and "sharecheck: 1 error (4 calls)" in result.stderr


def test_totals_count_what_was_printed_when_a_later_call_connects_two_entries():
    result = run("sh", "-c", '"$0" bind release draw; "$0" bind release tree draw', PROGRAM)
    assert links(result) == [None, 0, 0, 0]
    assert result.stderr.count("error[") == 2 and "sharecheck: 2 errors (4 calls)" in result.stderr


def test_calls_are_listed_while_the_program_runs():
    command = ["timeout", str(PATIENCE), COMMAND, "run", "--", PROGRAM, *LOSE, "draw", "wait"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as running:
        text = ""
        while "glFlush" not in text and (line := running.stderr.readline()):
            text += line
        running.communicate("\n")
    assert running.returncode == 1
    assert f"{FIRST} | glClear(GL_COLOR_BUFFER_BIT); /* first */\n" in text
    assert f"sharecheck: same cause as the call-without-context error at one_cause.c:{FIRST}:" in text
    assert re.search(rf"glViewport +draw +one_cause.c:{SECOND}\b", text)


def test_a_suppressed_call_does_not_lead(tmp_path):
    (tmp_path / "sharecheck.toml").write_text('[[suppress]]\nfunction = "draw"\nreason = "known"\n')
    result = run(PROGRAM, *LOSE, "draw", "tree", cwd=tmp_path)
    assert (result.status, links(result)) == (1, [None] * 4)
    assert re.findall(r"error\[.*?(gl\w+)", result.stderr) == ["glFinish"]


def test_abort_stops_each_process_at_a_known_site():
    result = run("sh", "-c", 'for n in 1 2; do "$0" "$@"; echo $?; done', PROGRAM, *LOSE, "draw", options=["--abort"])
    assert (result.stdout, result.stderr.count("error[")) == ("134\n134\n", 1)
