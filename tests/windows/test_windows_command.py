"""sharecheck.exe: starting programs, following their children, and replaying captures."""
import shutil
import struct
import subprocess

import pytest

from running import ROOT, sharecheck
from wine import needs_snappy, windows_path

MISTAKE = ["error:call-without-context"]
CAPTURE = ROOT / "tests/captures/wgl/upload_unflushed.trace"


def test_exit_statuses(windows, programs):
    assert windows.inject(programs / "linked.exe").status == 1
    assert windows.inject(programs / "linked.exe", options=["--fail-on", "never"]).status == 0
    failing = windows.inject(programs / "linked.exe", "7")
    assert (failing.status, failing.findings) == (7, MISTAKE)


def test_a_program_with_no_gl(windows, programs):
    result = windows.inject(programs / "host.exe", "echo")
    assert result.status == 0 and "no OpenGL context was seen" in result.stderr
    assert windows.inject(programs / "host.exe", "echo", options=["--require-context"]).status == 2


def test_arguments_arrive_intact(windows, programs):
    words = ["two words", "", 'a "quote"', "back\\slash\\", 'mixed\\"', "é漢字", "a&b|c", "--report"]
    assert windows.inject(programs / "host.exe", "echo", *words).stdout.splitlines() == [f"[{each}]" for each in words]


def test_paths_with_spaces_and_other_letters(windows, programs, tmp_path):
    folder = tmp_path / "my tools é漢"
    shutil.copytree(windows.stage / "bin", folder)
    program = shutil.copy(programs / "linked.exe", folder / "vue é.exe")
    result = windows.inject(program, command=folder / "sharecheck.exe", options=["--html", "é 漢.html"], cwd=folder)
    assert result.findings == MISTAKE, result.stderr
    assert result.violations[0]["stack"][0]["module"] == "vue é.exe"
    assert (folder / "é 漢.html").exists()


def test_a_child_with_its_own_environment_is_followed(windows, programs):
    result = windows.inject(programs / "host.exe", "start", windows_path(programs / "linked.exe"))
    assert (result.findings, result.status) == (MISTAKE, 1), result.stderr
    assert [each["name"] for each in result.report["processes"]] == ["linked.exe"]


def test_a_child_of_win_exec_is_followed(windows, programs):
    result = windows.inject(programs / "host.exe", "win-exec", windows_path(programs / "linked.exe"),
                            options=["--wait-children"])
    assert (result.findings, "32" in result.stdout.split()) == (MISTAKE, True), result.stderr
    assert windows.inject(programs / "host.exe", "win-exec", "absent.exe").stdout.split() == ["2"]


@needs_snappy
def test_wildcards_name_captures(windows):
    result = windows.sharecheck("replay", windows_path(CAPTURE.parent / "upload_*.trace"))
    assert result.findings == ["error:change-not-flushed", "warning:change-not-completed"], result.stderr


@pytest.mark.parametrize("name", ["both.bat", "one,two=.bat"])
def test_a_batch_file_is_followed(name, windows, programs, tmp_path):
    script = tmp_path / name
    script.write_text(f"@{windows_path(programs / 'linked.exe')}\r\n" * 2)
    result = windows.inject(script)
    assert (result.findings, len(result.report["processes"])) == (MISTAKE, 2), result.stderr


def test_a_missing_program(windows, tmp_path):
    result = windows.inject(tmp_path / "absent.exe")
    assert result.status == 127 and "absent.exe: there is no such program" in result.stderr


def test_a_program_of_the_other_bitness_never_passes_silently(windows, programs, tmp_path):
    image = bytearray((programs / "linked.exe").read_bytes())
    machine_at = struct.unpack_from("<I", image, 0x3C)[0] + 4
    struct.pack_into("<H", image, machine_at, 0x14C if windows.target == "win64" else 0x8664)
    (tmp_path / "other.exe").write_bytes(image)
    # Away from the build for the other bitness, if there is one.
    shutil.copytree(windows.stage / "bin", tmp_path / "alone/bin")
    result = windows.inject(tmp_path / "other.exe", command=tmp_path / "alone/bin/sharecheck.exe")
    assert result.status == 2
    assert ("is 32-bit" if windows.target == "win64" else "is 64-bit") in result.stderr


@pytest.mark.parametrize("container", [pytest.param("--snappy", marks=needs_snappy), "--zlib"])
def test_replay_gives_the_findings_of_linux(container, windows, tmp_path):
    capture = tmp_path / "é.trace"
    subprocess.run(["apitrace", "repack", container, CAPTURE, capture], check=True, capture_output=True)
    result = windows.sharecheck("replay", capture.name, cwd=tmp_path)
    assert (result.status, result.findings) == (1, ["error:change-not-flushed"]), result.stderr
    assert result.violations == sharecheck("replay", capture.name, cwd=tmp_path).violations
