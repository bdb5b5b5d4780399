#!/usr/bin/python3
"""Runs the buggy and the fixed demo, and writes what they show side by side: picture.py DEMO_FOLDER OUTPUT.png"""
import struct
import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

GAP = b"\xff\xff\xff" * 16


def rows_shown_by(demo: Path) -> list[bytes]:
    with tempfile.NamedTemporaryFile() as image:
        subprocess.run([demo, image.name], check=True)
        _, size, _, pixels = image.read().split(b"\n", 3)
    stride = 3 * int(size.split()[0])
    return [pixels[start:start + stride] for start in range(0, len(pixels), stride)]


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png_of(rows: list[bytes]) -> bytes:
    """8-bit RGB, with no filter on any row."""
    header = struct.pack(">IIBBBBB", len(rows[0]) // 3, len(rows), 8, 2, 0, 0, 0)
    pixels = zlib.compress(b"".join(b"\0" + row for row in rows), 9)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    buggy, fixed = (rows_shown_by(Path(sys.argv[1]).absolute() / name) for name in ("demo-buggy", "demo-fixed"))
    Path(sys.argv[2]).write_bytes(png_of([left + GAP + right for left, right in zip(buggy, fixed)]))


if __name__ == "__main__":
    main()
