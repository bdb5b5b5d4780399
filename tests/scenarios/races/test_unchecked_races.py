"""A race that sharecheck cannot see is listed under `unchecked`, and only where there can be one."""
import pytest

from running import run
from scenarios import program_for


def unchecked_reasons(name):
    result = run(program_for("egl"), name, "compatibility")
    assert (result.findings, result.report["program_status"]) == ([], 0), result.stderr
    return [each["reason"] for each in result.report["unchecked"]]


@pytest.mark.parametrize("name, word", [("persistent_overwrite", "persistent"),
                                        ("sibling_joins_after_many_draws", "4,096")])
def test_what_cannot_be_seen_is_listed(name, word):
    [reason] = unchecked_reasons(name)
    assert word in reason


def test_each_kind_of_unseen_race_has_its_own_reason():
    reasons = unchecked_reasons("races_out_of_sight")
    assert len(reasons) == 3
    for words in ("persistent mapping", "texture units from 64", "assembly programs"):
        assert any(words in reason for reason in reasons), reasons


@pytest.mark.parametrize("name", ["persistent_mapping_in_a_lone_context", "sibling_joins_after_many_finished_draws"])
def test_nothing_is_listed_where_no_race_is_possible(name):
    assert unchecked_reasons(name) == []


@pytest.mark.parametrize("name, is_off", [("share_es_with_desktop", True), ("worker_binds_api", False)])
def test_wrong_sharing_that_the_driver_accepts_is_said_to_turn_the_object_rules_off(name, is_off):
    reasons = [each["reason"] for each in run(program_for("egl"), name, "compatibility").report["unchecked"]]
    assert any("should have refused, so the object rules are off" in reason for reason in reasons) == is_off
