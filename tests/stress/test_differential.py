"""Random context calls go to real drivers, and the model must agree with each driver after every one."""
import pytest

from running import BUILD, run

SEEDS = range(1, 6)


def assert_model_follows_driver(result):
    assert result.report["program_status"] == 0, result.stderr
    steps = [line.split() for line in result.stdout.splitlines()]
    assert len(steps) == 200
    [process] = result.report["processes"]
    flushes = [event for event in process["timeline"] if event["kind"] == "flush"]
    earlier = process["contexts"] - sum(step[1:3] == ["create", "accepted"] for step in steps)
    assert [event["context"] - earlier for event in flushes] == [int(step[3]) for step in steps if step[3] != "0"]

    refused = sum(step[2] == "refused" for step in steps)
    explained = sum(each["count"] for each in result.violations if each["driver"] == "rejected")
    assert "note:context-call-failed" not in result.findings, result.stderr
    assert 0 < refused <= explained, result.stderr


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("api", ["egl", "glx"])
def test_on_mesa(api, seed, x11):
    assert_model_follows_driver(run(BUILD / f"tests/stress/random_calls-{api}", "random_calls", "compatibility",
                                    env={**x11, "SEED": seed}))


@pytest.mark.parametrize("seed", SEEDS)
def test_on_wine(seed, windows):
    assert_model_follows_driver(windows.inject(windows.build / "tests/stress/random_calls.exe", "random_calls",
                                               "compatibility", env={"SEED": seed}))
