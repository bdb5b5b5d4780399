"""A team turns the gate on over old findings, goes on working, and is stopped only by a new one."""
import shutil

from running import COMMAND, ROOT, execute, run

OLD_BUGS = """
#include "context.h"
static void draw_hud(void) {
    glClearColor(0, 0, 0, 0);
    /* later */
}
static void close_window(void) {
    EGLContext context = new_context();
    eglDestroyContext(the_display(), context);
    eglDestroyContext(the_display(), context);
}
int main(void) {
    /* first */
    draw_hud();
    close_window();
}
"""


def check(checkout, source, *options):
    checkout.mkdir(exist_ok=True)
    (checkout / "app.c").write_text(source)
    execute(["cc", "-g", f"-I{ROOT}/tests/layer/programs", "app.c", "-o", "app", "-lEGL", "-lGLESv2"], cwd=checkout,
            check=True)
    return run("./app", options=options, cwd=checkout)


def test_adoption_path(tmp_path):
    first, second, baseline = tmp_path / "first", tmp_path / "another checkout", tmp_path / "baseline.json"
    day_one = check(first, OLD_BUGS)
    assert (day_one.status, day_one.findings) == (1, ["error:call-without-context", "error:context-invalid"])

    execute([COMMAND, "run", "--report", baseline, "--", "./app"], cwd=first)
    assert check(first, OLD_BUGS, "--baseline", baseline).status == 0

    shutil.rmtree(first)
    edited = "\n\n\n" + OLD_BUGS.replace("/* first */", "new_context();\nnew_context();")
    still_green = check(second, edited, "--baseline", baseline)
    assert (still_green.status, "error[" in still_green.stderr) == (0, False)

    for new_bug in ("glFlush();", "glClearColor(1, 1, 1, 1);"):
        red = check(second, edited.replace("/* later */", new_bug), "--baseline", baseline)
        assert (red.status, red.stderr.count("error[")) == (1, 1)


def test_generated_suppressions_turn_the_gate_green(tmp_path):
    check(tmp_path, OLD_BUGS)
    execute([COMMAND, "run", "--report", "found.json", "--", "./app"], cwd=tmp_path)
    entries = execute([COMMAND, "report", "--gen-suppressions", "found.json"], cwd=tmp_path).stdout
    (tmp_path / "sharecheck.toml").write_text(entries)
    result = run("./app", cwd=tmp_path)
    assert (result.status, result.report["summary"]["suppressed"]) == (0, 2)


def test_finding_in_a_library_without_source_is_known_whoever_calls_first(tmp_path):
    (tmp_path / "vendor.c").write_text("void glFlush(void); void vendor(void) { glFlush(); }")
    (tmp_path / "app.c").write_text("""void vendor(void); void one(void) { vendor(); } void two(void) { vendor(); }
        int main(int count, char** words) { for (int n = 1; n < 3; ++n) n == count ? one() : two(); }""")
    execute("cc -shared -fPIC vendor.c -o libvendor.so -lGLESv2".split(), cwd=tmp_path, check=True)
    execute("cc -g app.c -o app -L. -lvendor -Wl,-rpath,$ORIGIN".split(), cwd=tmp_path, check=True)
    assert execute([COMMAND, "run", "--report", "old.json", "--", "./app"], cwd=tmp_path).returncode == 1
    assert run("./app", "swapped", options=["--baseline", "old.json"], cwd=tmp_path).status == 0

    entries = execute([COMMAND, "report", "--gen-suppressions", "old.json"], cwd=tmp_path).stdout
    (tmp_path / "sharecheck.toml").write_text(entries)
    assert 'module = "libvendor.so"' in entries
    assert run("./app", "swapped", cwd=tmp_path).report["summary"]["suppressed"] == 2
