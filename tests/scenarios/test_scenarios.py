"""Every scenario, through the real layer on Mesa. Any finding that a scenario does not declare fails it."""
import pytest

from running import run
from scenarios import linux_scenarios, program_for, run_bare, skip_if_the_driver_cannot_show
from wording import assert_speaks_its_own_api


@pytest.mark.parametrize("scenario", linux_scenarios(), ids=str)
def test_live(scenario, scenario_env):
    result = run(program_for(scenario.api), scenario.name, scenario.profile, options=scenario.options,
                 env=scenario_env)
    skip_if_the_driver_cannot_show(scenario, result.report["program_status"], lambda: run_bare(scenario, scenario_env))
    assert sorted(set(result.findings)) == scenario.findings, result.stderr
    assert_speaks_its_own_api(result.violations)
    if not scenario.crashes:
        assert result.report["program_status"] == 0, result.stderr
    for violation in result.violations:
        assert any("scenarios" in (frame["file"] or "") for frame in violation["stack"]), result.stderr
