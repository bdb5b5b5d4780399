"""The ordering rules against a reference that shares no code with them, on seeded random programs."""
from running import BUILD, execute

WRITES = {"new-store", "upload", "clear", "masked-clear", "render", "blend", "map", "copy", "unpack"}
READS = {"draw-arrays", "draw-elements", "sample", "read-back"}
WAITS = {"server-wait", "client-wait", "poll"}


def check(name, programs, size):
    """Returns the cases that arose."""
    done = execute([BUILD / "tests/property/ordering-properties", name],
                   env={"RC_PARAMS": f"seed=1 max_success={programs} max_size={size}"})
    assert done.returncode == 0, done.stderr
    tally = {case: int(times) for case, times in (line.split("\t") for line in done.stdout.splitlines())}
    assert sum(tally.pop(f"{contexts} contexts") for contexts in (2, 3, 4)) == programs
    return set(tally)


def test_synchronised_programs_get_no_finding():
    assert check("synchronised", 500, 60) >= WRITES | READS | WAITS | {"finish"}


def test_disjoint_ranges_get_no_finding_without_any_synchronisation():
    assert check("disjoint", 500, 60) == WRITES | READS | {"make-current", "attach"}


def test_removing_a_necessary_step_gets_the_matching_rule():
    cases = {case for case in check("one-step-removed", 400, 30) if not case.endswith("not needed")}
    completions = WAITS | {"finish"}
    hazards = {"change-not-completed", "write-after-read", "write-after-write"}
    # A later hand-over may complete the change, but after the bind.
    incidental = {f"no {step}: change-not-rebound" for step in completions}
    assert cases - incidental == {
        "no flush: fence-not-flushed",
        "no finish: change-not-flushed",
        "no rebind: change-not-rebound",
    } | {f"no {step}: {rule}" for step in completions for rule in hazards}


def test_arbitrary_programs_get_the_verdicts_of_the_reference():
    cases = check("arbitrary", 2000, 80)
    assert {case for case in cases if ":" in case} == {
        "error:change-not-flushed", "warning:change-not-flushed",
        "warning:change-not-completed", "note:change-not-completed",
        "warning:change-not-rebound",
        "warning:write-after-read", "note:write-after-read",
        "warning:write-after-write", "note:write-after-write",
        "warning:fence-not-flushed"}
    assert cases >= {f"{step} gets {severity}" for step in WRITES | READS for severity in ("warning", "note")}
    # Blending reads too, but only possibly.
    assert {case for case in cases if case.endswith("gets error")} == {
        f"{step} gets error" for step in READS | {"copy", "unpack"}}


def test_an_overflowing_history_misses_no_hazard_and_invents_no_error():
    assert check("overflow", 100, 100) == {
        "error reported as error", "less reported as less", "nothing reported as nothing",
        # Only merged ranges give these, so the history did overflow.
        "error reported as less", "nothing reported as less"}
