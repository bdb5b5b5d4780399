"""Symbolising the raw stacks of a real program, built in several ways."""
import os
import shutil
import socket
import subprocess

import pytest

from raw_stacks import LINES, SOURCE, assert_symbolised, raw_report
from saved_reports import frame, report, violation


@pytest.mark.parametrize("compiler, flags", [("g++", "-O0"), ("g++", "-O2 -no-pie -gdwarf-4"), ("clang++", "-O2"),
                                             ("g++", "-O2 -gsplit-dwarf")])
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


def script(function, language="python"):
    return frame(function, 3, "/ci/app/tool.py", "", language=language)


def native(function, module="app"):
    return frame(function, 0, "", module)


@pytest.mark.parametrize("kept, dropped, kept_after", [
    ([native("ffi_call"), script("main"), native("Py_RunMain"), script("_start"), native("main")],
     [native("__libc_start_main", "libc.so.6"), native("_start")], []),
    ([native("JavaMain")], [native("start_thread", "libc.so.6")], [script("draw", "java"), script("main", "java")]),
    ([native("app::main")],
     [native("core::ops::function::FnOnce::call_once"), native("std::sys::backtrace::__rust_begin_short_backtrace"),
      native("std::rt::lang_start::{{closure}}"), native("std::panicking::try"), native("main")], []),
    ([native("WinMain", "app.exe")], [native("main", "app.exe"), native("", "kernel32.dll")], []),
    ([native("", "app.exe")], [native("__tmainCRTStartup", "app.exe"), native("mainCRTStartup", "app.exe")], []),
    ([native("load", "app.exe")],
     [native("pthread_create_wrapper", "app.exe"), native("", "msvcrt.dll"), native("", "KERNEL32.DLL")], []),
])
def test_only_native_start_up_frames_are_dropped(command, kept, dropped, kept_after):
    command.review(report(violation(*kept, *dropped, *kept_after)))
    assert [(each["function"], each.get("language")) for each in command.written["violations"][0]["stack"]] == [
        (each["function"], each.get("language")) for each in kept + kept_after]
