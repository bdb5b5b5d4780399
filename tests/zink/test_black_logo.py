"""The demo's bug is real on zink, and the README's picture is what the demo shows there."""
import zlib

import pytest

from running import BUILD, ROOT, execute, run
from zink import ZINK, skip_without_zink

DEMOS = BUILD / "tools/demo"
BLACK, ORANGE, WHITE = (0, 0, 0), (255, 128, 0), (255, 255, 255)


def colours_in(ppm):
    pixels = ppm.read_bytes().split(b"\n", 3)[3]
    return set(zip(pixels[0::3], pixels[1::3], pixels[2::3]))


def pixels_of(png):
    """Versions of zlib compress them differently."""
    return zlib.decompressobj().decompress(png.read_bytes().partition(b"IDAT")[2])


@pytest.mark.parametrize("demo, colours, findings", [
    ("demo-buggy", {BLACK}, ["error:change-not-flushed"]),
    ("demo-fixed", {ORANGE, WHITE}, []),
])
def test_only_the_buggy_demo_is_black_and_has_a_finding(demo, colours, findings, tmp_path):
    skip_without_zink()
    assert run(DEMOS / demo, tmp_path / "logo.ppm", env=ZINK).findings == findings
    assert colours_in(tmp_path / "logo.ppm") == colours


def test_the_readmes_picture_is_the_demos_output(tmp_path):
    skip_without_zink()
    done = execute([ROOT / "tools/demo/picture.py", DEMOS, tmp_path / "logo.png"], env=ZINK)
    assert done.returncode == 0, done.stderr
    assert pixels_of(tmp_path / "logo.png") == pixels_of(ROOT / "docs/black-logo.png")
