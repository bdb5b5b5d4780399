"""SARIF against what GitHub's "SARIF support for code scanning" requires."""
import gzip
import json
import random
import re

import pytest

from saved_reports import frame, process, report, violation


def check_location(location):
    physical = location["physicalLocation"]
    assert physical["region"]["startLine"] >= 1
    assert re.fullmatch(r"(file://(/[A-Za-z]:)?)?[\w.~/%-]+", physical["artifactLocation"]["uri"], re.ASCII)


def accepted_run(command, saved, *options):
    """The file's one run, once it has passed all the requirements."""
    command("report", command.save("in.json", json.dumps(saved)), "--sarif", "out.sarif", *options)
    content = (command.folder / "out.sarif").read_bytes()
    assert len(gzip.compress(content, 6)) <= 10_000_000
    log = json.loads(content)
    [run] = log["runs"]
    assert log["$schema"] and log["version"] == "2.1.0" and run["tool"]["driver"]["name"]
    rules = run["tool"]["driver"]["rules"]
    for rule in rules:
        assert rule["id"] and rule["help"]["text"]
        assert all(0 < len(rule[key]["text"]) <= 1024 for key in ("shortDescription", "fullDescription"))
    assert len(run["results"]) <= 25_000
    for result in run["results"]:
        assert result["message"]["text"] and result["partialFingerprints"]
        assert rules[result["ruleIndex"]]["id"] == result["ruleId"]
        assert len(result["locations"]) == 1 and len(result["relatedLocations"]) <= 100
        for location in result["locations"] + result["relatedLocations"]:
            check_location(location)
        links = re.findall(r"(?<!\\)\]\((\d+)\)", result["message"]["text"])
        assert list(map(int, links)) == [location["id"] for location in result["relatedLocations"]]
        for stack in result.get("stacks", []):
            for each in stack["frames"]:
                if "physicalLocation" in each.get("location", {}):
                    check_location(each["location"])
    return run


def notes(run):
    return "\n".join(each["message"]["text"] for each in run["invocations"][0]["toolExecutionNotifications"])


def physical(result):
    return result["locations"][0]["physicalLocation"]


def test_accepted_findings_are_counted_and_are_no_results(command):
    saved = report(violation(frame("a()", 1), suppressed="ours"), violation(frame("b()", 2), in_baseline=True),
                   violation(frame("c()", 3), in_baseline=True), violation(frame("d()", 4), cause="one"),
                   violation(frame("e()", 5), cause="one"))
    run = accepted_run(command, saved)
    assert [(physical(each)["region"], each["baselineState"], each.get("properties")) for each in run["results"]] == [
        ({"startLine": 4}, "new", None), ({"startLine": 5}, "new", {"sameCauseAs": 0})]
    assert run["properties"] == {"suppressed": 1, "inBaseline": 2, "leftOut": 0}
    assert "1 suppressed, 2 in the baseline" in notes(run)


def test_a_baseline_and_a_suppression_each_close_an_alert(command):
    saved = report(violation())
    run = accepted_run(command, saved)
    assert (len(run["results"]), notes(run)) == (1, "")
    command.save("mine.toml", '[[suppress]]\ncall = "egl*"\nreason = "ours"\n')
    for options in ["--baseline", command.save("old.json", saved)], ["--config", "mine.toml"]:
        assert accepted_run(command, saved, *options)["results"] == []


def test_findings_without_a_line_have_a_place_and_stay_apart(command):
    stacks = [[frame("f()", 0)], [frame("g()", 0)], [frame("h()", 0, "")], [frame("", 0, "", "")], []]
    related = [{"what": "", "call": "", "stack": stack} for stack in stacks]
    findings = [violation(stack=stack, message="", call="") for stack in stacks]
    findings += [violation(stack=[], call_no=number, process=1) for number in (4, 5)]
    saved = report(*findings, violation(related=related), processes=[process(""), process(capture="a:b.trace")])
    run = accepted_run(command, saved, "--source-root", "/ci/app")
    *unplaced, placed = run["results"]
    assert [physical(each)["artifactLocation"]["uri"] for each in unplaced] == [
        "src/viewer.cpp", "src/viewer.cpp", "app", "unknown", "unknown", "a%3Ab.trace", "a%3Ab.trace"]
    assert all(physical(each)["properties"] == {"lineUnknown": True} for each in unplaced)
    assert len({each["partialFingerprints"]["primaryLocationLineHash"] for each in unplaced}) == len(unplaced)
    assert "properties" not in physical(placed) and "primaryLocationLineHash" not in placed["partialFingerprints"]


def test_every_rule_is_described_even_an_unknown_one(command):
    rules = [rule["id"] for rule in json.loads(command("rules", "--json").stdout)] + ["later-rule", "long" * 300]
    saved = report(*(violation(rule=rule) for rule in rules), tool={"name": "sharecheck", "version": "99.0.0"})
    assert [rule["id"] for rule in accepted_run(command, saved)["tool"]["driver"]["rules"]] == rules


def test_a_link_in_the_repository_is_resolved(command):
    (command.folder / "src").mkdir()
    command.save("src/view.hpp", "")
    (command.folder / "include").symlink_to("src")
    (command.folder / "out.hpp").symlink_to(command.path)
    files = [f"{command.folder}/include/view.hpp", "/other/checkout/include/view.hpp", f"{command.folder}/out.hpp"]
    saved = report(*(violation(frame(line=line, file=file)) for line, file in enumerate(files, 1)))
    run = accepted_run(command, saved, "--source-root", ".")
    assert [physical(each)["artifactLocation"]["uri"] for each in run["results"]] == [*["src/view.hpp"] * 2, "out.hpp"]


def test_related_calls_are_bounded(command):
    related = [{"what": "here", "call": "glFlush", "stack": [frame()]}] * 1001
    [result] = accepted_run(command, report(violation(related=related)))["results"]
    assert len(result["relatedLocations"]) == 100


def test_of_too_many_results_the_most_severe_stay(command):
    severities = ["note"] * 25_000 + ["warning", "error"]
    run = accepted_run(command, report(*(violation(frame(line=line), severity=severity)
                                         for line, severity in enumerate(severities, 1))))
    assert [each["level"] for each in run["results"]] == severities[2:]
    assert run["properties"]["leftOut"] == 2 and "2 findings, the least severe" in notes(run)


@pytest.mark.parametrize("bulk, results, has_stacks", [
    ("repeats", 4, True), ("stack", 4, False), ("message", 2, False)])
def test_a_file_fits_an_upload(command, bulk, results, has_stacks):
    def large(line):
        text = "a" * 3_000_000 if bulk == "repeats" else random.Random(line).randbytes(2_600_000).hex()
        if bulk == "message":
            return violation(frame(line=line), message=text)
        return violation(frame(line=line), frame("f()", 0, "", text))

    run = accepted_run(command, report(*map(large, range(1, 5))))
    assert ["stacks" in each for each in run["results"]] == [has_stacks] * results
    assert ("the stacks" in notes(run), run["properties"]["leftOut"]) == (not has_stacks, 4 - results)
