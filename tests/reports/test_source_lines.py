"""The text of the blamed line, and the frames that lead to it."""
import json
import os
import re

import pytest

from saved_reports import frame, report, violation


@pytest.fixture
def write(command):
    """Writes a file under the scratch folder, in which `repo` is the source root."""
    def write_file(name, content=b"one\ntwo\n", time=None):
        path = command.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        if time:
            os.utime(path, (time, time))
        return str(path)
    write_file("repo/README")
    return write_file


def line_shown(command, file, line=2, root="repo", **more):
    result = command.review(report(violation(frame("f()", line, file, **more))), "--source-root", root)
    text = command.written["violations"][0]["stack"][0].get("source_line")
    assert (result.returncode, f" {line} | " in result.stderr) == (1, text is not None)
    return text


@pytest.mark.parametrize("content, line, text", [
    (b"one\r\n\t  two\t2 \r\n", 2, "two 2"),
    (b"one\ntwo", 2, "two"),
    (b"\xef\xbb\xbfone\n", 1, "one"),
    ("one\r\ntwö\r\n".encode("utf-16"), 2, "twö"),
    (b"caf\xe9\ntw\xf6\n", 2, "tw\ufffd"),
    ("é".encode() * 5000, 1, "é" * 160 + "..."),
    (b"one\n", 2, None),
    (b"one\ntwo\n\0", 2, None),
    (b"one\rtwo\nthree\n", 2, None),
], ids=["crlf", "unfinished", "bom", "utf-16", "latin-1", "long", "short", "binary", "lone cr"])
def test_forms_of_text(command, write, content, line, text):
    assert line_shown(command, write("repo/a.cpp", content), line) == text


def test_only_a_plain_file_is_read(command, write):
    os.mkfifo(command.folder / "repo/pipe.cpp")
    write("repo/folder.cpp/inner")
    for name in "pipe.cpp", "folder.cpp", "missing.cpp":
        assert line_shown(command, str(command.folder / "repo" / name)) is None


def test_a_file_that_changed_since_the_build_or_the_report_gives_no_line(command, write):
    module = write("app", time=2000)
    assert line_shown(command, write("repo/a.cpp", time=1000), module_path=module) == "two"
    assert line_shown(command, write("repo/a.cpp", time=3000), module_path=module) is None
    assert line_shown(command, write("repo/a.py", time=2**32), language="python") is None
    assert line_shown(command, write("repo/a.cpp", time=1000), module_path=write("app", time=2**32)) is None


def test_a_saved_line_stays_and_needs_no_sources(command, write):
    write("repo/src/a.cpp")
    assert line_shown(command, "D:\\agent\\src\\a.cpp") == "two"
    saved = command.written
    write("repo/src/a.cpp", b"new\nlines\n")
    for root in "repo", "repo/src", ".":
        assert " 2 | two\n" in command.review(saved, "--source-root", root).stderr


def test_a_saved_report_reaches_only_the_repositorys_own_files(command, write):
    secret = write("secret")
    (command.folder / "repo/link.cpp").symlink_to(secret)
    for file in secret, "../secret", f"{command.folder}/repo/../secret", "link.cpp", write("repo/.git/config"):
        assert line_shown(command, file) is None
    assert line_shown(command, secret, root="/") is None
    assert line_shown(command, secret, root=".") == "two"


def test_a_line_stays_text(command, write):
    file = write("repo/a.cpp", b"::error::x \x1b[2J ##[error]y ##vso[task.complete] </script>\n")
    related = {"what": "::warning::here", "call": "glFlush", "stack": [frame("g()", 1, file)]}
    result = command.review(report(violation(frame("f()", 1, file), related=[related])), "--github", "--html", "a.html")
    assert result.stderr.count("1 | ::error::x \\x1b[2J") == 2
    assert not re.search(r"^\s*::|\x1b|##\[|##vso\[", result.stderr, re.MULTILINE)
    assert len(result.stdout.strip().splitlines()) == 1 and "##[" not in result.stdout
    assert (command.folder / "a.html").read_text().count("</script>") == 2


def located(command, *stack):
    result = command.review(report(violation(*stack)), "--source-root", "repo", "--github", "--sarif", "out.sarif")
    [found] = json.loads((command.folder / "out.sarif").read_text())["runs"][0]["results"]
    uri = found["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert f"file={uri}," in result.stdout
    return uri, result.stderr


@pytest.mark.parametrize("file, path", [
    ("com/example/View.java", "game/src/main/java/com/example/View.java"), ("Main.java", "tools/Main.java"),
    ("com/example/Twice.java", None), ("org/other/View.java", None), ("ample/View.java", None)])
def test_a_java_file_is_found_by_its_package(command, write, file, path):
    for name in ("game/src/main/java/com/example/View.java", "View.java", "tools/Main.java", ".cache/Main.java",
                 "a/com/example/Twice.java", "b/com/example/Twice.java"):
        write(f"repo/{name}")
    uri, errors = located(command, frame("View.paint", 2, file, "", language="java"))
    assert (uri, " 2 | two" in errors) == (path or file, bool(path))


def test_a_package_in_the_repository_is_not_annotated(command, write):
    files = "venv/lib/python3.11/site-packages/pyglet/image/__init__.py", "view.py"
    stack = [frame("f", 1, write(f"repo/{file}"), "", language="python") for file in files]
    assert located(command, *stack)[0] == "view.py"


def test_glue_is_folded_and_never_blamed(command, write):
    def native(function, module):
        return frame(function, 0, "", module, module_path=f"/usr/lib/x86_64-linux-gnu/{module}", offset=16)

    def script(function, line, file):
        return frame(function, line, write(f"repo/{file}"), "", language="python")

    interpreter = [native("_PyEval_EvalFrameDefault", "libpython3.11.so.1.0")] * 2
    uri, errors = located(command, *[native("ffi_call", "libffi.so.8")] * 6,
                          script("glClear", 1, "venv/lib/python3.11/site-packages/OpenGL/error.py"),
                          script("paint", 2, "view.py"), *interpreter, script("<module>", 1, "main.py"), *interpreter)
    assert uri == "view.py"
    assert errors.split("\n", 1)[1].startswith("""\
       (7 frames in libffi, error.py)
    at paint      view.py:2   thread 1 (main)
         2 | two
       (2 frames in libpython3)
    by <module>   main.py:1
  driver:""")
