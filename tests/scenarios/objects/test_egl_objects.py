"""What the reports of scenarios on the extended Mesa say, beyond which rules fired."""
import pytest

from running import run
from scenarios import linux_scenarios, program_for

UNSEEN = {"native fence": "native_fence_polled", "bindless": "bindless_handle_beside_a_sibling",
          "external memory": "memory_object_beside_a_sibling"}


def run_scenario(name):
    [scenario] = [each for each in linux_scenarios() if (each.api, each.name) == ("egl", name)]
    result = run(program_for("egl"), scenario.name, scenario.profile, env=scenario.variables)
    assert result.report["program_status"] == 0, result.stderr
    return result


def unchecked_by(name):
    return "\n".join(each["reason"] for each in run_scenario(name).report["unchecked"])


@pytest.mark.parametrize("words", UNSEEN)
def test_what_cannot_be_seen_is_listed_with_two_contexts(words):
    assert words in unchecked_by(UNSEEN[words])


def test_nothing_is_listed_with_one_context():
    reasons = unchecked_by("lone_context_hides_nothing")
    assert [words for words in UNSEEN if words in reasons] == []


def test_each_invalid_image_given_to_gl_is_found():
    result = run_scenario("gl_is_given_invalid_images")
    planted = [line.split()[1] for line in result.stdout.splitlines() if line.startswith("planted: ")]
    assert len(planted) > 1
    assert sorted(each["call"] for each in result.violations for _ in range(each["count"])) == sorted(planted)
