"""--distinct-names: where its findings lead, on drivers of both habits, and how it is asked for."""
import json
import re
from pathlib import Path

import pytest

from replaying import record, replay
from running import LAYER, execute, read_report, run, sharecheck
from scenarios import WGL_PROGRAM, linux_scenarios, program_for, wgl_parameters

OPTION = ["--distinct-names"]
# Mesa 22 counts upwards unless it is told to give the lowest unused name.
REUSING = {"force_gl_names_reuse": "true"}
HIDDEN_BUG = [program_for("egl"), "name_generated_before_the_switch", "compatibility"]
MARKS = {(path.name, number): mark[1] for path in Path(__file__).parent.glob("*.[ch]pp")
         for number, line in enumerate(path.read_text().splitlines(), 1) if (mark := re.search(r"; +// (.*)", line))}


def mark_of(place):
    """The comment on the innermost line of the stack that has one."""
    lines = [(re.split(r"[/\\]", frame["file"] or "")[-1], frame["line"]) for frame in place["stack"]]
    return next((MARKS[line] for line in lines if line in MARKS), None)


TRAILS = [
    ("model_dropped_in_the_other_window", ["guilty: drop", "generated: model", None, "current: painted"]),
    ("name_generated_before_the_switch",
     ["guilty: fill", "generated: client", "current: first output", "current: second output"])]


def assert_trail(result, trail):
    [violation] = result.violations
    assert (result.status, violation["severity"]) == (1, "error")
    assert [mark_of(each) for each in [violation, *violation["related"]]] == trail, result.stderr


@pytest.mark.parametrize("api", ["egl", "glx"])
@pytest.mark.parametrize("name, trail", TRAILS, ids=[name for name, _ in TRAILS])
def test_a_finding_leads_to_the_call_the_name_and_both_binds(api, name, trail, x11):
    assert_trail(run(program_for(api), name, "compatibility", options=OPTION, env=x11), trail)


@pytest.mark.parametrize("name, trail", TRAILS, ids=[name for name, _ in TRAILS])
def test_a_finding_leads_there_on_windows(name, trail, windows):
    assert_trail(windows.inject(windows.build / WGL_PROGRAM, name, "compatibility", options=OPTION), trail)


def test_a_plugin_is_blamed_where_it_paints(windows):
    program = [windows.build / WGL_PROGRAM, "plugin_paints_in_the_other_editor", "compatibility"]
    assert windows.inject(*program).findings == []
    assert mark_of(windows.inject(*program, options=OPTION).violations[0]) == "guilty: knob"


def test_a_stale_cache_is_one_cause():
    program = [program_for("egl"), "cache_keeps_old_names", "compatibility"]
    assert run(*program).findings == []
    result = run(*program, options=OPTION)
    assert mark_of(result.violations[0]) == "guilty: cache"
    assert result.violations[0]["related"][0]["call"] == "eglDestroyContext"
    assert "1 error (3 calls)" in result.stderr


@pytest.mark.parametrize("scenario", [each for each in linux_scenarios()
                                      if each.needs_distinct_names and each.api == "egl"], ids=str)
def test_on_a_driver_that_reuses_names(scenario):
    result = run(program_for("egl"), scenario.name, scenario.profile, options=OPTION, env=REUSING)
    assert (result.report["program_status"], sorted(set(result.findings))) == (0, scenario.findings), result.stderr


@pytest.mark.parametrize("scenario", wgl_parameters(
    lambda each: each.name in ("emptied_context_can_share_lists", "many_groups_hold_few_names")))
def test_on_windows_with_a_driver_that_reuses_names(scenario, windows):
    result = windows.inject(windows.build / WGL_PROGRAM, scenario.name, scenario.profile, options=OPTION, env=REUSING)
    assert (result.status, result.findings) == (0, []), result.stderr


@pytest.mark.parametrize("name", ["no_two_contexts_get_one_name", "many_groups_hold_few_names"])
def test_the_driver_alone_gives_equal_names(name):
    assert run(program_for("egl"), name, "compatibility").report["program_status"] == 3


def test_the_run_says_when_chosen_numbers_keep_it_from_judging():
    result = run(program_for("egl"), "numbers_chosen_beside_generated_ones", "compatibility", options=OPTION)
    assert "not checked: whether texture numbers near those that the program chose" in result.stderr


def test_the_run_says_when_the_driver_cannot_be_brought_to_distinct_names():
    result = run(program_for("egl"), "every_low_number_is_chosen", "compatibility", options=OPTION, env=REUSING)
    assert (result.status, result.findings) == (0, [])
    assert "could not be made to give distinct ones" in result.stderr


def suggestions(text):
    return sum("--distinct-names" in line for line in text.splitlines())


def test_equal_names_bring_one_suggestion(tmp_path):
    assert run(*HIDDEN_BUG).findings == []
    overlapping = [program_for("egl"), "model_dropped_in_its_window", "core"]
    result = run(*overlapping)
    assert (result.status, suggestions(result.stderr), result.report["summary"]["names_overlap"]) == (0, 1, True)
    assert suggestions(run(*overlapping, options=OPTION).stderr) == 0
    assert suggestions(run(program_for("egl"), "every_kind_from_a_sibling", "compatibility").stderr) == 0

    (tmp_path / "saved.json").write_text(json.dumps(result.report))
    assert suggestions(sharecheck("report", tmp_path / "saved.json", tmp_path / "saved.json").stderr) == 1
    record(tmp_path / "a.trace", *overlapping, api="egl")
    assert suggestions(replay(tmp_path / "a.trace").stderr) == 1


def test_a_capture_names_the_likely_cause(tmp_path):
    record(tmp_path / "a.trace", program_for("egl"), "model_dropped_in_the_other_window", "compatibility", api="egl")
    [violation] = replay(tmp_path / "a.trace").violations
    assert "may have run in the wrong context" in violation["message"]
    deleted, *_, bound = violation["related"]
    assert (bound["call"], deleted["call"]) == ("eglMakeCurrent", "glDeleteBuffers")
    assert 0 < deleted["call_no"] - bound["call_no"] < 5


def test_a_capture_made_with_the_option_holds_no_false_finding(tmp_path):
    program = [program_for("egl"), "name_generated_after_the_switch", "core"]
    result = run(*program, options=[*OPTION, "--capture", tmp_path / "a.trace", "--capture-api", "egl"])
    assert (result.status, result.findings, result.report["unchecked"]) == (0, [], []), result.stderr
    assert replay(tmp_path / "a.trace").findings == []


def test_the_variable_works_with_the_command_and_without(tmp_path):
    variable = {"SHARECHECK_DISTINCT_NAMES": 1}
    cleared = run("env", "-i", "LIBGL_ALWAYS_SOFTWARE=1", *HIDDEN_BUG, env=variable)
    assert cleared.findings == ["error:object-wrong-share-group"]
    assert cleared.stderr.endswith("; distinct names\n") and cleared.report["summary"]["distinct_names"]
    execute(HIDDEN_BUG, env={**variable, "LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "report.json"})
    assert read_report(tmp_path / "report.json")["summary"]["errors"] == 1
    assert run(*HIDDEN_BUG, env={"SHARECHECK_DISTINCT_NAMES": 0}).status == 0


def test_a_wrong_value_of_the_variable_is_named():
    variable = {"SHARECHECK_DISTINCT_NAMES": "yes"}
    result = run(*HIDDEN_BUG, env=variable)
    assert result.status == 2 and "SHARECHECK_DISTINCT_NAMES must be 0 or 1" in result.stderr
    assert "must be 0 or 1, and is ignored" in execute(HIDDEN_BUG, env={**variable, "LD_PRELOAD": LAYER}).stderr
