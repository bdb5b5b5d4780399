"""An optimised program whose GL calls lie in helper classes, on Linux and under Wine."""
import json
import re

import pytest

from running import BUILD, LAYER, execute, read_report, run, sharecheck
from wine import TARGET_PARAMETERS, Windows, windows_path

ENGINE = BUILD / "tests/stacks/engine"


class Engine:
    def __init__(self, target, folder):
        self.windows = None if target == "linux" else Windows(target)
        self.baseline = folder / "baseline.json"

    def __call__(self, *mistakes, options=()):
        if not self.windows:
            return run(ENGINE, *mistakes, options=options)
        options = [windows_path(each) if each == self.baseline else each for each in options]
        return self.windows.inject(self.windows.build / "tests/stacks/engine.exe", *mistakes, options=options)

    def gate(self, known, now):
        self.baseline.write_text(json.dumps(self(*known).report))
        return self(*now, options=["--baseline", self.baseline])


@pytest.fixture(params=["linux", *TARGET_PARAMETERS])
def engine(request, tmp_path):
    return Engine(request.param, tmp_path)


def functions(place):
    return [re.sub(r"\(.*", "", frame["function"]) for frame in place["stack"]]


def earlier_calls(violation):
    return {related["call"]: functions(related) for related in violation["related"]}


def test_creation_and_deletion_have_their_callers(engine):
    [violation] = engine("use_after_delete").violations
    assert functions(violation) == ["Texture::draw", "draw_level", "use_after_delete", "main"]
    earlier = earlier_calls(violation)
    assert earlier["glDeleteTextures"] == ["Texture::destroy", "unload_level", "use_after_delete", "main"]
    assert earlier["glGenTextures"][:2] == ["Texture::create", "load_level"]


@pytest.mark.parametrize("mistake, call, callers", [
    ("read_after_write", "glTexSubImage2D", ["Texture::update", "stream_level"]),
    ("write_after_read", "glDrawArrays", ["Texture::draw", "draw_level"])])
def test_writes_and_reads_have_their_callers(mistake, call, callers, engine):
    [violation] = engine(mistake).violations
    assert earlier_calls(violation)[call] == [*callers, mistake, "main"]


def test_callers_of_a_helper_are_told_apart(engine):
    menu, credits = engine("menu", "credits", "menu").violations
    assert [(functions(each)[2], each["count"]) for each in (menu, credits)] == [("show_menu", 2), ("show_credits", 1)]
    assert menu["fingerprint"] == credits["fingerprint"] and menu["site_fingerprint"] != credits["site_fingerprint"]


def test_a_second_caller_fails_the_gate(engine):
    result = engine.gate(["menu"], ["menu", "credits"])
    assert result.status == 1 and "show_credits" in result.stderr and "show_menu" not in result.stderr
    assert [each.get("in_baseline", False) for each in result.violations] == [True, False]


def test_a_caller_in_place_of_the_known_one_fails_the_gate(tmp_path):
    assert Engine("linux", tmp_path).gate(["menu"], ["credits"]).status == 1


@pytest.mark.parametrize("known, now", [(["credits", "menu"], ["menu", "credits"]), (["tree"], ["tree", "tree"])])
def test_known_callers_pass_the_gate(known, now, tmp_path):
    assert Engine("linux", tmp_path).gate(known, now).status == 0


@pytest.mark.parametrize("mistake, count", [("recursion", 100), ("tree", 2**17 - 1), ("mutual_recursion", 100),
                                            ("pump", 3), ("nested_loops", 41)])
def test_recursion_and_event_loops_give_one_finding(mistake, count):
    result = run(ENGINE, mistake)
    assert [each["count"] for each in result.violations] == [count], result.stderr
    assert result.stderr.count("error[") == 1 and result.report["unchecked"] == []


def test_stacks_outlast_recursion_that_never_repeats_one():
    *_, violation = run(ENGINE, "tree", "use_after_delete").violations
    assert earlier_calls(violation)["glDeleteTextures"][:2] == ["Texture::destroy", "unload_level"]


def test_callers_that_are_too_many_to_tell_apart_are_counted_and_admitted():
    result = run(ENGINE, "branches")
    assert sum(each["count"] for each in result.violations) == 512
    assert ["too many stacks" in each["reason"] for each in result.report["unchecked"]] == [True]


@pytest.mark.parametrize("depth, frames", [(0, 1), (1, 1), (2, 2), (128, 4)])
def test_depth_bounds_every_stack(depth, frames):
    result = run(ENGINE, "use_after_delete", options=["--stack-depth", depth])
    [violation] = result.violations
    assert len(functions(violation)) == len(earlier_calls(violation)["glDeleteTextures"]) == frames
    assert result.report["unchecked"] == []


def test_with_no_depth_a_helper_is_one_site_that_a_baseline_still_knows(tmp_path):
    baseline = tmp_path / "baseline.json"
    baseline.write_text(json.dumps(run(ENGINE, "menu").report))
    result = run(ENGINE, "menu", "credits", options=["--stack-depth", 0, "--baseline", baseline])
    assert (result.status, [each["count"] for each in result.violations]) == (0, [2])


@pytest.mark.parametrize("depth", ["-1", "129", "deep"])
def test_a_bad_depth_is_refused(depth):
    result = run(ENGINE, options=[f"--stack-depth={depth}"])
    assert result.status == 2 and "--stack-depth" in result.stderr


@pytest.mark.parametrize("depth, sites, complains", [(None, 2, False), ("0", 1, False), ("deep", 2, True)])
def test_depth_without_the_command(depth, sites, complains, tmp_path):
    path = tmp_path / "raw.json"
    variables = {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": path, "SHARECHECK_STACK_DEPTH": depth}
    done = execute([ENGINE, "menu", "credits"], variables)
    assert len(read_report(path)["violations"]) == len(sharecheck("report", path).violations) == sites
    assert ("SHARECHECK_STACK_DEPTH must be" in done.stderr) == complains
