"""Sites whose stacks pass through libraries that have no source."""
import pytest

from running import execute, run

TOOLKIT = {
    "painter": "void glFlush(void); void paint(void) { glFlush(); }",
    "widgets": "void paint(void); void repaint(void) { paint(); }",
    "events": "void repaint(void); void process_events(void (*handler)(void)) { handler ? handler() : repaint(); }",
}
APP = """void glFlush(void), repaint(void), process_events(void (*)(void));
void on_paint(void) { glFlush(); }
void run(char mode) { if (mode == 'h') repaint(); else process_events(mode == 'c' ? on_paint : 0); }
void load(char mode) { run(mode); }
void save(char mode) { run(mode); }
int main(int count, char** words) { load(*words[1]); save(*words[1]); }
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("toolkit")
    needed = "GLESv2"
    for name, source in TOOLKIT.items():
        execute(f"cc -shared -fPIC -xc - -o lib{name}.so -L. -l{needed} -Wl,-rpath,$ORIGIN".split(), input=source,
                cwd=path, check=True)
        needed = name
    (path / "app.c").write_text(APP)
    for name, option in ("app", "-g"), ("stripped", "-s"):
        execute(f"cc {option} app.c -o {name} -L. -levents -lwidgets -lGLESv2 -Wl,-rpath,$ORIGIN".split(), cwd=path,
                check=True)
    return path


@pytest.mark.parametrize("mode, counts", [("helper", [1, 1]), ("own painting", [2]), ("callback", [2])])
def test_a_library_is_a_helper_but_its_event_loop_is_not(mode, counts, folder):
    assert [each["count"] for each in run(folder / "app", mode).violations] == counts


def test_callers_are_told_apart_without_symbols(folder):
    assert [each["count"] for each in run(folder / "stripped", "helper").violations] == [1, 1]
