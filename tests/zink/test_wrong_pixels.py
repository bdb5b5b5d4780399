"""Seeded random programs on zink, as an oracle that we did not write: a wrong pixel must have a finding.

To see one seed's steps, pixels and findings, with the variables of tests/harness/zink.py:
    sharecheck run -- build/linux/tests/zink/zink-programs SEED
"""
import json
from collections import Counter
from dataclasses import dataclass

import pytest

from running import run
from zink import PROGRAMS, ZINK, skip_without_zink

SEEDS = range(3000)
# A process has only so many call sites; see call_sites.hpp.
SEEDS_PER_PROCESS = 100
HAZARDS = ("read-after-write", "write-after-read", "write-after-write")

# One worker runs the seeds, once for all of these tests.
pytestmark = pytest.mark.xdist_group("zink")


@dataclass
class Outcome:
    seed: int
    synchronised: bool
    steps: list
    wrong_pixels: list
    violations: list

    @property
    def unexplained_pixels(self):
        """The wrong pixels with no error or warning about any object that their value passed through."""
        blamed = {label for each in self.violations if each["severity"] != "note" for label in labels_in(each)}
        return [pixel for pixel in self.wrong_pixels if blamed.isdisjoint(pixel["origins"])]

    @property
    def hazards(self):
        return {hazard for pixel in self.wrong_pixels for hazard in pixel["hazards"]}

    def __str__(self):
        findings = [f"{each['severity']}[{each['rule']}]: {each['message']}" for each in self.violations]
        pixels = [f"wrong: {pixel}" for pixel in (self.unexplained_pixels or self.wrong_pixels)[:1]]
        return "\n    ".join([f"seed {self.seed}:", *self.steps, *pixels, *findings])


def labels_in(violation):
    return [each.get("label", "") for each in violation["objects"]]


def seed_of(violation):
    seeds = {label.rpartition(" of seed ")[2] for label in labels_in(violation) if " of seed " in label}
    assert len(seeds) == 1, f"this is not about the objects of one seed: {violation['message']}"
    return int(seeds.pop())


def run_seeds(seeds):
    result = run(PROGRAMS, *seeds, env=ZINK)
    lines = result.stdout.splitlines()
    assert result.report["program_status"] == 0, f"it ended after {len(lines)} of {seeds}:\n{result.stderr[-2000:]}"
    assert result.report["complete"] and result.report["unchecked"] == []
    outcomes = {each["seed"]: Outcome(**each, violations=[]) for each in map(json.loads, lines)}
    assert list(outcomes) == list(seeds)
    for violation in result.violations:
        outcomes[seed_of(violation)].violations.append(violation)
    return outcomes.values()


def assert_none(outcomes):
    if outcomes:
        shortest = sorted(outcomes, key=lambda outcome: len(outcome.steps))[:3]
        pytest.fail("\n".join([f"{len(outcomes)} seeds fail. The shortest:", *map(str, shortest)]), pytrace=False)


@pytest.fixture(scope="module")
def outcomes():
    skip_without_zink()
    return [outcome for start in range(0, len(SEEDS), SEEDS_PER_PROCESS)
            for outcome in run_seeds(SEEDS[start:start + SEEDS_PER_PROCESS])]


def test_every_wrong_pixel_has_an_error_or_warning_about_its_origin(outcomes):
    assert_none([outcome for outcome in outcomes if outcome.unexplained_pixels])


def test_synchronised_programs_get_the_in_order_pixels_and_no_finding(outcomes):
    synchronised = [outcome for outcome in outcomes if outcome.synchronised]
    assert sum(any("waits" in step for step in each.steps) for each in synchronised) >= len(SEEDS) // 10
    assert_none([outcome for outcome in synchronised if outcome.wrong_pixels or outcome.violations])


def test_each_hazard_by_itself_gives_wrong_pixels(outcomes):
    """Otherwise the first test could pass idly."""
    sole_causes = Counter(hazard for outcome in outcomes if len(outcome.hazards) == 1 for hazard in outcome.hazards)
    assert all(sole_causes[hazard] >= len(SEEDS) // 300 for hazard in HAZARDS), sole_causes


def test_every_wrong_pixel_comes_from_a_race(outcomes):
    """If not, the driver or the in-order model is at fault, and a missing finding would mean nothing."""
    assert_none([outcome for outcome in outcomes if any(not pixel["hazards"] for pixel in outcome.wrong_pixels)])
