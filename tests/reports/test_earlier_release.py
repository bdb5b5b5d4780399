"""What release 0.1.0 saved for a program still covers that program's findings."""
import json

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
