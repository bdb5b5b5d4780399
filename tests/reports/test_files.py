"""Reading reports however they were saved, and writing them wherever they are sent."""
import gzip
import json
import os
import resource
import subprocess

import pytest

from saved_reports import frame, report, violation


def holds(whole, part):
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


@pytest.mark.parametrize("name", ["report.json", "baseline.json"])
def test_schema_1_reports_open_whole(command, name):
    saved = json.loads((command.fixtures / name).read_text("utf-8"))
    del saved["tool"]["version"]
    assert command.review(command.fixtures / name).returncode == 1
    assert holds(command.written, saved)


@pytest.mark.parametrize("encoding, mark, line_end", [
    ("utf-8", "", "\n"), ("utf-8", "\ufeff", "\r\n"), ("utf-8", "", "\r"), ("utf-16-le", "\ufeff", "\r\n"),
    ("utf-16-be", "\ufeff", "\n"), ("utf-16-le", "", "\n"), ("utf-32-le", "\ufeff", "\r\n")])
def test_schema_1_files_work_together_in_any_encoding(command, encoding, mark, line_end):
    for path in command.fixtures.iterdir():
        text = path.read_text("utf-8").replace("ceci", "ceci €😀").replace("\n", line_end)
        (command.folder / path.name).write_bytes((mark + text).encode(encoding))
    assert command.review("report.json", "--baseline", "baseline.json").returncode == 1
    assert [(each["severity"], each.get("in_baseline"), each.get("suppressed"))
            for each in command.written["violations"]] == [
        ("error", True, None), ("error", None, "Le pilote tolère ceci €😀"), ("note", None, None), ("error", None, None)]
    assert len(command.written["unused_suppressions"]) == 1


def test_a_report_with_only_the_required_fields(command):
    command.review({"schema": 1, "summary": {"contexts": 2}, "violations": [violation()]})
    assert (command.written["summary"]["errors"], command.written["summary"]["contexts"]) == (1, 2)


@pytest.mark.parametrize("old, new, cause", [
    ('"schema": 1', '"schema": 2', "schema 2 is newer"),
    ('"line": 52', '"line": "52"', "violations[0].stack[1].line must be a whole number from 0, not a string"),
    ('"line": 52', '"line": 4294967296', "must be at most 4294967295"),
    ('"count": 240', '"count": -1', "violations[1].count must be a whole number from 0, not -1"),
    ('"count": 240', '"count": 1e999', "out of range"),
    ('"severity": "note"', '"severity": "fatal"', "not one of error, warning, note"),
    ('"contexts": [3]', '"contexts": 3', "must be an array"),
    ('"call_no": 812', '"call_no" 812', "not valid JSON"),
    ("façade", "fa\udce7ade", "byte 0xe7 is not UTF-8"),
])
def test_a_faulty_report_gets_file_line_and_cause(command, old, new, cause):
    text = (command.fixtures / "report.json").read_text("utf-8")
    (command.folder / "bad.json").write_bytes(text.replace(old, new).encode(errors="surrogateescape"))
    line = text[:text.index(old)].count("\n") + 1
    for arguments in ["bad.json"], [report(), "--baseline", "bad.json"]:
        result = command.review(*arguments)
        assert (result.returncode, result.stderr.count("\n"), command.written) == (2, 1, {})
        assert result.stderr.startswith(f"sharecheck: bad.json:{line}: ")
        assert cause in result.stderr


@pytest.mark.parametrize("text, cause", [
    ("", "is empty"), ('{"schema": 1,\n "viol', ":2: the report is cut off"), ('{"runs": []}', 'no "schema"'),
    ("[" * 100000 + "]" * 100000, "must be an object"), ('{"schema": 1}', 'has no "violations"'),
    (json.dumps(report(violation(process=4))), "does not list"),
], ids=["empty", "cut", "sarif", "deep", "bare", "process"])
def test_what_is_not_a_report(command, text, cause):
    result = command.review(command.save("bad.json", text))
    assert (result.returncode, cause in result.stderr) == (2, True)


@pytest.fixture
def write(command):
    def run(*arguments, **options):
        words = [command.path, "report", command.fixtures / "baseline.json", *arguments]
        return subprocess.run(words, cwd=command.folder, **options).returncode
    return run


def test_stdout_keeps_what_is_already_there(command, write):
    with open(command.folder / "log", "w") as log:
        print("before", file=log, flush=True)
        assert write("--report", "/dev/stdout", "--timeline", stdout=log) == 1
    before, _, text = (command.folder / "log").read_text().partition("\n")
    assert (before, json.loads(text)["schema"]) == ("before", 1)


def test_fifo(command, write):
    os.mkfifo(command.folder / "pipe")
    with subprocess.Popen(["timeout", "60", "cat", command.folder / "pipe"], stdout=subprocess.PIPE) as reader:
        write("--report", "pipe", timeout=60)
        assert json.load(reader.stdout)["schema"] == 1
    assert (command.folder / "pipe").is_fifo()


def test_a_link_is_followed_and_permissions_stay(command, write):
    target = command.folder / command.save("target", "old")
    target.chmod(0o600)
    (command.folder / "link").symlink_to("target")
    write("--report", "link")
    assert (json.loads(target.read_text())["schema"], target.stat().st_mode & 0o777) == (1, 0o600)
    assert (command.folder / "link").is_symlink()


def test_a_failed_write_keeps_the_old_file_and_the_other_outputs(command, write):
    command.save("page.html", "old")
    assert write("--html", "page.html", "--report", "out.json", capture_output=True,
                 preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8000, 8000))) == 2
    assert (command.folder / "page.html").read_text() == "old"
    assert sorted(path.name for path in command.folder.iterdir()) == ["out.json", "page.html"]


@pytest.mark.parametrize("closed", [False, True], ids=["broken", "closed"])
def test_stderr_is_not_needed(command, write, closed):
    reader, writer = os.pipe()
    os.close(reader)
    status = write("--verbose", "--report", "out.json", stderr=writer, preexec_fn=lambda: closed and os.close(2))
    os.close(writer)
    assert (status, json.loads((command.folder / "out.json").read_text())["summary"]["errors"]) == (1, 1)


@pytest.mark.parametrize("release, status", [(None, 2), ("99.0.0", 1)])
def test_an_unknown_rule_counts_only_if_another_release_wrote_it(command, release, status):
    version = release or command("--version").stdout.split()[1]
    result = command.review(report(violation(rule="context-leek"), tool={"name": "sharecheck", "version": version}))
    assert result.returncode == status
    assert ('violations[0].rule is "context-leek"' in result.stderr) == (status == 2)


def test_a_shard_whose_program_failed_is_named(command):
    assert "in1.json ended with status 139" in command.review(report(), report(program_status=139)).stderr


def test_an_annotation_prefers_a_file_that_lies_in_the_repository(command):
    command.save("main.c", "")
    stack = frame("vendor", 1, "/elsewhere/main.c"), frame("main", 5, str(command.folder / "main.c"))
    assert "file=main.c,line=5" in command.review(report(violation(*stack)), "--github", "--source-root", ".").stdout


def test_a_windows_path_in_double_quotes_is_refused(command):
    command.save("sharecheck.toml", '[[suppress]]\nsource = "lib\\new\\file.c"\nreason = "old"\n')
    result = command.review(report())
    assert result.returncode == 2 and "sharecheck.toml:2" in result.stderr and "single quotes" in result.stderr


def test_a_capture_that_was_packed_again_is_named(command):
    packed = gzip.compress((command.root / "tests/captures/wgl/ok_fence.trace").read_bytes())
    (command.folder / "a.trace.gz").write_bytes(packed)
    result = command("replay", "a.trace.gz")
    assert result.returncode == 2 and "unpack it first" in result.stderr


@pytest.mark.parametrize("opening, closing", [("[", "]"), ('{"a":', "}")])
@pytest.mark.parametrize("field, status", [("later", 0), ("violations", 2), ("complete", 2)])
def test_deep_nesting_in_a_report(command, opening, closing, field, status):
    text = json.dumps(report(**{field: "@"})).replace('"@"', opening * 200_000 + "1" + closing * 200_000)
    result = command.review(command.save("deep.json", text))
    assert (result.returncode, f"deep.json:1: {field}" in result.stderr) == (status, status == 2)


def test_an_outputs_own_folder_is_created(command, write):
    assert write("--report", "a/r.json", "--sarif", "a/r.sarif", "--junit", "b/r.xml",
                 "--html", command.folder / "c/r.html") == 1
    assert sorted(str(path.relative_to(command.folder)) for path in command.folder.glob("*/*")) == [
        "a/r.json", "a/r.sarif", "b/r.xml", "c/r.html"]


@pytest.mark.parametrize("other", ["b/c/r.html", "b/", "a/r.json", "/proc/b/r.html"])
def test_a_refused_command_leaves_no_folder(command, write, other):
    assert write("--html", "a/r.json", "--report", other) == 2
    assert not list(command.folder.iterdir())
