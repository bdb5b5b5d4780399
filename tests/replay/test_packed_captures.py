"""Captures that were packed or archived by other programs: the cause is named, and the advice works as it is given."""
import re
import shlex
import shutil
import subprocess

import pytest

from listing import WGL_CAPTURES
from replaying import reasons, replay, unpacked
from running import COMMAND, execute

BUSY = WGL_CAPTURES / "bind_busy.trace"
FINDING = "error[context-current-elsewhere]"
# "atlas" starts as a Snappy capture does. `stream` holds the capture's calls with no packing.
PACKINGS = {
    "xz <atlas.trace": "packed with xz",
    "xz --format=lzma <atlas.trace": "packed with LZMA",
    "xz <stream": "packed with xz",
    "bzip2 <atlas.trace": "packed with bzip2",
    "lz4 <atlas.trace": "packed with LZ4",
    "lz4 -l <atlas.trace": "packed with LZ4",
    "zip -q - atlas.trace": "zip archive",
    "7z a a.7z atlas.trace >&2 && cat a.7z": "7z archive",
    "tar -c atlas.trace": "tar archive",
    "tar -c --format=v7 atlas.trace": "tar archive",
    "tar -c --format=pax atlas.trace": "tar archive",
    "tar -cz atlas.trace": "tar archive that is packed with gzip",
    "tar -c --zstd atlas.trace": "tar archive that is packed with zstd",
    "tar -c atlas.trace | brotli -q 1": "tar archive that is packed with Brotli",
    "gzip <atlas.trace": "with gzip after Snappy",
    "zstd <atlas.trace": "with zstd after Snappy",
    "brotli -q 1 <atlas.trace": "with Brotli after Snappy",
    "gzip <stream | zstd": "with zstd after gzip",
    "zstd <stream | gzip": "with gzip after zstd",
    "brotli -q 4 <stream | gzip": "with gzip after Brotli",
    "cat stream | zstd --long": "zstd window larger than the limit of 16 MiB",
    "cat atlas.trace | zstd --long=31": "zstd window larger than the limit of 16 MiB",
    "cat stream | brotli -q 4 --large_window=25": "Brotli window larger than the limit of 16 MiB",
}


def pack(command, folder):
    """The result's name says nothing of its format."""
    shutil.copy(BUSY, folder / "atlas.trace")
    (folder / "stream").write_bytes(unpacked(BUSY, folder))
    with open(folder / "input.trace", "wb") as output:
        subprocess.run(["bash", "-eo", "pipefail", "-c", command], cwd=folder, stdout=output, check=True)
    return folder / "input.trace"


def follow_advice(reason, capture):
    [command] = re.findall("`(.*)`", reason)
    command = command.replace("FILE", capture.name).replace("sharecheck", shlex.quote(str(COMMAND)))
    return execute(["sh", "-c", command], cwd=capture.parent)


@pytest.mark.parametrize("command", PACKINGS)
def test_the_cause_is_named_and_the_advice_works(command, tmp_path):
    capture = pack(command, tmp_path)
    result = replay(capture)
    [reason] = reasons(result)
    assert result.status == 2 and PACKINGS[command] in reason
    with subprocess.Popen(["cat", capture], stdout=subprocess.PIPE) as feeder:
        assert reasons(replay("-", stdin=feeder.stdout)) == [reason.replace(str(capture), "standard input")]
    followed = follow_advice(reason, capture)
    assert followed.returncode == 1 and FINDING in followed.stderr, followed.stderr


def test_advice_leads_through_two_layers(tmp_path):
    capture = pack("tar -cJ atlas.trace", tmp_path)
    first = follow_advice(reasons(replay(capture))[0], capture)
    assert "tar archive" in first.stderr
    assert FINDING in follow_advice(first.stderr, capture).stderr


@pytest.mark.parametrize("command", ["cat stream", "cat stream | zstd --long=24", "cat stream | brotli -q 4 -w 24",
                                     "pzstd -q <stream", "gzip <stream"])
def test_what_can_be_read_is_not_refused(command, tmp_path):
    result = replay(pack(command, tmp_path))
    assert (result.status, result.findings, reasons(result)) == (1, ["error:context-current-elsewhere"], [])


def test_a_large_window_in_a_later_frame_keeps_the_findings_so_far(tmp_path):
    result = replay(pack("zstd <stream; echo more | zstd --long", tmp_path))
    assert (result.status, result.findings) == (2, ["error:context-current-elsewhere"])
    assert "zstd window larger" in result.stderr


def test_damaged_zstd_is_still_corrupt(tmp_path):
    result = replay(pack("zstd <stream; echo not a frame", tmp_path))
    assert result.status == 2 and "is corrupt" in result.stderr


@pytest.mark.parametrize("data, cause", [
    (b"Rar!\x1a\7\0" + bytes(40), "RAR archive"),
    (b"Rar!\x1a\7\1\0" + bytes(40), "RAR archive"),
    (b"LZIP\1\x0c" + bytes(40), "packed with lzip"),
    (b"\x89LZO\0\r\n\x1a\n" + bytes(40), "packed with lzop"),
    (b"version https://git-lfs.github.com/spec/v1\noid sha256:" + b"0" * 64 + b"\nsize 9\n", "`git lfs pull`"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_formats_whose_programs_the_tests_lack(data, cause, tmp_path):
    (tmp_path / "input.trace").write_bytes(data)
    result = replay(tmp_path / "input.trace")
    assert result.status == 2 and cause in result.stderr


def test_a_packed_dump_is_called_text(tmp_path):
    result = replay(pack("apitrace dump atlas.trace | gzip", tmp_path))
    assert result.status == 2 and "gzip packing, this is text" in result.stderr
