"""sharecheck.exe finds source lines in DWARF by itself, and in a PDB through dbghelp."""
import json
import shutil
import subprocess

import pytest

from running import ROOT, sharecheck

PROGRAMS = ROOT / "tests/windows/programs"


def line_of(name, text):
    return max(number for number, line in enumerate((PROGRAMS / name).read_text().splitlines(), 1) if text in line)


STACK = [("call_after_release", "context.h", line_of("context.h", "glClearColor(0, 0, 0, 0)")),
         ("main", "linked.c", line_of("linked.c", "call_after_release()"))]


def stack_of(result):
    return [(each["function"], each["file"].replace("\\", "/").split("/")[-1], each["line"])
            for each in result.violations[0]["stack"]]


def machine_of(windows):
    return "x86_64-w64-mingw32" if windows.target == "win64" else "i686-w64-mingw32"


def build(folder, *compiler):
    subprocess.run([*compiler, f"-I{ROOT}", PROGRAMS / "linked.c", "-lopengl32", "-lgdi32", "-o", folder / "app.exe"],
                   check=True)
    return folder / "app.exe"


@pytest.mark.parametrize("flags", ["-g -O2", "-gdwarf-4 -O0"])
def test_dwarf(windows, tmp_path, flags):
    result = windows.inject(build(tmp_path, machine_of(windows) + "-gcc-posix", *flags.split()))
    assert stack_of(result) == STACK, result.stderr


@pytest.mark.skipif(not shutil.which("ld.lld"), reason="lld, which writes the PDB, is not installed")
def test_a_pdb(windows, tmp_path):
    libgcc = subprocess.check_output([machine_of(windows) + "-gcc-posix", "-print-file-name="], text=True).strip()
    program = build(tmp_path, "clang", f"--target={machine_of(windows)}", "-g", "-gcodeview", "-fuse-ld=lld",
                    f"-L{libgcc}", "-Wl,--pdb=")
    (tmp_path / "symbols").mkdir()
    (tmp_path / "app.pdb").rename(tmp_path / "symbols/app.pdb")
    assert "keep the app.pdb of this build beside it" in windows.inject(program).stderr
    result = windows.inject(program, options=["--debug-dir", "symbols"], cwd=tmp_path)
    assert stack_of(result) == STACK, result.stderr


def test_a_report_of_the_proxy_is_symbolised_on_linux(windows, tmp_path):
    raw = windows.proxy(build(tmp_path, machine_of(windows) + "-gcc-posix", "-g", "-O2"))
    (tmp_path / "raw.json").write_text(json.dumps(raw.report))
    assert stack_of(sharecheck("report", tmp_path / "raw.json")) == STACK
