"""Every scenario, through the real layer on Mesa. Any finding that a scenario does not declare fails it."""
import pytest

from running import run
from scenarios import linux_scenarios, program_for


@pytest.mark.parametrize("scenario", linux_scenarios(), ids=str)
def test_live(scenario, x11):
    result = run(program_for(scenario.api), scenario.name, scenario.profile, options=scenario.options,
                 env={**x11, **scenario.variables})
    assert sorted(set(result.findings)) == scenario.findings, result.stderr
    if not scenario.crashes:
        assert result.report["program_status"] == 0, result.stderr
    for violation in result.violations:
        assert any("scenarios" in (frame["file"] or "") for frame in violation["stack"]), result.stderr
