"""The reader on captures that apitrace recorded, as they are, repacked, cut and damaged."""
import gzip
import os
import random
import struct
import subprocess

import pytest

from listing import UPSTREAM_CAPTURES, WGL_CAPTURES, assert_agrees_with_dump, list_calls

UPSTREAM = {"glthreads": 4, "glxsimple": 4, "incomplete-call": 2, "tri": 4, "tri_glsl": 5, "zlib-no-eof": 1}
PACKINGS = ["Snappy", "gzip", "Brotli", "zstd", "zstd seekable"]


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, stdout=subprocess.PIPE, check=True).stdout


def seekable_zstd(stream):
    pieces = [stream[at:at + 100_000] for at in range(0, len(stream), 100_000)]
    frames = [zstd(piece) for piece in pieces]
    index = b"".join(struct.pack("<II", len(frame), len(piece)) for frame, piece in zip(frames, pieces))
    index += struct.pack("<IBI", len(frames), 0, 0x8F92EAB1)
    return b"".join(frames) + struct.pack("<II", 0x184D2A5E, len(index)) + index


@pytest.fixture(scope="module")
def packed(tmp_path_factory):
    original = WGL_CAPTURES / "wined3d.trace"
    copies = {"Snappy": original.read_bytes()}
    for packing, option in ("gzip", "--zlib"), ("Brotli", "--brotli=4"):
        copy = tmp_path_factory.mktemp("repack") / "copy.trace"
        subprocess.run(["apitrace", "repack", option, original, copy], check=True, capture_output=True)
        copies[packing] = copy.read_bytes()
    stream = gzip.decompress(copies["gzip"])
    return copies | {"zstd": zstd(stream), "zstd seekable": seekable_zstd(stream)}


@pytest.mark.parametrize("capture", sorted(WGL_CAPTURES.glob("*.trace")), ids=lambda path: path.stem)
def test_wgl_capture_agrees_with_dump(capture):
    assert assert_agrees_with_dump(capture) > 0
    assert list_calls(capture, "--count")[1]["ending"] == "clean"


@pytest.mark.parametrize("name", UPSTREAM)
def test_upstream_capture_agrees_with_dump(name):
    capture = UPSTREAM_CAPTURES / f"{name}.trace"
    if not capture.exists():
        pytest.skip("set SHARECHECK_UPSTREAM_CAPTURES to a folder with the GLX captures of apitrace-tests")
    assert assert_agrees_with_dump(capture) > 0
    summary = list_calls(capture, "--count")[1]
    assert summary["version"] == UPSTREAM[name]
    assert summary["ending"] == ("cut_off" if name == "zlib-no-eof" else "clean")
    assert summary["consumed"] == capture.stat().st_size


def test_glmark2_capture_agrees_with_dump_and_has_backtraces(x11, tmp_path):
    capture = tmp_path / "glmark2.trace"
    subprocess.run(["apitrace", "trace", "-o", capture, "glmark2", "-s", "64x64",
                    "-b", "build:duration=0.05", "-b", "texture:duration=0.05"],
                   env=os.environ | x11 | {"APITRACE_BACKTRACE": "glXMakeCurrent"}, check=True, capture_output=True)
    assert assert_agrees_with_dump(capture) > 100
    traced = [call for call in list_calls(capture)[0] if call["stack"]]
    assert {call["name"] for call in traced} == {"glXMakeCurrent"}
    assert "glmark2" in [frame[0] for frame in traced[0]["stack"]]


@pytest.mark.parametrize("packing", PACKINGS)
def test_repacked_copy_reads_the_same_from_a_pipe(packed, packing):
    calls, summary = list_calls(packed[packing])
    assert calls == list_calls(WGL_CAPTURES / "wined3d.trace")[0]
    assert (summary["ending"], summary["compression"]) == ("clean", packing.split()[0])
    assert summary["consumed"] == len(packed[packing])


@pytest.mark.parametrize("packing", PACKINGS)
def test_cut_capture_is_read_as_far_as_it_goes(packed, packing):
    whole = list_calls(packed[packing])[0]
    calls, summary = list_calls(packed[packing][:-200])
    finished = [call for call in calls if call["finished"]]
    assert finished and finished == whole[:len(finished)]
    assert summary["ending"] == "cut_off" and f"offset {summary['offset']}" in summary["message"]


@pytest.mark.parametrize("packing", PACKINGS)
def test_damaged_container_ends_with_a_reason(packed, packing):
    generator = random.Random(packing)
    endings = set()
    for _ in range(20):
        damaged = bytearray(packed[packing])
        at = generator.randrange(len(damaged))
        damaged[at:at + 16] = generator.randbytes(16)
        summary = list_calls(bytes(damaged), "--keep")[1]
        assert (summary["ending"] == "clean") == (summary["message"] == "")
        endings.add(summary["ending"])
    assert endings - {"clean"}
