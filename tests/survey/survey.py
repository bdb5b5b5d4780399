"""Runs large programs under sharecheck, and counts what it finds. tools/survey installs them and runs this."""
import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from judged import JUDGED
from programs import INPUTS, PROGRAMS, Program
from running import PATIENCE, ROOT, read_report
from xvfb import XServer

SEVERITIES = ["error", "warning", "note"]
SECONDS_ON_SCREEN = 15


def close_window(display: str, title: str, deadline: float, process: "subprocess.Popen[bytes]") -> None:
    """Waits for the window, lets it draw, and asks it to close as a window manager would."""
    # Not at the top, because --packages must work before this is installed.
    import Xlib.display
    import Xlib.error
    import Xlib.protocol.event
    import Xlib.X

    with closing(Xlib.display.Display(display)) as server:
        while process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.5)
            for window in server.screen().root.query_tree().children:
                with suppress(Xlib.error.BadWindow):
                    name = window.get_full_text_property(server.get_atom("_NET_WM_NAME")) or ""
                    if not name.startswith(title) or window.get_attributes().map_state != Xlib.X.IsViewable:
                        continue
                    time.sleep(SECONDS_ON_SCREEN)
                    window.send_event(Xlib.protocol.event.ClientMessage(
                        window=window, client_type=server.get_atom("WM_PROTOCOLS"),
                        data=(32, [server.get_atom("WM_DELETE_WINDOW"), 0, 0, 0, 0])))
                    server.sync()
                    return


def run(program: Program, sharecheck: Path, report: Path, log: Path) -> int | None:
    """Returns the exit status, or None if the program did not end."""
    with tempfile.TemporaryDirectory(prefix="survey-") as home, XServer("-screen", "0", "1280x800x24") as server:
        for target, source in program.files.items():
            Path(home, target).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(INPUTS / source, Path(home, target))
        # Nothing is inherited, so that no program finds the user's desktop, settings or GPU.
        variables = {"PATH": os.defpath, "LANG": "C.UTF-8", "HOME": home, "TMPDIR": home, "XDG_RUNTIME_DIR": home,
                     "DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:",
                     "NO_AT_BRIDGE": "1", "LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe",
                     **server, **program.variables}
        command = [str(sharecheck), "run", "--fail-on", "never", "--report", str(report), "--", *program.command]
        with log.open("wb") as output:
            process = subprocess.Popen(command, cwd=home, env=variables, stdin=subprocess.DEVNULL, stdout=output,
                                       stderr=output, start_new_session=True)
        deadline = time.monotonic() + PATIENCE
        try:
            if program.close:
                close_window(variables["DISPLAY"], program.close, deadline, process)
            return process.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            return None
        finally:
            stop(process)


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Ends what is left of the process's group. sharecheck first gets time to write its report."""
    process.terminate()
    with suppress(subprocess.TimeoutExpired):
        process.wait(10)
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def describe(report: dict[str, Any]) -> None:
    totals = ["contexts", "threads", "errors", "warnings", "notes"]
    print("  " + ", ".join(f"{name} {report['summary'][name]}" for name in totals))
    counts = Counter((SEVERITIES.index(each["severity"]), each["rule"]) for each in report["violations"])
    for (severity, rule), count in sorted(counts.items()):
        print(f"  {count:4} {SEVERITIES[severity]}[{rule}]")
    for each in report["unchecked"]:
        print(f"  not checked: {each['reason']}")


def faults(program: Program, report: dict[str, Any]) -> list[str]:
    found = [f"not judged: error[{each['rule']}]: {each['message']}" for each in report["violations"]
             if each["severity"] == "error" and not any(judged.covers(program.name, each) for judged in JUDGED)]
    if not report["summary"]["contexts"]:
        found.append("it made no context")
    if not report["complete"]:
        found.append("the check is incomplete")
    return found


def survey(program: Program, sharecheck: Path, folder: Path) -> bool:
    path, log = folder / f"{program.name}.json", folder / f"{program.name}.log"
    path.unlink(missing_ok=True)
    start = time.monotonic()
    status = run(program, sharecheck, path, log)
    print(f"{program.name}: {time.monotonic() - start:.0f} s")

    failures = []
    if status != 0:
        failures.append(f"it did not end in {PATIENCE} s" if status is None else f"it ended with status {status}")
    if program.prints not in log.read_text(errors="replace"):
        failures.append(f'it did not print "{program.prints}"')
    if path.exists():
        report = read_report(path)
        describe(report)
        failures += faults(program, report)
    else:
        failures.append("there is no report")
    for failure in failures:
        print(f"  FAILED: {failure}")
    sys.stdout.flush()
    return not failures


def main() -> int:
    names = [each.name for each in PROGRAMS]
    parser = argparse.ArgumentParser(prog="tools/survey")
    parser.add_argument("--sharecheck", metavar="PATH", default=str(ROOT / "build/stage/linux/bin/sharecheck"),
                        help="the command to survey with (default: the one that tools/build stages)")
    parser.add_argument("--keep", metavar="FOLDER", type=Path, default=ROOT / "build/survey",
                        help="where each program's report and output go (default: build/survey)")
    parser.add_argument("--packages", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("names", metavar="NAME", nargs="*", help=f"{', '.join(names)} (default: all)")
    options = parser.parse_intermixed_args()
    for name in options.names:
        if name not in names:
            parser.error(f"there is no program {name}; choose from {', '.join(names)}")
    sharecheck = shutil.which(options.sharecheck)
    if not sharecheck:
        parser.error(f"cannot run {options.sharecheck}; build it with tools/build, or give --sharecheck")
    chosen = [each for each in PROGRAMS if each.name in (options.names or names)]
    if options.packages:
        print("packages", *(each.packages for each in chosen))
        return 0

    options.keep.mkdir(parents=True, exist_ok=True)
    failed = [each.name for each in chosen if not survey(each, Path(sharecheck).absolute(), options.keep.resolve())]
    print(f"{len(chosen) - len(failed)} passed, {len(failed)} failed; the reports and logs are in {options.keep}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
