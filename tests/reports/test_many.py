"""Thousands of findings, and many shards, give the results that a few do. tools/bench measures their cost."""
import json
import re

import pytest

from crowds import program_with_findings, write_shards
from running import BUILD, execute
from saved_reports import crowded_report, frame, process, report, violation

STAND_IN = {"LD_LIBRARY_PATH": BUILD / "tests/fake_driver"}


def check(command, program, *options):
    done = execute([command.path, "run", "--report", "run.json", *options, "--", program], STAND_IN, cwd=command.folder)
    return done.returncode, json.loads((command.folder / "run.json").read_text())["violations"]


def test_one_new_finding_among_a_thousand_accepted_ones(command):
    status, found = check(command, program_with_findings(command.folder / "app", range(1000)))
    assert (status, [each["stack"][0]["function"] for each in found]) == (1, [f"pass{n}" for n in range(1000)])
    (command.folder / "run.json").rename(command.folder / "baseline.json")
    command.save("accepted.toml", command("report", "--gen-suppressions", "baseline.json").stdout)

    # Every line moves, and the new name starts as an accepted one does.
    program = program_with_findings(command.folder / "app", [1000, *range(1000)])
    for options, mark in ((["--baseline", "baseline.json"], "in_baseline"),
                          (["--config", "accepted.toml"], "suppressed")):
        status, found = check(command, program, *options)
        assert (status, [each["stack"][0]["function"] for each in found if mark not in each]) == (1, ["pass1000"])


@pytest.mark.parametrize("shape", ["functions", "lines"])
@pytest.mark.parametrize("before, after", [("-g", "-s"), ("-s", "-g"), ("-g", "-g")])
def test_a_large_baseline_has_one_place_for_each_of_its_sites(command, shape, before, after):
    check(command, program_with_findings(command.folder / "app", range(200), shape, (before,)))
    (command.folder / "run.json").rename(command.folder / "baseline.json")
    program = program_with_findings(command.folder / "app", range(203), shape, (after,))
    status, found = check(command, program, "--baseline", "baseline.json")
    assert (status, len(found), sum("in_baseline" in each for each in found)) == (1, 203, 200)


def test_the_c_librarys_symbols_are_not_read_for_a_stripped_programs_start(command):
    program = program_with_findings(command.folder / "app", range(1), flags=("-s",))
    done = execute([command.path, "run", "--verbose", "--report", "run.json", "--", program], STAND_IN,
                   cwd=command.folder)
    assert re.findall("reading the symbols of (.*)", done.stderr) == [str(program)]
    [found] = json.loads((command.folder / "run.json").read_text())["violations"]
    assert [each["module"] for each in found["stack"]] == ["app", "app"]


def test_findings_that_are_folded_on_the_way_keep_their_counts_and_causes(command):
    common = [violation(frame(f"step{n}()", n), cause=f"cause {n // 2}", site_fingerprint="0" * 16)
              for n in range(1, 41)]
    write_shards(command.folder / "shards", report(*common, violation(), violation()), 120)
    assert command("report", "--report", "all.json", "shards").returncode == 1
    found = json.loads((command.folder / "all.json").read_text())["violations"]
    assert [(each["count"], each["also_in"]) for each in found[:42]] == [(120, list(range(1, 120)))] * 42
    links = [n - 1 if n and n % 2 == 0 else None for n in range(40)]
    assert [each.get("same_cause_as") for each in found[:40]] == links
    assert [(each["count"], each["process"], each.get("same_cause_as")) for each in found[42:]] == [
        (1, shard, None) for shard in range(120)]


def data_of(page):
    return json.loads(re.search('<script id="report" type="application/json">(.*?)</script>', page, re.DOTALL)[1])


def test_the_page_of_many_timelines_keeps_the_events_around_each_finding(command):
    saved = crowded_report(1)
    saved["violations"][0]["moment"], saved["violations"][0]["related"][0]["moment"] = 8000, 500
    [whole] = saved["processes"]
    write_shards(command.folder / "shards", saved, 40)
    command.save("shards/clean.json", report(processes=[whole]))
    assert command("report", "--report", "all.json", "--html", "all.html", "shards").returncode == 1

    page = data_of((command.folder / "all.html").read_text())
    assert sum(len(each["timeline"]) for each in page["processes"]) == 16 * 4096
    for shown, left_out in list(zip(page["processes"], page["events_left_out"]))[:40]:
        moments = [event["moment"] for event in shown["timeline"]]
        assert {*range(1, 7), *range(400, 600), *range(7900, 8100)} <= set(moments) and moments == sorted(moments)
        assert (len(moments) + left_out, shown["events_dropped"]) == (4096, whole["events_dropped"] + left_out)

    # The JSON report loses nothing, and nor does reading it again.
    assert command("report", "--report", "again.json", "all.json").returncode == 1
    for name in ("all.json", "again.json"):
        processes = json.loads((command.folder / name).read_text())["processes"]
        assert [(len(each["timeline"]), each["events_dropped"]) for each in processes] == [(4096, 4976)] * 41


def test_the_page_of_a_few_timelines_keeps_them_whole(command):
    write_shards(command.folder / "shards", crowded_report(1), 16)
    command("report", "--html", "all.html", "shards")
    page = data_of((command.folder / "all.html").read_text())
    assert ([len(each["timeline"]) for each in page["processes"]], page["events_left_out"]) == ([4096] * 16, [0] * 16)


def test_a_fault_in_a_later_process_is_named_with_its_place(command):
    saved = report(processes=[process(), process(timeline=[{"moment": "soon", "kind": "bind"}]), process()])
    line = 1 + [text.strip() for text in json.dumps(saved, indent=1).splitlines()].index('"moment": "soon",')
    done = command.review(saved)
    assert (done.returncode, f"in0.json:{line}: processes[1].timeline[0].moment must be" in done.stderr) == (2, True)
    assert "use a newer sharecheck" in command.review({**saved, "schema": 2}).stderr


def test_of_two_lists_of_processes_the_last_holds(command):
    text = json.dumps(report(processes=[process("first"), process("second")]))
    command.review(command.save("twice.json", text[:-1] + f', "processes": {json.dumps([process("last")])}}}'))
    assert [each["name"] for each in command.written["processes"]] == ["last"]
