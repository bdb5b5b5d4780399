"""Records programs with apitrace, writes captures call by call, and replays both."""
import gzip
import subprocess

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
