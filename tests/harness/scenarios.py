"""The scenarios of tests/scenarios, as their programs list them."""
import functools
import re
import tomllib
from dataclasses import dataclass

import pytest

from running import BUILD, ROOT, execute
from wine import TARGETS, Windows, windows_path, wine
from wording import assert_speaks_its_own_api

CATALOGUE = tomllib.loads((ROOT / "rules/catalogue.toml").read_text("utf-8"))
FAKE_DRIVER = BUILD / "tests/fake_driver"
EXTENDED_MESA = FAKE_DRIVER / "extended_mesa.json"
WGL_PROGRAM = "tests/scenarios/scenarios-wgl.exe"
SECOND_DRIVER = "tests/fake_driver/second_opengl32.dll"
# The statuses with which REQUIRE and skip_unless end a scenario.
FAILED_REQUIRE, CANNOT_SHOW = 3, 77


@dataclass(frozen=True)
class Scenario:
    api: str
    name: str
    profile: str
    rule: str
    severity: str  # Empty for a near miss.
    also: str
    environment: str
    live_only: str
    unrecordable: str
    fake_driver: bool
    crashes: bool
    indirect: bool
    extended_mesa: bool
    picks_numbers: bool

    def __str__(self):
        return f"{self.api}-{self.name}-{self.profile}"

    @property
    def findings(self):
        return sorted(self.also.split() + ([f"{self.severity}:{self.rule}"] if self.severity else []))

    @property
    def variables(self):
        driver = {"LD_LIBRARY_PATH": str(FAKE_DRIVER)} if self.fake_driver and self.api != "wgl" else {}
        vendor = {"__EGL_VENDOR_LIBRARY_FILENAMES": str(EXTENDED_MESA)} if self.extended_mesa else {}
        return dict(each.split("=", 1) for each in self.environment.split()) | driver | vendor

    @property
    def needs_distinct_names(self):
        return "SHARECHECK_DISTINCT_NAMES" in self.environment

    @property
    def options(self):
        """Turns on the scenario's rule, which may be off by default."""
        return ["--enable", self.rule]


def program_for(api):
    return BUILD / f"tests/scenarios/scenarios-{api}"


def skip_if_the_driver_cannot_show(scenario, status, bare_run):
    """`status` is the scenario's under the layer or apitrace. Only a run without them can make it a skip."""
    if status == CANNOT_SHOW:
        bare = bare_run()
        assert bare.returncode == CANNOT_SHOW, f"{scenario} gives up, but not when it runs by itself"
        pytest.skip(f"{scenario}: {re.search('skipped: (.*)', bare.stderr)[1]}, without the layer too")


def run_bare(scenario, env):
    return execute([program_for(scenario.api), scenario.name, scenario.profile], env=env)


def parse_listing(api, text):
    rows = [line.split("\t") for line in text.splitlines()]
    assert rows, f"no {api} scenario is listed"
    return [Scenario(api, *row[:8], *(flag == "1" for flag in row[8:])) for row in rows]


@functools.cache
def linux_scenarios():
    return [each for api in ("egl", "glx") for each in parse_listing(api, execute([program_for(api), "--list"]).stdout)]


@functools.cache
def wgl_scenarios():
    """Empty without a Windows build."""
    return parse_listing("wgl", wine(Windows(TARGETS[0]).build / WGL_PROGRAM, "--list").stdout) if TARGETS else []


def wgl_parameters(wanted=lambda scenario: True):
    """Without a Windows build there is one stand-in, so that the `windows` fixture gives the reason for the skip."""
    return [pytest.param(each, id=str(each)) for each in wgl_scenarios() if wanted(each)] if TARGETS else ["all"]


def variables_of(scenario, windows):
    return {**scenario.variables, "WINEPATH": windows_path((windows.build / SECOND_DRIVER).parent)}


def assert_as_declared(scenario, windows, result, status):
    def run_bare():
        return wine(windows.build / WGL_PROGRAM, scenario.name, scenario.profile, env=variables_of(scenario, windows))

    skip_if_the_driver_cannot_show(scenario, status, run_bare)
    assert sorted(set(result.findings)) == scenario.findings, result.stderr
    assert_speaks_its_own_api(result.violations)
    assert status == (run_bare().returncode if scenario.crashes else 0), result.stderr
    assert status != FAILED_REQUIRE, result.stderr
