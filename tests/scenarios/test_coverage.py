"""Each rule of the catalogue has a scenario that fires and one that stays silent, on each API that it has."""
import pytest

from scenarios import CATALOGUE, linux_scenarios, wgl_scenarios


def missing_scenarios(catalogue, api, scenarios):
    shown = {(each.rule, "firing" if each.severity else "silent") for each in scenarios if each.api == api}
    wanted = {(rule, kind) for rule, entry in catalogue.items() if api in entry["apis"]
              for kind in ("firing", "silent")}
    return [f"{rule} has no {kind} scenario" for rule, kind in sorted(wanted - shown)]


@pytest.mark.parametrize("api", ["egl", "glx"])
def test_every_rule_has_its_pair(api):
    assert missing_scenarios(CATALOGUE, api, linux_scenarios()) == []


def test_every_wgl_rule_has_its_pair(windows):
    assert missing_scenarios(CATALOGUE, "wgl", wgl_scenarios()) == []


def test_a_missing_half_is_noticed():
    rule = "call-without-context"
    rest = [each for each in linux_scenarios() if (each.rule, each.api, each.severity) != (rule, "glx", "")]
    assert missing_scenarios({rule: CATALOGUE[rule]}, "glx", rest) == [f"{rule} has no silent scenario"]


def test_findings_keep_to_the_catalogue():
    ranks = ["", "note", "warning", "error"]
    for each in linux_scenarios() + wgl_scenarios():
        entry = CATALOGUE[each.rule]
        assert ranks.index(each.severity) <= ranks.index(entry["severity"]), each
        assert each.api in entry["apis"] or not each.severity, each
