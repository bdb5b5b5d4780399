"""Saved findings that have one cause are one entry, and still count one by one in the gate."""
import json
from xml.etree import ElementTree

import pytest

from saved_reports import frame, process, report, violation


def at(line, cause="", **fields):
    return violation(frame(f"step{line}()", line), cause=cause, site_fingerprint="0" * 16, **fields)


def links(command):
    return [each.get("same_cause_as") for each in command.written["violations"]]


def test_terminal_form(command):
    saved = report(at(1, "a", fix="bind it", source="EGL"), at(20, "a", call="glFlush", count=3), at(300, "a"))
    assert command.review(saved).stderr == """\
error[context-current-elsewhere]: eglMakeCurrent: context #1 is current on thread 2
    at step1()   viewer.cpp:1   thread 1 (main)
  same cause: 2 more calls
    glFlush          step20()    viewer.cpp:20    3 times
    eglMakeCurrent   step300()   viewer.cpp:300
  driver: rejected the call
  fix: bind it
  source: EGL (sharecheck explain context-current-elsewhere)

sharecheck: 1 error (3 calls), 0 warnings, 0 notes; saw 1 process, 2 threads, 2 contexts, 1 share group
"""
    assert (links(command), command.written["summary"]["errors"]) == ([None, 0, 0], 3)


@pytest.mark.parametrize("other", [at(2, "b"), at(2, "a", severity="warning"), at(2, "a", rule="context-invalid"),
                                   at(2, "a", process=1)], ids=["cause", "severity", "rule", "process"])
def test_other_causes_stay_apart(command, other):
    result = command.review(report(at(1, "a"), other, at(3), at(4), processes=[process(), process()]))
    assert (links(command), result.stderr.count("]: ")) == ([None] * 4, 4) and "calls)" not in result.stderr


def test_calls_of_a_capture_are_not_one_site(command):
    saved = report(*(violation(stack=[], call_no=call, cause=cause) for call, cause in [(1, ""), (2, "a"), (3, "a")]),
                   processes=[process(capture="a.trace")])
    assert "    eglMakeCurrent   call 3\n" in command.review(saved).stderr
    assert links(command) == [None, None, 1]


def test_a_merged_site_connects_the_causes_of_its_processes(command):
    # In the second process "a" is another mistake than in the first.
    command.review(report(at(1, "a"), at(2, "a")), report(at(3, "b"), at(1, "b"), at(4, "a")))
    assert links(command) == [None, 0, 0, None] and command.written["violations"][0]["also_in"] == [1]
    command.review(report(at(9)), command.written, report(at(5, "c"), at(4, "c")))
    assert links(command) == [None, None, 1, 1, None, 4]


@pytest.mark.parametrize("excuse", [{"suppressed": "ours"}, {"in_baseline": True}])
def test_an_accepted_finding_hides_no_new_one(command, excuse):
    result = command.review(report(at(1, "a", **excuse), at(2, "a"), at(3, "a"), at(4, "a", **excuse)))
    assert (result.returncode, links(command)) == (1, [None, None, 1, None])
    assert "    at step2()" in result.stderr and "step1()" not in result.stderr and "step4()" not in result.stderr


def test_a_call_that_the_baseline_has_no_room_for_is_listed(command):
    old = report(violation(frame(line=10)))
    now = report(at(1, "a"), violation(frame(line=10), cause="a"), violation(frame(line=99), cause="a"))
    errors = command.review(now, "--baseline", old).stderr
    assert errors.count("error[") == 1 and "viewer.cpp:99" in errors and "(1 in the baseline, 1 new)" in errors


@pytest.mark.parametrize("link", [0, 1, 7, 2**40, -1, "0"])
def test_a_saved_link_is_not_trusted(command, link):
    result = command.review(report(at(1, same_cause_as=link), at(2, same_cause_as=link)), "--html", "page.html")
    assert (result.returncode, result.stderr.count("error["), links(command)) == (1, 2, [None, None])


def test_only_annotations_are_grouped_among_the_ci_formats(command):
    result = command.review(report(at(1, "a"), at(2, "a")), "--github", "--sarif", "out.sarif", "--junit", "out.xml")
    [annotation] = result.stdout.strip().splitlines()
    assert "line=1," in annotation and "viewer.cpp:2" in annotation
    assert ElementTree.parse(command.folder / "out.xml").getroot().get("failures") == "2"
    results = json.loads((command.folder / "out.sarif").read_text())["runs"][0]["results"]
    assert [each.get("properties") for each in results] == [None, {"sameCauseAs": 0}]
    assert [each["partialFingerprints"] for each in results] == [
        {"sharecheck/v1": each["fingerprint"], "sharecheckSite/v1": each["site_fingerprint"]}
        for each in command.written["violations"]]


def test_a_long_chain_of_processes_is_one_entry(command):
    chain = [at(number + step, "a", process=number - 1) for number in range(1, 501) for step in (1, 0)]
    errors = command("report", command.save("in.json", report(*chain, processes=[process()] * 500))).stderr
    assert errors.count("error[") == 1 and "    and 490 more\n" in errors and "1 error (501 calls)" in errors
