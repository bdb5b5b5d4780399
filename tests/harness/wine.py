"""Windows builds under Wine, in a private prefix."""
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from running import PATIENCE, ROOT, Result, execute, read_report, sharecheck
from xvfb import xvfb

# Debian's wine64 has no preloader to reserve its addresses, the likely cause of a rare silent exit at start-up.
WINE = ["setarch", "-R", "wine"]
PREFIX = ROOT / "build/wine"
DISPLAY_VARIABLE = "SHARECHECK_WINE_DISPLAY"
OVERRIDES = "mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
# tools/test names the builds that it has made.
TARGETS = [each for each in os.environ.get("SHARECHECK_WINDOWS", "win64").split()
           if (ROOT / f"build/stage/{each}/bin/sharecheck.exe").exists()]
TARGET_PARAMETERS = TARGETS or [pytest.param(None, marks=pytest.mark.skip(reason="tools/test makes the Windows build"))]


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


@contextmanager
def wine_session():
    """Starts Wine on an X server of its own, for this process and the workers that it starts."""
    with xvfb() as display:
        os.environ[DISPLAY_VARIABLE] = display
        quietly = {"env": {**os.environ, **wine_variables()}, "stdin": subprocess.DEVNULL,
                   "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        PREFIX.mkdir(exist_ok=True)
        try:
            subprocess.run(["wineserver", "--persistent"], **quietly)
            subprocess.run([*WINE, "wineboot"], check=True, timeout=5 * PATIENCE, **quietly)
            # Wine's desktop would otherwise start with each test, and hold on to that test's pipes.
            with subprocess.Popen([*WINE, "notepad"], **quietly) as keeper:
                try:
                    yield
                finally:
                    keeper.terminate()
        finally:
            subprocess.run(["wineserver", "--kill"], **quietly)
            subprocess.run(["wineserver", "--wait"], **quietly)


def wine_variables():
    return {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "DISPLAY": os.environ[DISPLAY_VARIABLE],
            "LC_ALL": "C.UTF-8", "WINEDLLOVERRIDES": OVERRIDES}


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
