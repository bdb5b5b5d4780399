"""Every WGL scenario in a real Windows process under Wine, by injection, and many by proxy too."""
import pytest

from scenarios import SECOND_DRIVER, WGL_PROGRAM, assert_as_declared, variables_of, wgl_parameters
from wine import wine

# The two routes differ only in how calls reach the layer. These rules take in each kind of entry point.
BY_PROXY = {"call-without-context", "destroy-current-elsewhere", "share-target-not-empty", "copy-target-current",
            "share-pixel-format-mismatch", "bind-format-mismatch", "dc-released-while-current", "dc-leak",
            "pixel-format-changed", "helper-without-context", "native-window-gone", "proc-wrong-context",
            "thread-exit-with-context", "context-leak", "change-not-rebound"}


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
