"""Every WGL scenario in a real Windows process under Wine, by injection, and many by proxy too."""
import pytest

from scenarios import FAILED_REQUIRE, WGL_PROGRAM, skip_if_the_driver_cannot_show, wgl_parameters
from wine import windows_path, wine
from wording import assert_speaks_its_own_api

SECOND_DRIVER = "tests/fake_driver/second_opengl32.dll"
# The two routes differ only in how calls reach the layer. These rules take in each kind of entry point.
BY_PROXY = {"call-without-context", "destroy-current-elsewhere", "share-target-not-empty", "copy-target-current",
            "share-pixel-format-mismatch", "bind-format-mismatch", "dc-released-while-current", "dc-leak",
            "pixel-format-changed", "helper-without-context", "native-window-gone", "proc-wrong-context",
            "thread-exit-with-context", "context-leak", "change-not-rebound"}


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


@pytest.mark.parametrize("scenario", wgl_parameters())
def test_by_injection(scenario, windows):
    result = windows.inject(windows.build / WGL_PROGRAM, scenario.name, scenario.profile, options=scenario.options,
                            env=variables_of(scenario, windows))
    assert result.report, result.stderr
    assert_as_declared(scenario, windows, result, result.report["program_status"])
    for violation in result.violations:
        assert any("scenarios" in (frame["file"] or "") for frame in violation["stack"]), result.stderr


@pytest.mark.parametrize("scenario",
                         wgl_parameters(lambda each: each.rule in BY_PROXY and each.profile == "compatibility"))
def test_by_proxy(scenario, windows):
    result = windows.proxy(windows.build / WGL_PROGRAM, scenario.name, scenario.profile,
                           beside=[windows.build / SECOND_DRIVER],
                           env={**scenario.variables, "SHARECHECK_ENABLE": scenario.rule})
    assert_as_declared(scenario, windows, result, result.status)


def test_lists_are_named_with_the_place_of_their_definition(windows):
    program = [windows.build / WGL_PROGRAM, "share_lists_into_font", "compatibility"]
    [violation] = windows.inject(*program).violations
    assert violation["message"] == "wglShareLists(#1, #2): context #2 already owns 96 display lists"
    assert violation["driver"] == wine(*program).stdout.strip()
    [defined] = violation["related"]
    assert defined["what"] == "lists 1000-1095 were defined by wglUseFontBitmapsW"
    assert "load_font" in defined["stack"][0]["function"]
    assert defined["stack"][0]["file"].endswith("wgl_sharing.cpp")
