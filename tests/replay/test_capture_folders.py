"""`sharecheck replay FOLDER`."""
import lzma
import shutil

from listing import WGL_CAPTURES
from replaying import reasons, replay
from running import COMMAND, execute

BUSY, LEGAL = WGL_CAPTURES / "bind_busy.trace", WGL_CAPTURES / "ok_fence.trace"


def place(folder, *names, capture=LEGAL):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(capture, folder / name)
    return [str(folder / name) for name in names]


def checked(result):
    return [each["capture"] for each in result.report["processes"]]


def test_a_folder_stands_for_its_captures_in_order(tmp_path):
    names = place(tmp_path, "1.sharecheck-part-0007", "a.trace", "b/deep/x.trace.gz", "c.trace/y.trace")
    names += place(tmp_path, "d.trace", capture=BUSY)
    result = replay(tmp_path)
    assert (result.status, checked(result), reasons(result)) == (1, names, [])
    assert result == replay(*names)


def test_a_lone_capture_is_named(tmp_path):
    [name] = place(tmp_path, "only.trace", capture=BUSY)
    assert f"in: {name}" in replay(tmp_path).stderr


def test_a_capture_is_checked_once(tmp_path):
    first, second = place(tmp_path, "a.trace", "b.bin")
    (tmp_path / "link.trace").symlink_to(first)
    result = replay(tmp_path, second, first, tmp_path)
    assert (checked(result), reasons(result)) == ([first, second], [])


def test_a_folder_without_captures_is_no_pass(tmp_path):
    place(tmp_path, "sub/notes.txt")
    result = replay(tmp_path, LEGAL)
    assert result.status == 2 and f"{tmp_path} holds no .trace capture" in result.stderr


def test_what_is_passed_over_is_named(tmp_path):
    place(tmp_path, "in/a.trace", "in/all.zip", "elsewhere/b.trace", *(f"in/z{index}.log" for index in range(5)))
    (tmp_path / "in/link").symlink_to(tmp_path / "elsewhere")
    result = replay("in", cwd=tmp_path)
    [reason] = reasons(result)
    assert result.status == 0 and reason.endswith("in/all.zip, in/link, in/z0.log, in/z1.log, in/z2.log and 2 more")
    assert "in/z4.log" in replay("--verbose", "in", cwd=tmp_path).stderr


def test_the_reports_of_an_earlier_run_are_not_mentioned(tmp_path):
    place(tmp_path, "a.trace")
    for _ in range(2):
        done = execute([COMMAND, "replay", ".", "--report", "all.json", "--html", "all.html"], cwd=tmp_path)
        assert done.returncode == 0 and "a folder holds" not in done.stderr


def test_captures_that_cannot_be_read_fail_the_run(tmp_path):
    place(tmp_path, "a.trace")
    (tmp_path / "b.trace.tar.xz").write_bytes(lzma.compress(b"anything"))
    (tmp_path / "c.trace").symlink_to("gone")
    result = replay(tmp_path)
    packed, missing = reasons(result)
    assert result.status == 2 and "packed with xz" in packed and "cannot open" in missing


def test_a_dash_is_standard_input_even_beside_such_a_folder(tmp_path):
    place(tmp_path, "-/a.trace")
    with open(BUSY, "rb") as capture:
        assert checked(replay("-", stdin=capture, cwd=tmp_path)) == ["standard input"]
