"""A program whose paths are not UTF-8 matches its own baseline and suppressions, and keeps its bytes in a report."""
import json
import os
import re

import pytest

from crowds import program_with_findings
from running import BUILD, LAYER, execute, read_report
from saved_reports import frame, report, violation

STAND_IN = {"LD_LIBRARY_PATH": BUILD / "tests/fake_driver"}
# Latin-1; one whose stray byte starts U+FFFD too; Shift JIS, whose second byte is a backslash; a cut-off character.
NAMES = [b"caf\xe9", b"na\xefve", b"\x95\x5c\x8e\xa6", b"\xe2\x82"]


def build(command, name, flags=("-g",)):
    folder = command.folder / os.fsdecode(b"d\xe9p\xf4t")
    folder.mkdir(exist_ok=True)
    return program_with_findings(folder / os.fsdecode(name), range(1), flags=flags)


def check(command, program, *options):
    return execute([command.path, "run", *options, "--", program], STAND_IN, cwd=command.folder)


def without_bytes(saved):
    """As release 0.1.0 saved it."""
    return json.loads(saved, object_hook=lambda fields: {key: value for key, value in fields.items()
                                                         if not key.endswith("_bytes") and key != "site_fingerprint"})


@pytest.mark.parametrize("flags", [("-g",), ()])
@pytest.mark.parametrize("name", NAMES)
def test_baselines_and_generated_suppressions_match(command, name, flags):
    program, other = build(command, name, flags), build(command, b"x" + name + b"x", flags)
    live = check(command, program, "--report", "saved.json", "--gen-suppressions")
    assert live.returncode == 1
    command.save("earlier.json", without_bytes((command.folder / "saved.json").read_text()))
    command.save("live.toml", re.search(r"(?s)\[\[suppress.*?reason = .*?\n", live.stderr)[0])
    for each in ("saved", "earlier"):
        command.save(f"{each}.toml", command("report", "--gen-suppressions", f"{each}.json").stdout)
    for options in (["--baseline", "saved.json"], ["--baseline", "earlier.json"], ["--config", "live.toml"],
                    ["--config", "saved.toml"], ["--config", "earlier.toml"]):
        assert check(command, program, *options).returncode == 0, options
        assert [command("report", *options, each).returncode for each in ("saved.json", "earlier.json")] == [0, 0]
        assert check(command, other, *options).returncode == 1, options


def test_a_report_that_is_read_again_keeps_its_bytes_and_fingerprints(command):
    program = build(command, NAMES[0])
    check(command, program, "--report", "saved.json")
    [saved] = read_report(command.folder / "saved.json")["violations"]
    assert bytes.fromhex(saved["stack"][0]["file_bytes"]) == os.fsencode(program) + b".c"
    assert saved["stack"][0]["file"].endswith("caf\ufffd.c") and "function_bytes" not in saved["stack"][0]
    command.review("saved.json")
    assert command.written["violations"] == [saved]


def test_the_report_of_a_preloaded_layer_gets_its_lines(command):
    execute([build(command, NAMES[0])], {**STAND_IN, "LD_PRELOAD": LAYER, "SHARECHECK_REPORT": "raw.json"},
            cwd=command.folder)
    command.review("raw.json")
    assert command.written["violations"][0]["stack"][0]["source_line"] == "static void pass0(void) MISTAKE"


def test_an_edited_path_wins_over_its_bytes(command):
    command.review(report(violation(frame(file="moved.c", file_bytes=b"caf\xe9.c".hex()))))
    assert command.written["violations"][0]["stack"] == [frame(file="moved.c")]


@pytest.mark.parametrize("digits", ["e", "zz", "-1"])
def test_bytes_that_are_not_hex_are_refused(command, digits):
    done = command.review(report(violation(frame(file_bytes=digits))))
    assert (done.returncode, "file_bytes must be pairs of hex digits" in done.stderr) == (2, True)
