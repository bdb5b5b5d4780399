"""`sharecheck replay` as a command: several captures, standard input, progress, bad input and the limits."""
import json
import os
import pty
import random
import subprocess

import pytest

from listing import WGL_CAPTURES
from replaying import TEXTURE_2D, Program, reasons, replay, two_threads, unpacked
from running import COMMAND, PATIENCE, execute, read_report
from stream_writer import Stream, number, snappy, snappy_chunk, string

MIB = 1 << 20
BUSY = WGL_CAPTURES / "bind_busy.trace"


def with_one_mistake():
    program = two_threads()
    program.glFlush(thread=2)
    return program


def test_jobs_do_not_change_the_report():
    captures = sorted(WGL_CAPTURES.glob("*.trace"))
    alone = replay("-j", "1", *captures)
    assert replay("-j", "8", *captures) == alone
    assert [each["capture"] for each in alone.report["processes"]] == list(map(str, captures))
    assert f"in: {BUSY}" in alone.stderr


def test_standard_input():
    with subprocess.Popen(["cat", BUSY], stdout=subprocess.PIPE) as feeder:
        result = replay("-", stdin=feeder.stdout)
    assert (result.status, result.findings) == (1, ["error:context-current-elsewhere"])
    assert result.report["processes"][0]["capture"] == "standard input"


def test_standard_input_only_once():
    result = replay("-", "-")
    assert result.status == 2 and "only once" in result.stderr


def test_standard_input_that_is_a_terminal():
    ours, theirs = pty.openpty()
    result = replay("-", stdin=theirs)
    os.close(ours)
    os.close(theirs)
    assert result.status == 2 and "standard input is a terminal" in result.stderr


def test_progress_is_drawn_on_a_terminal_and_wiped(tmp_path):
    ours, theirs = pty.openpty()
    with subprocess.Popen([COMMAND, "replay", "-"], stdin=subprocess.PIPE, stderr=theirs, cwd=tmp_path) as process:
        os.close(theirs)
        # The replay waits for its input until the bar has been seen.
        shown = os.read(ours, 4096)
        process.stdin.write(BUSY.read_bytes())
        process.stdin.close()
        while b"saw 1 process" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert shown.startswith(b"\rchecking: 0 MB read")
    assert b"\r" + b" " * len("checking: 0 MB read") + b"\r" in shown.split(b"error")[0]


@pytest.mark.parametrize("data, cause", [
    (b"", "the file is empty"),
    (b"0 glXChooseVisual(dpy = 0x1)\n", "this is text"),
    (b"RDOC\0\0\0\0" + bytes(40), "RenderDoc"),
    (snappy(b"\5\0\0\0" + string("Direct3DCreate9") + b"\0\0"), "Direct3D"),
    (snappy(b"\5\0\0\0" + string("CGLChoosePixelFormat") + b"\0\0"), "macOS"),
    (Stream(7).packed(), "stream version 7 is newer"),
    (Stream().packed(), "holds no call"),
    (b"\x7fELF\2\1\1" + bytes(100), "not an apitrace capture"),
    (None, "cannot open: No such file"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_other_files_are_refused_by_name(data, cause, tmp_path):
    capture = tmp_path / "input.trace"
    if data is not None:
        capture.write_bytes(data)
    result = replay(capture)
    [reason] = reasons(result)
    assert reason.startswith(f"{capture}: ") and cause in reason and reason in result.stderr
    assert (result.status, result.report["complete"]) == (2, False)


def test_a_bad_file_does_not_cost_the_others(tmp_path):
    result = replay(tmp_path / "missing.trace", BUSY, "--fail-on", "never")
    assert (result.status, result.findings) == (2, ["error:context-current-elsewhere"])
    assert "cannot open" in result.stderr


def test_cut_capture_is_checked_as_far_as_it_goes(tmp_path):
    program = with_one_mistake()
    last = program.glBindTexture(TEXTURE_2D, 0)
    capture = tmp_path / "cut.trace"
    capture.write_bytes(program.stream.packed()[:-8])
    result = replay(capture)
    assert (result.status, result.findings, result.report["complete"]) == (1, ["error:call-without-context"], True)
    assert f"cut off in call {last}," in result.stderr


@pytest.mark.parametrize("tail, cause", [
    (b"\0\0\0\1\0\x08" + number(2**50), "blob length"),
    (b"\0\0" + number(2**40), "function id"),
    (b"\0\0\0\1\0" + b"\x0b\1" * 1000, "nest deeper"),
])
def test_corruption_keeps_the_findings_so_far(tail, cause, tmp_path):
    program = with_one_mistake()
    program.stream.data += tail
    result = program.replay(tmp_path)
    assert (result.status, result.findings) == (2, ["error:call-without-context"])
    assert cause in result.stderr and " at offset " in result.stderr


def test_too_many_findings_are_cut_short(tmp_path):
    program = Program()
    for thread in range(2100):
        program.glFlush(thread=thread)
    report = tmp_path / "report.json"
    done = execute([COMMAND, "replay", program.save(tmp_path / "many.trace"), "--report", report])
    assert done.returncode == 2 and "left out after the first 2000" in done.stderr
    assert len(json.loads(report.read_text())["violations"]) == 2000


def peak_memory(pieces, folder):
    """Replays from a pipe. Returns the report, and the most that was resident in bytes."""
    # A child of this process would start with its peak, so a small one stands between.
    command = ["time", "--quiet", "--format=%M", "--output=peak", COMMAND, "replay", "-", "--report", "report.json"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=folder) as process:
        process.stdin.writelines(pieces)
        process.stdin.close()
        process.wait(PATIENCE)
    return read_report(folder / "report.json"), int((folder / "peak").read_text()) * 1024


def test_a_2_gb_capture_needs_under_64_mb(tmp_path):
    program = two_threads()
    program.glBufferData(0x8892, 1, b"x", 0)
    identity = number(program.stream.function_id("glBufferData"))

    def pieces():
        yield b"at"
        for name in range(1, 1025):
            for each in range(name * 30, name * 30 + 30):
                program.glGenTextures(1, [each])
                program.upload(each)
                program.glFinish()
                program.glDeleteTextures(1, [each])
            size = 1024 if name == 500 else 1
            yield snappy_chunk(program.stream.take() + b"\0\0" + identity + b"\1\2\x08" + number(size * MIB))
            yield from [snappy_chunk(bytes(MIB))] * size
            program.stream.data += b"\0"
            program.stream.leave(program.stream.calls)
            program.stream.calls += 1
        program.glFlush(thread=2)
        yield snappy_chunk(program.stream.take())

    report, peak = peak_memory(pieces(), tmp_path)
    assert [each["call_no"] for each in report["violations"]] == [program.stream.calls - 1]
    assert peak < 64_000_000


def test_a_small_file_cannot_ask_for_a_huge_model(tmp_path):
    program = two_threads()
    for index in range(3000):
        program.glGenLists(60_000, result=1 + index * 60_000)
    program.save(tmp_path / "lists.trace")
    done = execute(["prlimit", f"--as={1024 * MIB}", COMMAND, "replay", tmp_path / "lists.trace"])
    assert done.returncode == 2 and "need more bytes than the limit" in done.stderr


def test_mutated_captures_end_with_a_report(tmp_path):
    generator = random.Random(4)
    names = ["ok_fence", "share_into_lists", "vao_in_sibling", "list_unshared", "stale_binding", "bind_other_format"]
    captures = []
    for name in names:
        original = unpacked(WGL_CAPTURES / f"{name}.trace", tmp_path)
        # Most of a small capture is tables of enum names. Small numbers are what the calls are made of.
        places = [at + 1 for at in range(len(original) - 2) if original[at] in b"\4\x0d" and original[at - 2] == 1]
        for _ in range(60):
            stream = bytearray(original)
            for at in generator.sample(places, generator.randint(1, 12)):
                stream[at] = stream[at] & 0x80 | generator.choice([0, 1, 2, 3, generator.randrange(128)])
            if generator.random() < 0.3:
                at = generator.choice(places)
                stream[at:at + generator.randint(0, 3)] = generator.randbytes(generator.randint(0, 3))
            captures.append(tmp_path / f"{len(captures)}.trace")
            captures[-1].write_bytes(snappy(bytes(stream)))
    done = execute([COMMAND, "replay", "--report", tmp_path / "report.json", *captures])
    assert done.returncode == 2, done.stderr[-2000:]
    report = json.loads((tmp_path / "report.json").read_text())
    assert len(report["processes"]) == len(captures)
    assert len({each["rule"] for each in report["violations"]}) > len(names)
    assert any("is corrupt" in each["reason"] for each in report["unchecked"])
