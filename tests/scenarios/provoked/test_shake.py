"""--shake makes threads collide that take turns by luck, and leaves alone those that do it properly."""
import json
import re

import pytest

from running import BUILD, LAYER, execute, read_report, run, sharecheck

SEEDS = range(1, 11)
WGL_LUCK = "tests/scenarios/luck-wgl.exe"


def luck(name, api="egl"):
    return [BUILD / f"tests/scenarios/luck-{api}", name, "compatibility"]


def shake(seed):
    return ["--shake", "--seed", seed]


def delays(result):
    return int(re.search(r"(\d+) delays", result.stdout)[1])


def times_caught(finding, run_with):
    return sum(finding in run_with(shake(seed)).findings for seed in SEEDS)


@pytest.mark.parametrize("api", ["egl", "glx"])
def test_a_context_that_is_borrowed_by_luck(api, x11):
    assert times_caught("error:context-current-elsewhere",
                        lambda options: run(*luck("context_by_luck", api), options=options, env=x11)) >= 9


def test_a_context_that_is_borrowed_by_luck_on_windows(windows):
    program = [windows.build / WGL_LUCK, "context_by_luck", "compatibility"]
    assert times_caught("error:context-current-elsewhere",
                        lambda options: windows.inject(*program, options=options)) >= 9


def test_a_texture_that_is_handed_over_by_luck():
    assert times_caught("error:change-not-flushed",
                        lambda options: run(*luck("texture_by_luck"), options=options)) >= 9


def test_a_teardown_that_comes_last_by_luck():
    """Each call comes only once, so each seed has only a few chances."""
    assert times_caught("error:context-invalid", lambda options: run(*luck("teardown_by_luck"), options=options)) >= 3


@pytest.mark.parametrize("name, api", [("context_by_lock", "egl"), ("context_by_lock", "glx"),
                                       ("texture_by_lock", "egl"), ("fence_published_before_its_flush", "egl")])
def test_threads_that_take_turns_properly_get_nothing(name, api, x11):
    for seed in SEEDS[:3]:
        result = run(*luck(name, api), options=shake(seed), env=x11)
        assert (result.status, result.findings) == (0, []), result.stderr
        assert delays(result) > 0


def test_a_lock_is_enough_on_windows(windows):
    result = windows.inject(windows.build / WGL_LUCK, "context_by_lock", "compatibility", options=shake(1))
    assert (result.status, result.findings, result.report["summary"]["shake_seeds"]) == (0, [], [1]), result.stderr


def test_nothing_is_delayed_unless_asked_for_and_in_common():
    assert delays(run(*luck("context_by_lock"))) == 0
    assert delays(run(*luck("nothing_in_common"), options=shake(1))) == 0


QUICK = luck("teardown_by_luck")


def test_the_seed_is_in_the_summary_and_the_report(tmp_path):
    chosen = run(*QUICK, options=shake("04294967295"))
    assert chosen.stderr.endswith("; shaken with seed 4294967295\n")
    assert chosen.report["processes"][0]["shake_seed"] == 4294967295
    drawn = [run(*QUICK, options=["--shake"]) for _ in range(2)]
    seeds = [each.report["summary"]["shake_seeds"][0] for each in drawn]
    assert seeds[0] != seeds[1] and f"seed {seeds[0]}\n" in drawn[0].stderr
    for seed, each in zip(seeds, drawn):
        (tmp_path / f"{seed}.json").write_text(json.dumps(each.report))
    assert sorted(sharecheck("report", tmp_path).report["summary"]["shake_seeds"]) == sorted(seeds)
    assert "shake" not in json.dumps(run(*QUICK).report["summary"])


def test_the_variables_work_with_the_command_and_without(tmp_path):
    variables = {"SHARECHECK_SHAKE": 1, "SHARECHECK_SEED": 0}
    assert run(*QUICK, env=variables).report["summary"]["shake_seeds"] == [0]
    assert run(*QUICK, options=["--seed", 5], env=variables).report["summary"]["shake_seeds"] == [5]
    done = execute(QUICK, env={**variables, "LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "report.json"})
    assert "shaken with seed 0" in done.stderr
    assert read_report(tmp_path / "report.json")["summary"]["shake_seeds"] == [0]


@pytest.mark.parametrize("options, complaint", [
    (["--seed", "1"], "--seed needs --shake"), (shake("-1"), "from 0 to 4294967295"), (shake("0x10"), "'0x10'"),
    (shake("4294967296"), "from 0 to 4294967295"), (["--shake", "--seed="], "--seed needs a value")])
def test_a_wrong_seed_is_refused(options, complaint):
    result = run("true", options=options)
    assert result.status == 2 and complaint in result.stderr
