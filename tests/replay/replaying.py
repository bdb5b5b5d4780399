"""Records programs with apitrace, writes captures call by call, and replays both."""
import gzip
import os
import random
import subprocess

from listing import list_calls
from running import execute, sharecheck
from stream_writer import Pointer, Stream

TEXTURE_2D, TEXTURE0, TRIANGLES, RGBA, ARRAY_BUFFER = 0x0DE1, 0x84C0, 4, 0x1908, 0x8892
DISPLAY = Pointer(0xD0)


def replay(*arguments, **keywords):
    return sharecheck("replay", *arguments, **keywords)


def record(capture, *program, api="gl", env=None):
    return execute(["apitrace", "trace", "--api", api, "--output", capture, *program], env=env)


def unpacked(capture, folder):
    copy = folder / "unpacked.gz"
    subprocess.run(["apitrace", "repack", "--zlib", capture, copy], check=True, capture_output=True)
    return gzip.decompress(copy.read_bytes())


def reasons(result):
    """What went unchecked in these captures, beyond the rules that none can show."""
    return [each["reason"] for each in result.report["unchecked"] if not each.get("rules")]


def serious(result):
    return [each for each in result.findings if not each.startswith("note:")]


def errors(result):
    return [each for each in result.findings if each.startswith("error:")]


def keep_calls(capture, output, numbers):
    listing = output.with_suffix(".calls")
    listing.write_text("".join(f"{each}\n" for each in sorted(numbers)))
    subprocess.run(["apitrace", "trim", f"--calls=@{listing}", "-o", output, capture], check=True, capture_output=True)
    return output


def random_trims(capture, folder, seed, count):
    """Each lacks a run of calls, or scattered ones, or all calls of a function. MORE_TRIMS multiplies `count`."""
    generator = random.Random(seed)
    calls = [each for each in list_calls(capture)[0] if "GetProcAddress" not in each["name"]]
    for index in range(count * int(os.environ.get("MORE_TRIMS", "1"))):
        start, end = sorted(generator.sample(range(len(calls) + 1), 2))
        function = generator.choice(calls)["name"]
        kept = generator.choice([calls[:start] + calls[end:], [each for each in calls if generator.random() > 0.15],
                                 [each for each in calls if each["name"] != function]])
        yield keep_calls(capture, folder / f"{seed}-{index}.trace", [each["number"] for each in kept or calls])


class Program:
    """A capture of an EGL program. `program.glFlush(thread=1)` adds a call and returns its number."""

    def __init__(self, set_up=True):
        self.stream = Stream(properties={"process.name": "/opt/viewer/bin/viewer"})
        if set_up:
            self.eglGetDisplay(None, result=DISPLAY)
            self.eglInitialize(DISPLAY, None, None, result=1)
            self.eglBindAPI(0x30A2, result=1)

    def __getattr__(self, name):
        def call(*arguments, result=(), **details):
            number = self.stream.enter(name, {f"a{index}": each for index, each in enumerate(arguments)}, **details)
            self.stream.leave(number, *([] if result == () else [result]))
            return number
        return call

    def create(self, context, share=0, **details):
        return self.eglCreateContext(DISPLAY, None, Pointer(share), None, result=Pointer(context), **details)

    def bind(self, context, result=1, **details):
        return self.eglMakeCurrent(DISPLAY, None, None, Pointer(context), result=result, **details)

    def upload(self, texture, **details):
        self.glBindTexture(TEXTURE_2D, texture, **details)
        return self.glTexImage2D(TEXTURE_2D, 0, RGBA, 1, 1, 0, RGBA, 0x1401, b"1234", **details)

    def save(self, path):
        path.write_bytes(self.stream.packed())
        return path

    def replay(self, folder, *options):
        return replay(self.save(folder / "program.trace"), *options)


def two_threads():
    """Contexts 1 and 2 share, and are current on threads 0 and 1."""
    program = Program()
    program.create(1)
    program.create(2, share=1)
    program.bind(1)
    program.bind(2, thread=1)
    return program
