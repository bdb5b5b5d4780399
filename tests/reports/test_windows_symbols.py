"""Symbolising the raw stacks of Windows programs on Linux, with our own reader of DWARF."""
import os
import random
import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest

from raw_stacks import advice_in, raw_frame, split_debug_file
from saved_reports import report, violation
from wine import windows_path

SOURCE = Path(__file__).with_name("windows_caller.cpp")
LINES = {match[1]: number for number, line in enumerate(SOURCE.read_text().splitlines(), 1)
         if (match := re.search(r"// in (\w+)", line))}
TOOLS = "x86_64-w64-mingw32-"
GCC = TOOLS + "g++-posix"

pytestmark = pytest.mark.skipif(not shutil.which(GCC), reason="MinGW is not installed")


def output_of(*words):
    return subprocess.check_output(words, text=True)


class Module:
    def __init__(self, path):
        self.path = path
        image = path.read_bytes()
        header = struct.unpack_from("<I", image, 0x3C)[0]
        stamp, size, checksum = (struct.unpack_from("<I", image, header + at)[0] for at in (8, 80, 88))
        self.build_id = f"{stamp:08x}{size:08x}{checksum:08x}"
        self.base = int(re.findall(r"ImageBase\s+(\w+)", output_of(TOOLS + "objdump", "-p", path))[0], 16)

    def offsets(self, pattern):
        """Those of the instructions that match."""
        listing = output_of(TOOLS + "objdump", "-d", "--no-show-raw-insn", self.path)
        return [int(address, 16) - self.base for address in re.findall(rf"^ *(\w+):\t{pattern}", listing, re.MULTILINE)]

    def frame(self, offset, path=None):
        return raw_frame(path or windows_path(self.path), offset, build_id=self.build_id)


def build(folder, flags, compiler=GCC, source=SOURCE):
    """A module that is never run, so it needs no library and can be of either bitness."""
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    subprocess.run([compiler, *flags.split(), "-fno-exceptions", "-c", source.name, "-o", folder / "app.o"],
                   cwd=source.parent, check=True)
    linker = ["ld", "-m", "i386pe", "-e", "_start"] if "-m32" in flags else [TOOLS + "ld", "-e", "start"]
    subprocess.run([*linker, "app.o", "-o", "app.exe"], cwd=folder, check=True)
    return Module(folder / "app.exe")


def calls_of_probe(module):
    return module.offsets(r"call.*probe")


def stacks_of(command, frames, *options):
    """Symbolises each frame as a stack of its own."""
    related = [{"what": "called here", "call": "glClear", "stack": [each]} for each in frames]
    result = command.review(report(violation(related=related)), *options)
    assert result.returncode == 1, result.stderr
    return [each["stack"] for each in command.written["violations"][0]["related"]]


def assert_named(command, frames, *options):
    stacks = sorted(stacks_of(command, frames, *options), key=lambda stack: stack[0]["line"])
    assert [[(each["file"], each["line"]) for each in stack] for stack in stacks] == [
        [(str(SOURCE), LINES[name]) for name in names] for names in (["upload", "attach"], ["clear"], ["lambda"])]
    assert re.fullmatch(r"scene::upload(\(\))?", stacks[0][0]["function"])
    assert [stack[-1]["function"] for stack in stacks[:2]] == ["scene::Viewer::attach(int)", "clear(int)"]
    assert stacks[2][0]["function"].startswith("start::")


CLANG = "--target=x86_64-w64-mingw32 "
# The assembler of Clang 14 gives DWARF 5 line tables relocations that no linker can apply.
CLANG_5 = CLANG + "-fno-integrated-as -gdwarf-5 "


@pytest.mark.parametrize("compiler, flags", [
    (GCC, "-g -O0"), (GCC, "-g -O2"), (GCC, "-gdwarf-4 -O0"), (GCC, "-gdwarf-4 -O2 -ffunction-sections"),
    (GCC, "-g -O2 -m32"), (GCC, "-gdwarf-2 -O2"), ("clang++", CLANG + "-gdwarf-4 -O2 -m32 -ffunction-sections"),
    ("clang++", CLANG_5 + "-O2"), ("clang++", CLANG_5 + "-O0")])
def test_functions_files_and_inlined_calls(command, compiler, flags):
    module = build(command.folder, flags, compiler)
    assert_named(command, map(module.frame, calls_of_probe(module)))


def test_every_call_has_the_lines_that_addr2line_gives(command):
    source = command.folder / command.save("maps.cpp", """#include <map>
        int main(int count, char** words) { std::map<char*, int> seen; while (count) ++seen[words[--count]]; }""")
    for version in 4, 5:
        subprocess.run([GCC, f"-gdwarf-{version}", "-O2", source, "-o", command.folder / f"{version}.exe"], check=True)
    # Both hold the same code, and addr2line 2.40 takes some files of DWARF 5 for others.
    four, five = Module(command.folder / "4.exe"), Module(command.folder / "5.exe")
    offsets = four.offsets("call")
    listing = output_of(TOOLS + "addr2line", "-a", "-i", "-e", four.path, *(hex(four.base + at) for at in offsets))
    expected = [[(os.path.normpath(file), int(line)) for file, line in re.findall(r"^(/.*):(\d+)", part, re.MULTILINE)]
                for part in re.split(r"^0x\w+$", listing, flags=re.MULTILINE)[1:]]
    # The start-up code's frames are dropped.
    offsets, expected = map(list, zip(*(pair for pair in zip(offsets, expected) if "crtexe.c" not in str(pair[1]))))
    assert max(map(len, expected)) > 3
    for module in four, five:
        assert [[(each["file"], each["line"]) for each in stack if each["file"]]
                for stack in stacks_of(command, map(module.frame, offsets))] == expected


@pytest.mark.parametrize("flags", ["-O2", "-O2 -m32"])
def test_without_dwarf_the_symbol_table_names_functions(command, flags):
    module = build(command.folder, flags)
    frames = [module.frame(offset) for offset in calls_of_probe(module)]
    assert {"scene::Viewer::attach(int)", "clear(int)"} < {stack[0]["function"] for stack in stacks_of(command, frames)}
    assert "no source lines for app.exe: build it with -g" in advice_in(command.review(report(violation(*frames))))[0]


def test_a_function_whose_symbol_was_stripped_gets_no_other_name(command):
    module = build(command.folder, "-O0 -fno-toplevel-reorder")
    offsets = calls_of_probe(module)
    subprocess.run([TOOLS + "strip", "--discard-all", module.path], check=True)
    names = [stack[0]["function"] for stack in stacks_of(command, map(Module(module.path).frame, offsets))]
    assert sorted(names) == ["", "", "scene::Viewer::attach(int)"]


def test_compressed_sections(command):
    module = build(command.folder, "-g -O2")
    subprocess.run([TOOLS + "objcopy", "--compress-debug-sections", module.path], check=True)
    assert b"ZLIB" in module.path.read_bytes()
    assert_named(command, map(Module(module.path).frame, calls_of_probe(module)))


def test_a_linked_debug_file(command):
    module = build(command.folder, "-g -O2")
    offsets, debug_file = calls_of_probe(module), command.folder / "elsewhere/app.debug"
    split_debug_file(module.path, debug_file, TOOLS + "objcopy")
    frames = list(map(Module(module.path).frame, offsets))
    assert_named(command, frames, "--debug-dir", "elsewhere")
    (command.folder / "app.debug").write_bytes(debug_file.read_bytes() + b"of another build")
    assert "keep the app.debug of this build" in advice_in(command.review(report(violation(*frames))))[0]


def test_places_of_a_module(command, monkeypatch):
    home = command.folder / "prefix/drive_c/My Game"
    home.mkdir(parents=True)
    module = build(home, "-g -O2")
    frames = [module.frame(offset, "C:\\my game\\App.EXE") for offset in calls_of_probe(module)]
    monkeypatch.setenv("WINEPREFIX", str(command.folder / "prefix"))
    assert "is gone" in advice_in(command.review(report(violation(*frames))))[0]
    assert_named(command, frames, "--debug-dir", home)

    command.save(home / "saved.json", report(violation(*frames)))
    assert f"{SOURCE.name}:{LINES['upload']}" in command.review(command.folder / "prefix").stderr

    (command.folder / "prefix/dosdevices").mkdir()
    (command.folder / "prefix/dosdevices/c:").symlink_to("../drive_c")
    assert_named(command, frames)
    assert "rebuilt" in advice_in(command.review(report(violation({**frames[0], "build_id": "00" * 12}))))[0]


@pytest.mark.parametrize("compiler, flags", [(GCC, "-gdwarf-4 -O2 -ffunction-sections"), ("clang++", CLANG_5 + "-O2")])
def test_damaged_modules_are_survived(command, compiler, flags):
    module = build(command.folder, flags, compiler)
    image, offsets, chance = module.path.read_bytes(), calls_of_probe(module), random.Random(1)
    places = [index for index in range(len(image)) if any(image[max(index - 8, 0):index + 1])]
    frames = []
    for number in range(400):
        damaged = bytearray(image[:chance.choice(places)] if number % 10 == 0 else image)
        for place in chance.sample(places, chance.choice([1, 4, 30])):
            damaged[place:place + 1] = [chance.choice([0, 0x7F, 0x80, 0xFF, chance.randrange(256)])]
        (command.folder / f"{number}.exe").write_bytes(damaged)
        frames += [raw_frame(windows_path(command.folder / f"{number}.exe"), offset) for offset in offsets]
    assert {bool(stack[0]["line"]) for stack in stacks_of(command, frames)} == {False, True}
