"""The reader on streams written for the test: every version and kind of value, bad input, and the limits."""
import gzip
import json
import random
import struct
import subprocess

import pytest

from listing import LIST_CALLS, WGL_CAPTURES, assert_agrees_with_dump, list_calls
from stream_writer import Bitmask, Enum, Pointer, Raw, Stream, Struct, number, snappy, snappy_chunk, string

MIB = 1 << 20
VALUES = [
    (None, 0), (True, 1), (False, 0), (-2, 2**64 - 2), (2**64 - 1, 2**64 - 1), (Pointer(0xdeadbeef00), 0xdeadbeef00),
    (1.5, 1.5), (Raw(b"\5" + struct.pack("<f", 0.25)), 0.25), ("text", "text"), (b"data", "blob"),
    (Enum("GL_ONE", 1), 1), (Enum("MINUS", -1), 2**64 - 1), (Bitmask(0x301), 0x301), ([], []),
    (["a", None, "b"], ["a", 0, "b"]), ([Struct("XVisualInfo", {"visualid": 33, "screen": [1]})], [[33, [1]]]),
]


def varied(version):
    stream = Stream(version, {"process.name": "app"})
    for thread in 0, 26:  # The second call refers to the signatures that the first defined.
        stream.call("glVaried", {f"a{index}": value for index, (value, _) in enumerate(VALUES)}, 7, thread=thread)
    return stream


def values(call):
    return [value for _, value in call["arguments"]]


def after_one_call(tail):
    stream = Stream()
    stream.call("glFlush", {})
    return snappy(bytes(stream.data) + tail)


def argument(value):
    return b"\0\0\0\1\0" + value + b"\0"


@pytest.mark.parametrize("version", range(7))
def test_every_version_and_kind_of_value(version, tmp_path):
    capture = tmp_path / "varied.trace"
    capture.write_bytes(varied(version).packed())
    assert assert_agrees_with_dump(capture) > 0
    calls, summary = list_calls(capture)
    assert [values(call) for call in calls] == [[expected for _, expected in VALUES]] * 2
    assert summary["version"] == version
    assert summary["properties"] == ({"process.name": "app"} if version == 6 else {})
    assert list_calls(capture, "--count")[1] == summary


@pytest.mark.parametrize("chunk_size", [1, 2, 3, 11, 50])
def test_values_straddle_chunks(chunk_size):
    assert list_calls(varied(6).packed(chunk_size))[0] == list_calls(varied(6).packed())[0]
    assert list_calls(varied(6).packed(chunk_size), "--count")[1]["ending"] == "clean"


@pytest.mark.parametrize("version", range(7))
def test_a_stream_with_no_packing(version):
    assert list_calls(bytes(varied(version).data))[0] == list_calls(varied(version).packed())[0]


@pytest.mark.parametrize("version", [3, 4, 6])
def test_the_quick_path_for_simple_calls_reads_what_the_general_one_does(version):
    generator = random.Random(version)
    stream, waiting = Stream(version), []
    for _ in range(2000):
        count = generator.randrange(4)
        arguments = {f"a{index}": generator.choice(VALUES)[0] for index in range(count)}
        rarely = [generator.random() < 0.1 for _ in range(4)]
        waiting.append(stream.enter(f"glTake{count}", arguments, thread=generator.choice([0, 300]), fake=rarely[0],
                                    outputs=["a0"] if rarely[1] else []))
        while waiting and not rarely[2]:
            stream.leave(waiting.pop(generator.randrange(len(waiting))), *([5] if rarely[3] else []))
    # No chunk of 7 bytes has room for the quick path.
    general, _ = list_calls(stream.packed(7), "--enter")
    assert len(general) == 2000
    for chunk_size in 41, 97, MIB:
        assert list_calls(stream.packed(chunk_size), "--enter")[0] == general


@pytest.mark.parametrize("call", [b"\0" + b"\x80" * 10, b"\0\0\0\1\0\4" + b"\x80" * 10 + b"\0\1\1\0",
                                  b"\0" + number(2**40) + b"\0\0\1\1\0", b"\0\0\0\0\1\2\0"])
def test_the_quick_path_lets_no_corruption_through(call):
    summary = list_calls(after_one_call(call + bytes(100)), "--count")[1]
    assert summary["ending"] == "corrupt"
    assert summary["message"] == list_calls(after_one_call(call + bytes(100)), "--keep")[1]["message"]


def test_gzip_of_several_members():
    data = bytes(varied(6).data)
    assert list_calls(gzip.compress(data[:90]) + gzip.compress(data[90:]))[0] == list_calls(snappy(data))[0]


def test_two_forms_give_the_machine_form_and_wide_strings_are_unknown():
    stream = Stream()
    stream.call("glOdd", {"both": Raw(b"\x0e\7" + string("five") + b"\4\5"), "wide": Raw(b"\x0f\1" + number(8364))}, 1)
    (call,), _ = list_calls(stream.packed())
    assert (values(call), call["result"]) == ([5, None], 1)


def test_overlapping_calls_keep_their_own_values():
    stream = Stream()
    frames = [("/opt/app", "draw()", "a.cpp", 3), ("C:\\x\\b.dll", "main", "b.cpp", 9)]
    first = stream.enter("glGenLists", {"n": 1, "out": None}, outputs=["out"], backtrace=frames)
    stream.enter("glGenLists", {"n": 2, "out": None}, outputs=["out"], thread=1, backtrace=frames[1:])
    third = stream.enter("glViewport", {"x": 3}, thread=2, fake=True)
    stream.leave(first, outputs={1: [8]})
    stream.leave(third)
    calls, summary = list_calls(stream.packed())
    assert [(call["number"], values(call), call["fake"], call["finished"]) for call in calls] == [
        (0, [1, [8]], False, True), (2, [3], True, True), (1, [2, None], False, False)]
    main = ["b.dll", "main", "b.cpp", 9]
    assert [call["stack"] for call in calls] == [[["app", "draw()", "a.cpp", 3], main], [], [main]]
    assert summary["ending"] == "clean"


def test_values_over_the_limits_are_unknown():
    stream = Stream()
    stream.call("glLarge", {"text": "x" * (2 * MIB + 1), "array": [0] * 65537, "after": 4})
    assert values(list_calls(stream.packed())[0][0]) == [None, None, 4]


@pytest.mark.parametrize("data, cause", [
    (b"", "empty"),
    (b"0 glXChooseVisual(dpy = 0x1)\n", "text"),
    (b"attribute vec4 position;\n", "text"),
    ("0 glFlush()\r\n".encode("utf-16"), "text"),
    (b"RDOC\0\0\0\0" + bytes(40), "RenderDoc"),
    (b"\x7fELF\2\1\1" + bytes(100), "not an apitrace capture"),
    (b"\x89PNG\r\n\x1a\n" + bytes(100), "not an apitrace capture"),
    (gzip.compress(b"some other file"), "not an apitrace capture"),
    (b"at", "before its first call"),
    (Stream(7).packed(), "stream version 7 is newer"),
    (snappy(b"\5\0\0\0" + string("Direct3DCreate9") + b"\0\0"), "Direct3D"),
    (snappy(b"\5\0\0\0" + string("CreateDXGIFactory1") + b"\0\0"), "Direct3D"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_files_are_refused_by_name(data, cause):
    calls, summary = list_calls(data)
    assert (calls, summary["ending"]) == ([], "refused")
    assert cause in summary["message"]


def test_directory_and_missing_file(tmp_path):
    assert "directory, not a capture" in list_calls(tmp_path)[1]["message"]
    assert "cannot open: No such file" in list_calls(tmp_path / "missing")[1]["message"]


CORRUPT = {
    "unknown event type 9": after_one_call(b"\x09"),
    "unknown call detail 3": after_one_call(b"\0\0\0\3\0"),
    "unknown value type 16": after_one_call(argument(b"\x10")),
    "unknown backtrace detail 6": after_one_call(b"\0\0\0\4\1\0\6"),
    "not in progress: number 0": after_one_call(b"\1\0\0"),
    "longer than 64 bits": after_one_call(argument(b"\4" + b"\x80" * 10)),
    "thread id": after_one_call(b"\0" + number(2**40)),
    "function id": after_one_call(b"\0\0" + number(2**40)),
    "name length": after_one_call(b"\0\0\1" + number(2**40)),
    "argument count": after_one_call(b"\0\0\1\1f" + number(2**40)),
    "argument index": after_one_call(b"\0\0\0\1" + number(2**40)),
    "backtrace length": after_one_call(b"\0\0\0\4" + number(2**40)),
    "frame id": after_one_call(b"\0\0\0\4\1" + number(2**40)),
    "nest deeper": after_one_call(argument(b"\x0b\1" * 100_000)),
    "calls in progress": after_one_call(b"\0\0\0\0" * 5000),
    "signatures' size": after_one_call(b"".join(b"\0\0" + number(n) + string("g" * 4000) + b"\0\0"
                                                for n in range(1, 1100))),
    "claims a length": after_one_call(b"") + b"\xff\xff\xff\xff",
    "claims to unpack": after_one_call(b"") + b"\5\0\0\0" + number(2**31),
    "does not unpack": after_one_call(b"") + b"\3\0\0\0\x09\1\1",
    **{cause: after_one_call(argument(bytes([tag]) + number(2**40))) for cause, tag in {
        "string length": 7, "blob length": 8, "enum id": 9, "bitmask id": 10, "array length": 11, "structure id": 12,
        "wide string length": 15}.items()},
}


@pytest.mark.parametrize("cause", CORRUPT)
def test_corruption_is_named_and_earlier_calls_are_kept(cause):
    calls, summary = list_calls(CORRUPT[cause])
    assert (calls[0]["name"], summary["ending"]) == ("glFlush", "corrupt")
    assert cause in summary["message"] and f"offset {summary['offset']} " in summary["message"]


@pytest.mark.parametrize("tail, where, unfinished", [
    (b"\0\0\0\1\0\7\x09abc", "in call 1,", []), (b"\0\0\0\0\1\1\2", "in the return of call 1,", [1])])
def test_a_cut_says_where(tail, where, unfinished):
    calls, summary = list_calls(after_one_call(tail))
    assert summary["ending"] == "cut_off" and where in summary["message"]
    assert [call["number"] for call in calls if not call["finished"]] == unfinished


def test_a_cut_chunk_that_overruns_its_size_yields_no_more_than_that_size():
    stream = bytes(varied(6).data)
    block = snappy_chunk(stream)[4:] + b"\x04xx"  # A further literal, of two bytes.
    summary = list_calls(b"at" + struct.pack("<I", len(block) + 1) + block)[1]
    assert (summary["ending"], summary["offset"]) == ("cut_off", len(stream))


def test_mutated_streams_end_with_a_reason(tmp_path):
    copy = tmp_path / "copy.trace"
    subprocess.run(["apitrace", "repack", "--zlib", WGL_CAPTURES / "ok_bootstrap.trace", copy], check=True)
    seeds = [gzip.decompress(copy.read_bytes()), bytes(varied(2).data), bytes(varied(6).data)]
    generator = random.Random(1)
    endings = set()
    for _ in range(300):
        stream = bytearray(generator.choice(seeds))
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(stream))
            stream[at:at + generator.randint(0, 3)] = generator.randbytes(generator.randint(0, 3))
        kept = list_calls(snappy(bytes(stream), 64), "--keep")[1]
        skipped = list_calls(snappy(bytes(stream)), "--count")[1]
        assert (kept["ending"], kept["message"]) == (skipped["ending"], skipped["message"])
        endings.add(kept["ending"])
    assert endings >= {"clean", "cut_off", "corrupt"}


def read_within_64_mb(pieces):
    """Limits the address space, which is stricter than limiting what is resident."""
    command = ["prlimit", f"--as={64 * MIB}", LIST_CALLS, "--keep", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.writelines(pieces)
        output, _ = process.communicate()
    assert process.returncode == 0
    return json.loads(output)


def test_a_2_gb_capture_of_1_gb_blobs_needs_little_memory():
    pieces = [after_one_call(b"")]
    for call in 1, 2:
        pieces += [snappy_chunk(b"\0\0\0\1\0\x08" + number(1024 * MIB)), *[snappy_chunk(bytes(MIB))] * 1024,
                   snappy_chunk(b"\0\1" + number(call) + b"\0")]
    summary = read_within_64_mb(pieces)
    assert (summary["ending"], summary["calls"]) == ("clean", 3)
    assert summary["consumed"] > 2048 * MIB


def test_all_the_limits_at_once_need_little_memory():
    stream = Stream(properties={f"p{n}": "v" * 60_000 for n in range(60)})
    for call in range(3000):
        frames = [("m", "f" * 2000, "s", call * 10 + line) for line in range(10)]
        stream.enter("glHold", {"text": "x" * 20_000}, backtrace=frames)
    stream.data += b"\0\0\0\4\1" + number(MIB - 1) + b"\0\0"
    packed = subprocess.run(["zstd", "-1", "--long=24"], input=stream.data, stdout=subprocess.PIPE, check=True).stdout
    summary = read_within_64_mb([packed])
    assert (summary["ending"], summary["calls"]) == ("clean", 3001)
