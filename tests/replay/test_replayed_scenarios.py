"""Every Linux scenario, recorded with apitrace and replayed, gives the findings that it gives live.

One that gives no error gives none under --trimmed either, whichever calls are removed.
"""
import pytest

from listing import assert_agrees_with_dump
from replaying import errors, random_trims, record, replay, serious
from scenarios import CATALOGUE, linux_scenarios, program_for, run_bare, skip_if_the_driver_cannot_show

# With fewer facts, the same mistake falls under another rule.
SEEN_AS = {"bind-format-mismatch": "bind-config-differs", "thread-exit-with-context": "context-current-elsewhere"}


@pytest.mark.parametrize("scenario", [each for each in linux_scenarios()
                                      if not each.fake_driver and not each.needs_distinct_names], ids=str)
def test_replayed(scenario, scenario_env, tmp_path):
    if scenario.unrecordable:
        pytest.skip(scenario.unrecordable)
    first = tmp_path / "scenario.trace"
    recorded = record(first, program_for(scenario.api), scenario.name, scenario.profile,
                      api="egl" if scenario.api == "egl" else "gl", env=scenario_env)
    skip_if_the_driver_cannot_show(scenario, recorded.returncode, lambda: run_bare(scenario, scenario_env))
    assert recorded.returncode == 0 or scenario.crashes, recorded.stderr
    result = replay(first, *scenario.options)
    assert result.report["complete"] and "rewritten by a tool" not in result.stderr, result.stderr

    expected = [each for each in scenario.findings if not CATALOGUE[each.split(":")[1]].get("live_only")]
    if scenario.live_only:
        # The capture shows less, but what it shows must be true.
        rules = {each.split(":")[1] for each in scenario.findings}
        rules |= {SEEN_AS[each] for each in rules if each in SEEN_AS}
        assert {each.split(":")[1] for each in serious(result)} <= rules, result.stderr
    else:
        assert sorted(set(result.findings)) == expected, result.stderr
    planted = [line for line in recorded.stdout.splitlines() if line.startswith("planted: ")]
    # apitrace records only some of the calls of the scenarios that are EGL's alone.
    if scenario.name.startswith("every_") and scenario.api == "glx" and scenario.severity and not scenario.live_only:
        assert sum(each["count"] for each in result.violations) == len(planted), recorded.stdout + result.stderr
    assert_agrees_with_dump(first)
    if not errors(result):
        trimmed = replay("--trimmed", *random_trims(first, tmp_path, str(scenario), 2), *scenario.options)
        assert errors(trimmed) == [], trimmed.stderr
