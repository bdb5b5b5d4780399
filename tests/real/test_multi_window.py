"""Other people's programs with several windows show the same pictures under the options that interfere with them.

Each window is given a still scene with a colour of its own, which comes with the last thing that it draws.
So a picture is taken when that colour is there, and never after some time.
"""
import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

import pytest

from running import execute, run
from xvfb import XServer

pytest.importorskip("Xlib", reason="python3-xlib is not installed")
from desktop import Desktop  # noqa: E402

# One worker, so that the runs to compare with are made once.
pytestmark = pytest.mark.xdist_group("multi-window")

INPUTS = Path(__file__).resolve().parent / "inputs"
RED, GREEN, BLUE, WHITE = 0xff0000, 0x00ff00, 0x0000ff, 0xffffff


@dataclass(frozen=True)
class Program:
    name: str
    command: list[str]
    # One for each window.
    colours: list[int]
    share_groups: int = 1
    variables: dict[str, str] = field(default_factory=dict)
    # What it needs besides its own package, as a pattern under /usr/lib.
    plugins: list[str] = field(default_factory=list)
    # Otherwise it ends when its windows are closed.
    ends_with_input: bool = False


def branch(pattern, colour, turn):
    return f"""videotestsrc num-buffers=1 pattern={pattern} foreground-color={0xff000000 | colour}
                   background-color=0xffffffff ! video/x-raw,format=RGBA,width=200,height=150
               ! glupload ! gltransformation rotation-z={turn} ! glimagesink""".split()


PROGRAMS = [
    # Its contexts share the glyph atlas, and each has its own vertex arrays.
    Program("kitty",
            ["kitty", "--config=NONE", "--session", str(INPUTS / "still.session"),
             *(f"--override={setting}" for setting in (
                 "update_check_interval=0", "confirm_os_window_close=0", "remember_window_size=no",
                 "initial_window_width=200", "initial_window_height=150", "font_size=16"))],
            [RED, GREEN]),
    Program("qmlscene", ["/usr/lib/qt5/bin/qmlscene", "--disable-context-sharing", str(INPUTS / "still.qml")],
            [RED, GREEN, BLUE], share_groups=3,
            # With its cache, only the first run would make shaders.
            variables={"QT_QPA_PLATFORM": "xcb", "QSG_RENDER_LOOP": "threaded", "QT_DISABLE_SHADER_DISK_CACHE": "1"},
            plugins=["*/qt5/qml/QtQuick.2", "*/qt5/qml/QtQuick/Window.2"]),
    # A closed window is an error to it, so a branch that reads the input keeps the pipeline alive.
    Program("gstreamer",
            ["gst-launch-1.0", *branch("pinwheel", RED, 10), *branch("spokes", GREEN, 25),
             "fdsrc", "!", "fakesink", "async=false"],
            [RED, GREEN], plugins=["*/gstreamer-1.0/libgstopengl.so", "*/gstreamer-1.0/libgstvideotestsrc.so"],
            ends_with_input=True),
]


def watch(program, start, home):
    """Returns the picture of each colour's window, and what `start` returned once the program had ended."""
    reader, writer = os.pipe()
    # The server is stopped before the pool is awaited, which ends a program that a failure has left running.
    with ThreadPoolExecutor(1) as pool, open(reader) as stdin, open(writer, "w") as feed, XServer() as server, \
            closing(Desktop(server["DISPLAY"])) as desktop:
        folders = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"], home)
        running = pool.submit(start, env={**server, **folders, **program.variables}, stdin=stdin)

        # `start` has a bound on hangs, so these loops have one too.
        while True:
            shown = desktop.pictures()
            windows = {colour: window for window, picture in shown.items()
                       for colour in program.colours if colour in picture.pixels}
            if len(set(windows.values())) == len(program.colours):
                break
            assert not running.done(), f"it ended before it had drawn its windows:\n{running.result().stderr}"
            time.sleep(0.05)

        if program.ends_with_input:
            feed.close()
        else:
            # One by one and in a fixed order, because what a program does wrong at its end depends on that.
            for colour in program.colours:
                desktop.ask_to_close(windows[colour])
                while windows[colour] in desktop.pictures() and not running.done():
                    time.sleep(0.05)
        return {colour: shown[window] for colour, window in windows.items()}, running.result()


def watch_checked(program, options, home):
    pictures, result = watch(program, lambda **keywords: run(*program.command, options=options, **keywords), home)
    assert result.report and result.report["program_status"] == 0, result.stderr
    assert not result.report["unchecked"]
    assert result.report["summary"]["contexts"] >= len(program.colours)
    assert result.report["summary"]["share_groups"] >= program.share_groups
    return pictures, result


def problems(result):
    return {(each["severity"], each["rule"], each["call"]) for each in result.violations if each["severity"] != "note"}


def assert_same(pictures, bare):
    for colour, expected in bare.items():
        picture = pictures[colour]
        assert (picture.width, picture.height) == (expected.width, expected.height)
        changed = sum(one != other for one, other in zip(picture.pixels, expected.pixels))
        assert changed == 0, f"{changed} pixels differ in the window with the colour {colour:06x}"


@pytest.fixture(scope="module", params=PROGRAMS, ids=lambda program: program.name)
def program(request):
    program = request.param
    if not shutil.which(program.command[0]):
        pytest.skip(f"{program.command[0]} is not installed")
    for pattern in program.plugins:
        if not any(Path("/usr/lib").glob(pattern)):
            pytest.skip(f"{program.name} needs /usr/lib/{pattern}, which is not installed")
    return program


@pytest.fixture(scope="module")
def home(program, tmp_path_factory):
    return tmp_path_factory.mktemp(program.name)


@pytest.fixture(scope="module")
def bare(program, home):
    pictures, done = watch(program, lambda **keywords: execute(program.command, **keywords), home)
    assert done.returncode == 0, done.stderr
    return pictures


@pytest.fixture(scope="module")
def plain(program, home):
    return watch_checked(program, [], home)


def test_the_pictures_are_not_blank(bare):
    # A window's own colour may be a mere glClear. White, and the shades at its edges, come only from textures.
    for picture in bare.values():
        assert picture.pixels.count(WHITE) >= 20
        assert len(set(picture.pixels)) >= 20


def test_the_layer_alone_changes_no_picture(bare, plain):
    pictures, _ = plain
    assert_same(pictures, bare)


@pytest.mark.parametrize("options, sign", [(["--distinct-names"], "distinct_names"),
                                           (["--shake", "--seed", "1"], "shake_seeds")], ids=["names", "shake"])
def test_an_option_changes_no_picture_and_adds_no_problem(options, sign, program, home, bare, plain):
    pictures, result = watch_checked(program, options, home)
    assert result.report["summary"].get(sign), "the report does not say that the option was on"
    assert_same(pictures, bare)
    _, without = plain
    assert problems(result) <= problems(without), result.stderr
