"""The ordering rules against a reference that shares no code with them, on seeded random programs."""
from running import BUILD, execute


def check(name, programs, size):
    """Returns how often each case arose."""
    done = execute([BUILD / "tests/property/ordering-properties", name],
                   env={"RC_PARAMS": f"seed=1 max_success={programs} max_size={size}"})
    assert done.returncode == 0, done.stderr
    tally = {case: int(times) for case, times in (line.split("\t") for line in done.stdout.splitlines())}
    assert sum(tally.pop(f"{contexts} contexts") for contexts in (2, 3, 4)) == programs
    return tally


def test_synchronised_programs_get_no_finding():
    assert check("synchronised", 1000, 60) == {}


def test_removing_a_necessary_step_gets_the_matching_rule():
    tally = check("one-step-removed", 300, 30)
    assert {case for case in tally if not case.endswith("not needed")} == {
        "no flush: fence-not-flushed",
        "no finish: change-not-flushed",
        "no finish: change-not-completed",  # Something else has flushed.
        "no server-wait: change-not-completed",
        "no client-wait: change-not-completed",
        "no poll: change-not-completed",
        "no rebind: change-not-rebound",
    } | {case for case in tally if "no rebind" not in case and "no flush" not in case
         and case.endswith("change-not-rebound")}  # A later hand-over completes the change, but after the bind.


def test_arbitrary_programs_get_the_verdicts_of_the_reference():
    assert set(check("arbitrary", 1500, 80)) == {
        "error:change-not-flushed", "warning:change-not-completed", "note:change-not-completed",
        "warning:change-not-rebound", "warning:fence-not-flushed"}
