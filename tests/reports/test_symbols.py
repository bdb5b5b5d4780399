"""Symbolising the raw stacks of a real program, built in several ways."""
import os
import re
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from saved_reports import frame, report, violation

SOURCE = Path(__file__).with_name("stack_printer.cpp")
LINES = {match[1]: number for number, line in enumerate(SOURCE.read_text().splitlines(), 1)
         if (match := re.search(r"// in (\w+)", line))}


def raw_report(program, *flags, compiler="g++", source=SOURCE):
    subprocess.run([compiler, *flags, "-pthread", source.name, "-o", program], cwd=source.parent, check=True)
    lines = subprocess.check_output([program], text=True).splitlines()
    stacks = [re.findall(r"([^\t]+)\t(\d+)\t", line) for line in lines]
    return report(*(violation(*(frame("", 0, "", Path(path).name, module_path=path, offset=int(offset))
                                for path, offset in stack)) for stack in stacks))


def assert_symbolised(command, saved):
    command.review(saved)
    first, second = (each["stack"] for each in command.written["violations"])
    assert [(each["file"], each["line"]) for each in first + second] == [
        (str(SOURCE), LINES[name]) for name in ("upload", "attach", "main", "lambda")]
    assert re.fullmatch(r"scene::upload(\(\))?", first[0]["function"])
    assert [each["function"] for each in first[1:]] == ["scene::Viewer::attach(int)", "main"]
    assert second[0]["function"].startswith("main::")


@pytest.mark.parametrize("compiler, flags", [("g++", "-O0"), ("g++", "-O2 -no-pie -gdwarf-4"), ("clang++", "-O2")])
def test_functions_files_and_inlined_calls(command, compiler, flags):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    assert_symbolised(command, raw_report(command.folder / "app", "-g", *flags.split(), compiler=compiler))


def test_a_separate_debug_file_is_used_and_no_server_is_asked(command, monkeypatch):
    saved = raw_report(command.folder / "app", "-g", "-O2")
    for words in ["--only-keep-debug", "app", "app.debug"], ["--strip-all", "--add-gnu-debuglink=app.debug", "app"]:
        subprocess.run(["objcopy", *words], cwd=command.folder, check=True)
    assert_symbolised(command, saved)

    os.remove(command.folder / "app.debug")
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        monkeypatch.setenv("DEBUGINFOD_URLS", f"http://127.0.0.1:{server.getsockname()[1]}")
        monkeypatch.setenv("DEBUGINFOD_TIMEOUT", "1")
        monkeypatch.setenv("DEBUGINFOD_CACHE_PATH", str(command.folder / "cache"))
        command.review(saved)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert {each["function"] for each in command.written["violations"][0]["stack"]} == {""}


def test_another_build_of_the_module_is_not_used(command):
    saved = raw_report(command.folder / "app", "-g", "-Wl,--build-id=0x00c0ffee")
    top = saved["violations"][0]["stack"][0]
    for build_id, line in ("00c0ffee", LINES["upload"]), ("00decade", 0):
        top["build_id"] = build_id
        command.review(saved)
        assert command.written["violations"][0]["stack"][0]["line"] == line


def test_fingerprints_survive_a_rebuild_elsewhere(command):
    command.review(raw_report(command.folder / "app", "-g", "-O0"))
    baseline = command.written
    moved = command.folder / command.save(SOURCE.name, "\n" * 40 + SOURCE.read_text())
    assert command.review(raw_report(command.folder / "app", "-g", "-O2", source=moved),
                          "--baseline", baseline).returncode == 0
    assert len({each["fingerprint"] for each in baseline["violations"] + command.written["violations"]}) == 2
    assert command.review(raw_report(command.folder / "app", "-O0"), "--baseline", baseline).returncode == 0
