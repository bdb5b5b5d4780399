"""What release 0.1.0 saved for a program still covers that program's findings."""
import json
import sys

import pytest

from running import ROOT, execute, run, sharecheck

SAVED = ROOT / "tests/reports/saved_by_0.1.0"
SOURCE = """
#include "context.h"
static void probe(EGLContext first) {
    const EGLint robust[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY,
                             EGL_LOSE_CONTEXT_ON_RESET, EGL_NONE};
    if (!eglCreateContext(the_display(), EGL_NO_CONFIG_KHR, first, robust)) new_context();
}
static void draw_hud(void) { glClearColor(0, 0, 0, 0); }
static void close_window(EGLContext context) {
    eglDestroyContext(the_display(), context);
    eglDestroyContext(the_display(), context);
}
int main(void) {
    EGLContext context = new_context();
    draw_hud();
    probe(context);
    close_window(context);
}
"""


@pytest.fixture
def app(tmp_path):
    (tmp_path / "app.c").write_text(SOURCE)
    execute(["cc", "-g", f"-I{ROOT}/tests/layer/programs", "app.c", "-o", "app", "-lEGL", "-lGLESv2"], cwd=tmp_path,
            check=True)
    return tmp_path / "app"


def test_fingerprints_are_unchanged(app):
    def fingerprints(violations):
        return {each["rule"]: each["fingerprint"] for each in violations}
    saved = json.loads((SAVED / "baseline.json").read_text())["violations"]
    assert len(saved) == 3 and fingerprints(run(app).violations) == fingerprints(saved)


@pytest.mark.parametrize("options, status", [([], 1), (["--baseline", SAVED / "baseline.json"], 0),
                                             (["--config", SAVED / "sharecheck.toml"], 0)])
def test_gate(options, status, app):
    result = run(app, options=["--fail-on", "note", *options])
    assert (result.status, result.report["unused_suppressions"]) == (status, [])


def test_report_opens_whole():
    saved, opened = json.loads((SAVED / "baseline.json").read_text()), sharecheck("report", SAVED / "baseline.json")
    assert (opened.status, {**opened.report, "tool": saved["tool"]}) == (1, saved)


@pytest.fixture(scope="module")
def helpers(tmp_path_factory):
    program = tmp_path_factory.mktemp("helpers") / "helpers"
    execute(["c++", "-g", f"-I{ROOT}/tests/layer/programs", SAVED / "helpers.cpp", "-o", program, "-lEGL", "-lGLESv2"],
            check=True)
    return program


# The statuses are those that release 0.1.0 gives.
@pytest.mark.parametrize("more, with_baseline, with_suppressions",
                         [("", 0, 0), ("map_first", 1, 1), ("destroyer", 1, 0), ("call", 1, 1)])
def test_gate_behind_helpers(more, with_baseline, with_suppressions, helpers):
    assert run(helpers, more, options=["--baseline", SAVED / "helpers.json"]).status == with_baseline
    assert run(helpers, more, options=["--config", SAVED / "helpers.toml"]).status == with_suppressions


def test_every_caller_is_covered_and_none_is_printed(helpers):
    result = run(helpers, options=["--abort", "--baseline", SAVED / "helpers.json"])
    assert [each["in_baseline"] for each in result.violations] == [True] * 7 and "error[" not in result.stderr


def test_fingerprints_behind_helpers_are_among_the_new_ones(helpers):
    saved = json.loads((SAVED / "helpers.json").read_text())["violations"]
    assert {each["fingerprint"] for each in saved} <= {each["fingerprint"] for each in run(helpers).violations}


def test_a_suppression_that_is_generated_now_leaves_a_wrapper_s_other_caller(helpers, tmp_path):
    report = run(helpers).report
    report["violations"] = [each for each in report["violations"] if each["call"] == "glViewport"][:1]
    (tmp_path / "first.json").write_text(json.dumps(report))
    (tmp_path / "new.toml").write_text(sharecheck("report", "--gen-suppressions", tmp_path / "first.json").stdout)
    result = run(helpers, options=["--config", tmp_path / "new.toml"])
    assert ["suppressed" in each for each in result.violations if each["call"] == "glViewport"] == [True, False]


@pytest.mark.parametrize("more, status", [([], 0), (["call"], 1)])
@pytest.mark.parametrize("option, name", [("--baseline", "script.json"), ("--config", "script.toml")])
def test_gate_in_python(option, name, more, status):
    result = run(sys.executable, SAVED / "script.py", *more, options=[option, SAVED / name])
    assert (result.status, len(result.violations)) == (status, 2 + len(more))


@pytest.mark.parametrize("name", ["helpers", "script"])
def test_a_saved_report_passes_its_own_gates(name):
    saved = SAVED / f"{name}.json"
    options = [[], ["--baseline", saved], ["--config", saved.with_suffix(".toml")]]
    assert [sharecheck("report", *each, saved).status for each in options] == [1, 0, 0]
