"""What the object scenarios' findings say, and that a scenario with many mistakes gets a finding for each."""
import pytest

from running import run
from scenarios import linux_scenarios, program_for

MANY_MISTAKES = ("every_", "core_binds_of_foreign_names", "ext_and_core_binds_mixed", "lists_of_another_group",
                 "waits_for_an_unflushed_fence")


@pytest.mark.parametrize("scenario", [each for each in linux_scenarios() if each.api == "egl" and each.severity
                                      and each.name.startswith(MANY_MISTAKES)], ids=str)
def test_each_planted_mistake_is_found(scenario):
    result = run(program_for("egl"), scenario.name, scenario.profile, env=scenario.variables)
    planted = [line for line in result.stdout.splitlines() if line.startswith("planted: ")]
    assert len(planted) > 1
    assert sum(each["count"] for each in result.violations) == len(planted), result.stdout + result.stderr


def test_a_hazard_names_the_label_and_the_change():
    [violation] = run(program_for("egl"), "no_flush", "core").violations
    assert 'buffer 1 "terrain"' in violation["message"]
    assert violation["call"] == "glDrawElements"
    [changed, created] = violation["related"]
    assert (changed["call"], created["call"]) == ("glBufferSubData", "glGenBuffers")
    assert changed["stack"][0]["file"].endswith("order.cpp")
    assert changed["thread"]["id"] != violation["thread"]["id"]


def test_an_error_cites_the_write_that_proves_it():
    [violation] = run(program_for("egl"), "patch_after_a_whole_upload", "compatibility").violations
    assert [each["call"] for each in violation["related"]] == ["glTexSubImage2D", "glGenTextures"]


def test_a_use_after_delete_names_the_deletion_and_the_creation():
    [violation] = run(program_for("egl"), "bind_after_delete_fails", "core").violations
    assert [each["call"] for each in violation["related"]] == ["glDeleteTextures", "glGenTextures"]
