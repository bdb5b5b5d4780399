"""Nothing that comes from the user is a command to the CI server that reads sharecheck's stdout and stderr."""
import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from running import LAYER, execute, read_report
from saved_reports import frame, process, report, violation

TEXTS = ["##[error]x", "###[add-mask]x", "##vso[task.complete]x", "##teamcity[buildProblem description='x']",
         "::error::x", " \u00a0\u3000::stop-commands::x", "a\n::error::x", "a\r::error::x"]
PROGRAM = [sys.executable, Path(__file__).with_name("labelling_program.py")]
SURFACELESS = {"EGL_PLATFORM": "surfaceless"}


def commands_in(log):
    """The names of the commands, as GitHub's runner reads them: "::name ...::" after any white space at the start of a
    line, or else "##[name ...]" anywhere. Azure and TeamCity have a word of their own before the bracket."""
    names = []
    for line in re.split("\r\n|\r|\n", log):
        if found := re.match("::(.*?)::", line.lstrip()) or re.search(r"##(?:vso|teamcity)?\[(.*?)\]", line):
            names.append(found[1].split(" ")[0])
    return names


def assert_only_text(result, annotations=0):
    log = result.stdout + "\n" + result.stderr
    assert commands_in(log) == ["error"] * annotations, log
    # An annotation's line is plain text to the other servers.
    assert not commands_in(re.sub("^::error ", "", log, flags=re.MULTILINE)), log


def everywhere(text):
    thread = {"id": 1, "name": text}
    stack = [frame(text, 1, text, text, source_line=text), frame(text, 0, "", text)]
    related = [{"what": text, "call": "", "thread": thread, "stack": stack}]
    findings = [violation(frame(text, line, text), *stack, message=text, call=text, thread=thread, related=related,
                          fix=text, source=text, cause="one", objects=[{"kind": text, "name": 1, "label": text + "!"}])
                for line in (2, 3)]
    return report(*findings, processes=[process(text, thread_names=[thread]), process(capture=text)],
                  unchecked=[{"reason": text, "rules": [text]}], unused_suppressions=[text])


@pytest.mark.parametrize("text", TEXTS)
def test_a_saved_report(command, text):
    assert commands_in(text)
    saved = command.save(text + ".json", everywhere(text) | {"program_status": 3})
    assert_only_text(command.review("--timeline", "--verbose", "--gen-suppressions", saved))
    assert_only_text(command.review("--github", saved), annotations=2)
    assert command.written["violations"][0]["message"] == text


@pytest.mark.parametrize("text", TEXTS)
def test_reports_on_a_stream(command, text):
    saved = command.save("in.json", everywhere(text))
    results = {kind: command("report", saved, "--" + kind, "/dev/stdout")
               for kind in ("report", "sarif", "junit", "html")}
    for result in results.values():
        assert_only_text(result)
    assert json.loads(results["report"].stdout)["violations"][0]["message"] == text
    [result, _] = json.loads(results["sarif"].stdout)["runs"][0]["results"]
    assert result["stacks"][0]["frames"][0]["location"]["logicalLocations"][0]["fullyQualifiedName"] == text
    assert ElementTree.fromstring(results["junit"].stdout).get("failures") == "2"


@pytest.mark.parametrize("text", TEXTS)
def test_arguments_and_configuration(command, text):
    quoted = json.dumps(text)
    saved = command.save("in.json", report())
    unused = command.save("unused.toml", f'[[suppress]]\ncall = "a"\nreason = {quoted}\n')
    faulty = command.save("faulty.toml", f"{quoted} = 1\n")
    for arguments in (["run", "--verbose", "--", text, text], ["replay", text], ["explain", text], [text],
                      ["report", saved, "--config", unused], ["report", saved, "--config", faulty],
                      ["report", command.save("bad.json", report(violation(severity=text)))]):
        result = command(*arguments)
        assert_only_text(result)
        assert text[-3:] in result.stderr


def test_a_generated_suppression_still_covers_its_finding(command):
    saved = report(violation(frame("##[error]f", file="##vso[a.b].cpp")))
    result = command.review(saved, "--gen-suppressions")
    assert_only_text(result)
    command.save("sharecheck.toml", result.stdout)
    assert command.review(saved).returncode == 0


def test_only_the_first_character_of_a_command_is_spelt_out(command):
    harmless = "a##b[0] #[c] ## [d] ::e::f ##"
    result = command.review(report(violation(message=harmless + " ##[error]g"), unchecked=[{"reason": harmless}]))
    assert harmless + " \\u0023#[error]g\n" in result.stderr and f"not checked: {harmless}\n" in result.stderr


@pytest.mark.parametrize("preloaded", [False, True], ids=["run", "preloaded"])
def test_a_live_programs_label_and_thread_name(command, preloaded):
    label = "##[error]x ##teamcity[y]\n::error::z"
    path = command.folder / "out.json"
    if preloaded:
        result = execute([*PROGRAM, label], {**SURFACELESS, "LD_PRELOAD": LAYER, "SHARECHECK_REPORT": path})
    else:
        result = execute([command.path, "run", "--timeline", "--report", path, "--", *PROGRAM, label], SURFACELESS)
    assert_only_text(result)
    assert '"\\u0023#[error]x \\u0023#teamcity[y]\\x0a::error::z"' in result.stderr
    assert read_report(path)["violations"][0]["objects"][0]["label"] == label


def test_the_preloaded_layers_own_messages_and_report():
    result = execute([*PROGRAM, "##[error]x"], {**SURFACELESS, "LD_PRELOAD": LAYER, "SHARECHECK_REPORT": "/dev/stdout",
                                                "SHARECHECK_ENABLE": "##[error]a\n::error::b"})
    assert_only_text(result)
    assert "unknown rule" in result.stderr and '"\\u0023#[error]x"' in result.stdout
