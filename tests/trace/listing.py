"""Lists a capture through our reader, and compares that with `apitrace dump`."""
import json
import os
import re
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
LIST_CALLS = ROOT / os.environ.get("SHARECHECK_BUILD", "build/linux") / "tests/trace/list_calls"
WGL_CAPTURES = ROOT / "tests/captures/wgl"
UPSTREAM_CAPTURES = Path(os.environ.get("SHARECHECK_UPSTREAM_CAPTURES", ROOT.parent / "shared/captures/upstream"))

Record = dict[str, Any]

DUMPED_CALL = re.compile(r"(\d+) @([0-9a-f]+) ([\w:]+)\((.*?)\)(?: = (.*?))?(?: //((?: fake| incomplete)+))?")
DUMPED_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
DUMPED_INTEGER = re.compile(r"-?\d+|0x[0-9a-f]+")


def list_calls(capture: Path | bytes, *options: str) -> tuple[list[Record], Record]:
    """Returns the calls in the order in which they finished, and the summary. Bytes go through a pipe."""
    piped = capture if isinstance(capture, bytes) else None
    output = subprocess.run([str(LIST_CALLS), *options, str(capture) if piped is None else "-"], input=piped,
                            stdout=subprocess.PIPE, check=True, timeout=300).stdout
    *calls, summary = map(json.loads, output.splitlines())
    return calls, summary


def _split(text: str) -> list[str]:
    """Splits at the commas outside braces."""
    parts, depth, start = [], 0, 0
    for mark in re.finditer(r"[{}]|, ", text):
        depth += {"{": 1, "}": -1}.get(mark[0], 0)
        if depth == 0 and mark[0] == ", ":
            parts.append(text[start:mark.start()])
            start = mark.end()
    return parts + [text[start:]] if text else []


def _compare_value(dumped: str, ours: Any, where: str) -> int:
    """Returns how many integers were compared. The dump gives enums and bitmasks only by name."""
    dumped = re.sub(r"^\w+ = ", "", dumped)
    if dumped.startswith(("&", "{")):
        items = [dumped[1:]] if dumped[0] == "&" else _split(dumped[1:-1])
        assert isinstance(ours, list) and len(ours) == len(items), f"{where}: {ours} is not {dumped}"
        return sum(_compare_value(item, value, where) for item, value in zip(items, ours))
    dumped = "0" if dumped == "NULL" else dumped
    if isinstance(ours, float) or not DUMPED_INTEGER.fullmatch(dumped):
        return 0
    assert ours == int(dumped, 0) % 2**64, f"{where}: {ours} is not {dumped}"
    return 1


def assert_agrees_with_dump(capture: Path) -> int:
    """Checks numbers, threads, names, flags, handles and other integers. Returns how many integers it compared."""
    dump = subprocess.run(["apitrace", "dump", "--verbose", "--thread-ids", "--multiline=no", "--color=never",
                           str(capture)], capture_output=True, check=True, timeout=300).stdout.decode("latin-1")
    lines = (DUMPED_STRING.sub('""', line) for line in dump.split("\n"))
    dumped = [match for match in map(DUMPED_CALL.fullmatch, lines) if match]
    calls, _ = list_calls(capture)
    assert dumped, f"{capture} holds no call"
    assert len(calls) == len(dumped), f"{capture}: {len(calls)} calls, but the dump has {len(dumped)}"

    compared = 0
    for call, match in zip(calls, dumped):
        number, thread, name, arguments, result, flags = match.groups("")
        where = f"{capture}, call {number}"
        ours = call["number"], call["thread"], call["name"], call["fake"], call["finished"]
        theirs = int(number), int(thread, 16), name, "fake" in flags, "incomplete" not in flags
        assert ours == theirs, f"{where}: {ours} is not {theirs}"
        parts = _split(arguments)
        assert [part.split(" = ")[0] for part in parts] == [key for key, _ in call["arguments"]], where
        compared += sum(_compare_value(part, value, where) for part, (_, value) in zip(parts, call["arguments"]))
        compared += _compare_value(result, call["result"], where)
    return compared
