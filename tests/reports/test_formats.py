"""The terminal, SARIF, JUnit, GitHub annotations and the text timeline."""
import json
import re
from xml.etree import ElementTree

from saved_reports import crowded_report, frame, process, report, violation

AWKWARD = '</failure>]]>&"%0A\n::error::x\x1b[2J\x00\u202e\uffff[a](b)é'
RELATED = {"what": "made current here", "call": "eglMakeCurrent", "thread": {"id": 2, "name": "loader"},
           "stack": [frame("Hud::load()", 37, "/ci/app/src/h üd,1.cpp")]}


def test_terminal_form(command):
    result = command.review(report(violation(frame(), frame("", 0, "", "libx.so", offset=255), related=[RELATED],
                                             count=3, fix="release it", source="EGL 1.5")))
    assert result.stderr == """\
error[context-current-elsewhere]: eglMakeCurrent: context #1 is current on thread 2
    at Viewer::attach()   viewer.cpp:141   thread 1 (main)
    by ??                 libx.so+0xff
  made current here (eglMakeCurrent)
    at Hud::load()        h üd,1.cpp:37    thread 2 (loader)
  seen: 3 times
  driver: rejected the call
  fix: release it
  source: EGL 1.5 (sharecheck explain context-current-elsewhere)

sharecheck: 1 error, 0 warnings, 0 notes; saw 1 process, 2 threads, 2 contexts, 1 share group
"""


def sarif_run(command, saved, *options):
    log = json.loads(command.review(saved, "--sarif", "/dev/stdout", *options).stdout)
    assert log["version"] == "2.1.0"
    return log["runs"][0]


def test_sarif_points_into_the_repository(command):
    saved = report(violation(frame("helper()", 5, "/usr/include/gl.hpp"), frame(), related=[RELATED]),
                   violation(rule="dc-leak", severity="note", stack=[], call_no=4, process=1),
                   processes=[process(), process(capture="bug.trace")])
    run = sarif_run(command, saved, "--source-root", "/ci/app")
    first, second = run["results"]
    assert first["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "src/viewer.cpp", "uriBaseId": "SRCROOT"}, "region": {"startLine": 141}}
    assert first["relatedLocations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "src/h%20%C3%BCd%2C1.cpp"
    assert run["originalUriBaseIds"]["SRCROOT"]["uri"] == "file:///ci/app/"
    assert run["tool"]["driver"]["rules"][second["ruleIndex"]]["id"] == "dc-leak"
    assert (second["level"], second["suppressions"]) == ("note", [])
    assert second["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "bug.trace"


def test_the_source_root_is_the_git_top_level(command):
    top = command.folder
    for name in ".git", "src", "build":
        (top / name).mkdir()
    command.save("src/viewer.cpp", "")
    command.folder = top / "build"
    files = [f"{top}/build/../gone.cpp", "C:\\agent\\src\\viewer.cpp", f"{top}2/x.cpp"]
    run = sarif_run(command, report(*(violation(frame(file=file)) for file in files)))
    assert [each["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for each in run["results"]] == [
        "gone.cpp", "src/viewer.cpp", f"file://{top}2/x.cpp"]


def junit_suite(command, saved):
    return ElementTree.fromstring(command.review(saved, "--junit", "/dev/stdout").stdout)[0]


def test_junit_fails_what_the_gate_fails(command):
    suite = junit_suite(command, report(violation(), violation(severity="warning"), violation(in_baseline=True),
                                        complete=False))
    assert [case[0].tag for case in suite] == ["error", "failure", "system-out", "skipped"]
    assert [suite.get(key) for key in ("tests", "errors", "failures", "skipped")] == ["4", "1", "1", "1"]
    assert len({case.get("name") for case in suite}) == 4
    assert [case[0].tag for case in junit_suite(command, report())] == ["system-out"]


def test_github_annotates_new_findings(command):
    saved = report(violation(), violation(*RELATED["stack"], severity="note"), violation(suppressed="ours"))
    lines = command.review(saved, "--github", "--source-root", "/ci/app").stdout.strip().splitlines()
    assert [line.split("::")[1] for line in lines] == [
        "error file=src/viewer.cpp,line=141,title=context-current-elsewhere",
        "notice file=src/h üd%2C1.cpp,line=37,title=context-current-elsewhere"]


def test_timeline_places_findings_and_says_where_it_is_cut(command):
    lines = [" ".join(line.split()) for line in command.review(crowded_report(1), "--timeline").stdout.splitlines()]
    assert lines[7] == "7 thread 1 bind context #1, surface 2"
    assert lines[13].startswith("! thread 1 error[context-current-elsewhere]")
    assert "after event 6: made current here" in lines[13]
    assert lines[1026] == "... history is cut: 4976 events not kept"


def test_the_programs_strings_stay_text(command):
    thread = {"id": 1, "name": AWKWARD}
    saved = report(violation(frame(AWKWARD, 1, AWKWARD), message=AWKWARD, thread=thread,
                             objects=[{"kind": "texture", "name": 2**64 - 1, "label": AWKWARD + "!"}]),
                   processes=[process(AWKWARD, thread_names=[thread]), process()], unchecked=[{"reason": AWKWARD}])
    result = command.review(saved, "--github", "--timeline")
    assert command.written["violations"][0]["objects"] == saved["violations"][0]["objects"]
    assert not re.search("[\x00\x1b\u202e]", result.stdout + result.stderr)
    assert len(re.findall(r"^\s*::", result.stdout + result.stderr, re.MULTILINE)) == 1
    assert "%250A" in result.stdout
    assert '</failure>]]>&"%0A\\x0a' in junit_suite(command, saved)[1][0].text
    assert "\\[a\\](b)" in sarif_run(command, saved)["results"][0]["message"]["text"]
