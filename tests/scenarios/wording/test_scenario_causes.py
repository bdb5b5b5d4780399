"""Findings have equal causes when one mistake has led to them, and only then."""
import pytest

from running import execute, run, sharecheck
from scenarios import linux_scenarios, program_for

# The calls of each mistake.
MISTAKES = {
    "probe_leaves_no_context": [["glBindTexture", "glClear", "glViewport"]],
    "calls_after_two_releases": [["glClear", "glViewport"], ["glFlush"]],
    "two_threads_that_never_had_a_context": [["glClear", "glViewport"], ["glFlush"]],
    "one_mismatch_in_two_contexts_and_its_reverse": [["eglMakeCurrent"], ["eglMakeCurrent", "eglMakeCurrent"]],
    "uses_of_two_destroyed_contexts": [["eglDestroyContext", "eglMakeCurrent"], ["eglMakeCurrent"]],
    "uses_after_two_deletions": [["glLinkProgram", "glUseProgram"], ["glValidateProgram"]],
    "uses_of_two_foreign_programs": [["glLinkProgram", "glUseProgram"], ["glValidateProgram"]],
    "reads_of_two_unflushed_uploads": [["glDrawArrays", "glGetTexImage"], ["glGetBufferSubData"]],
    "two_threads_set_uniforms_in_turn": [["glProgramUniform4fv", "glUniform4f"]],
    "cache_outlives_its_window": [["glUseProgram", "glValidateProgram"]],
}
SCENARIOS = [each for each in linux_scenarios() if each.name in MISTAKES]


def calls_by_cause(result):
    calls = {}
    for violation in result.violations:
        calls.setdefault(violation["cause"], []).append(violation["call"])
    return sorted(map(sorted, calls.values()))


def test_every_mistake_has_its_scenario():
    assert {each.name for each in SCENARIOS} == set(MISTAKES)


@pytest.mark.parametrize("scenario", [each for each in SCENARIOS if each.api == "egl"], ids=str)
def test_live(scenario, scenario_env):
    result = run(program_for("egl"), scenario.name, scenario.profile, env=scenario_env)
    assert calls_by_cause(result) == MISTAKES[scenario.name], result.stderr


@pytest.mark.parametrize("scenario", [each for each in SCENARIOS if each.api == "glx"], ids=str)
def test_replayed(scenario, scenario_env, tmp_path):
    capture = tmp_path / "scenario.trace"
    execute(["apitrace", "trace", "--output", capture, program_for("glx"), scenario.name, scenario.profile],
            env=scenario_env)
    result = sharecheck("replay", capture)
    assert calls_by_cause(result) == MISTAKES[scenario.name], result.stderr
