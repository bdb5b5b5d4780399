"""Windows builds under Wine, in a private prefix."""
import os
import shutil
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import pytest

from running import PATIENCE, ROOT, Result, execute, read_report, sharecheck
from xvfb import XServer, answers

# Debian's wine64 has no preloader to reserve its addresses, the likely cause of a rare silent exit at start-up.
WINE = ["setarch", "-R", "wine"]
PREFIX = ROOT / "build/wine"
DISPLAY_VARIABLE = "SHARECHECK_WINE_DISPLAY_FILE"
OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe="


def why_skipped(target):
    """Why that build cannot be tested, or None. tools/test gives the cause when it could not get a part."""
    if cause := os.environ.get(f"SHARECHECK_SKIP_{target.upper()}"):
        return f"no {target} tests: {cause}"
    if target not in WANTED or not (ROOT / f"build/stage/{target}/bin/sharecheck.exe").exists():
        return f"no {target} tests: tools/test makes that build"
    return None if shutil.which("wine") else f"no {target} tests: Wine is not installed"


WANTED = os.environ.get("SHARECHECK_WINDOWS", "win64").split()
TARGETS = [each for each in WANTED if not why_skipped(each)]
TARGET_PARAMETERS = [each if each in TARGETS else pytest.param(each, marks=pytest.mark.skip(reason=why_skipped(each)))
                     for each in WANTED or ["win64"]]
needs_snappy = pytest.mark.skipif(bool(TARGETS) and not (ROOT / "subprojects/snappy/meson.build").exists(),
                                  reason="snappy's source package is unavailable, so the Windows build lacks it")


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


@contextmanager
def started_wine(display):
    quietly = {"env": {**os.environ, **variables_for(display)}, "stdin": subprocess.DEVNULL,
               "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    PREFIX.mkdir(exist_ok=True)
    try:
        subprocess.run(["wineserver", "--persistent"], **quietly)
        subprocess.run([*WINE, "wineboot"], check=True, timeout=5 * PATIENCE, **quietly)
        # Wine's desktop would otherwise start with each test, and hold on to that test's pipes.
        with subprocess.Popen([*WINE, "notepad"], **quietly) as keeper:
            try:
                # It makes a window and ends, so the desktop is there before the first test can start it.
                subprocess.run([*WINE, "rundll32"], timeout=PATIENCE, **quietly)
                yield
            finally:
                keeper.terminate()
    finally:
        subprocess.run(["wineserver", "--kill"], **quietly)
        subprocess.run(["wineserver", "--wait"], **quietly)


@contextmanager
def wine_session():
    """Starts Wine on an X server of its own, for this process and the workers that it starts.

    Wine's desktop dies with the server, so a thread then starts both again. A file names the display while it is ready.
    """
    def start():
        server = running.enter_context(XServer())
        running.enter_context(started_wine(server.display))
        ready.write_text(server.display)
        running.callback(ready.unlink)
        return server

    def watch(server):
        while not over.wait(0.1):
            if server.process.poll() is not None:
                running.close()
                server = start()

    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        ready, over = Path(folder) / "display", threading.Event()
        os.environ[DISPLAY_VARIABLE] = str(ready)
        watcher = threading.Thread(target=watch, args=[start()])
        watcher.start()
        try:
            yield
        finally:
            over.set()
            watcher.join()


def variables_for(display):
    return {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "DISPLAY": display, "LC_ALL": "C.UTF-8",
            "WINEDLLOVERRIDES": OVERRIDES}


def wine_variables():
    """Waits while the session is starting again."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with suppress(FileNotFoundError):
            if (display := Path(os.environ[DISPLAY_VARIABLE]).read_text()) and answers(display):
                return variables_for(display)
        time.sleep(0.1)
    raise TimeoutError("Wine's X server died, and did not start again")


def wine(program, *arguments, env=None, **keywords):
    return execute([*WINE, program, *arguments], env={**wine_variables(), **(env or {})}, **keywords)


@dataclass
class Windows:
    """One of the Windows builds."""
    target: str
    # Wine prefers its own opengl32.dll to one beside the program unless it is told otherwise.
    prefer_proxy = {"WINEDLLOVERRIDES": OVERRIDES + ";opengl32=n,b"}

    @property
    def build(self):
        return ROOT / "build" / self.target

    @property
    def stage(self):
        return ROOT / "build/stage" / self.target

    def sharecheck(self, subcommand, *arguments, command=None, env=None, **keywords):
        return sharecheck(subcommand, *arguments, command=command or self.stage / "bin/sharecheck.exe", wrapper=WINE,
                          spell_path=windows_path, env={**wine_variables(), **(env or {})}, **keywords)

    def inject(self, program, *arguments, options=(), **keywords):
        return self.sharecheck("run", *options, "--", windows_path(program), *arguments, **keywords)

    def proxy(self, program, *arguments, beside=(), env=None):
        """Runs a copy of the program, with our opengl32.dll and the given files beside it."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for file in (program, self.stage / "proxy/opengl32.dll", *beside):
                shutil.copy(file, folder)
            path = folder / "report.json"
            done = wine(folder / program.name, *arguments,
                        env={**self.prefer_proxy, "SHARECHECK_REPORT": windows_path(path), **(env or {})})
            return Result(done.returncode, done.stdout, done.stderr, read_report(path) if path.exists() else None)
