"""write_seeds.py FOLDER [CAPTURE...]

Writes the fuzzer's first inputs: every stream version, every container, and a script of each capture."""
import gzip
import subprocess
import sys
import tempfile
from pathlib import Path

from listing import WGL_CAPTURES, list_calls
from stream_writer import Bitmask, Enum, Pointer, Stream, Struct

# The first byte of an input; see capture_fuzzer.cpp.
WHOLE_FILE, BARE_STREAM, REPLAYED_FILE, SCRIPT = b"\x1e", b"\x1f", b"\x20", b"\x40"
# Programs make these by the hundred, and they teach the fuzzer nothing.
DULL = ("GetProcAddress", "GetProcAddressARB", "glGetStringi", "glGetIntegerv", "glGetError")


def sample(version: int) -> bytes:
    stream = Stream(version, {"process.name": "app"})
    values = [None, True, -1, 0.5, "text", b"blob", Enum("E", 2), Bitmask(3), Struct("S", {"x": [Pointer(4)]})]
    for thread in range(2):
        stream.enter("glA", {"a": values}, thread=thread, fake=True, backtrace=[("m", "f", "s", 1)])
    stream.leave(0, 1, outputs={0: [2]})
    return bytes(stream.data)


def script(capture: Path) -> bytes:
    """The calls in the form of script.hpp. Handles become small numbers, so that a mutation can confuse them."""
    handles: dict[int, int] = {}

    def value(item: object, nested: bool = False) -> bytes:
        if isinstance(item, str):
            return b"\xf4" + item.encode("latin-1").replace(b"\0", b"")[:600] + b"\0"
        if isinstance(item, list) and not nested:
            if item and isinstance(item[0], list) and len(item[0]) == 10:  # An XVisualInfo.
                return bytes([0xf6, item[0][1] & 0xff, item[0][2]])
            return bytes([0xf3, len(item[:32])]) + b"".join(value(each, True) for each in item[:32])
        number = item if isinstance(item, int) else 0
        number = handles.setdefault(number, len(handles) % 200 + 1) if number > 0xffff else number
        return bytes([number]) if number < 0xf0 else b"\xf0" + number.to_bytes(2, "little")

    return b"".join(bytes([call["thread"] & 3 | 4 * call["fake"]]) + call["name"].encode() +
                    bytes([0, len(call["arguments"][:15])]) +
                    b"".join(value(each) for _, each in call["arguments"][:15]) + value(call["result"])
                    for call in list_calls(capture)[0] if not call["name"].endswith(DULL))


def main(folder: Path, *captures: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for version in range(7):
        (folder / f"version{version}").write_bytes(BARE_STREAM + sample(version))
    capture = WGL_CAPTURES / "bind_busy.trace"
    with tempfile.NamedTemporaryFile() as copy:
        subprocess.run(["apitrace", "repack", "--brotli", str(capture), copy.name], check=True, capture_output=True)
        brotli = Path(copy.name).read_bytes()
    zstd = subprocess.run(["zstd", "-c"], input=sample(6), stdout=subprocess.PIPE, check=True).stdout
    files = {"snappy": capture.read_bytes(), "gzip": gzip.compress(sample(6)), "brotli": brotli, "zstd": zstd}
    for name, data in files.items():
        (folder / name).write_bytes(WHOLE_FILE + data)
    (folder / "replayed").write_bytes(REPLAYED_FILE + files["snappy"])
    for index, each in enumerate([*sorted(WGL_CAPTURES.glob("*.trace")), *captures]):
        (folder / f"script{index}").write_bytes(SCRIPT + script(each))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
