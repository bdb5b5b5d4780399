"""A refused creation is an error or a note by what follows it. The scenarios show which; these, who is told when."""
import pytest

from programs import PROGRAMS
from running import LAYER, execute, read_report, run

REFUSED = PROGRAMS / "refused"
RULE = "create-undefined-version"


def test_recovery_is_never_shown_as_an_error():
    result = run(REFUSED, "recover", options=["--abort"])
    assert (result.status, result.findings, result.stdout) == (0, [f"note:{RULE}"], "severity 0\n")
    assert "error[" not in result.stderr and "the program recovered" in result.stderr
    assert (result.violations[0]["driver"], result.violations[0]["stack"][0]["function"]) == ("rejected", "main")


@pytest.mark.parametrize("then, output", [("give-up", ""), ("kill", ""), ("use", "severity 2\n")])
def test_refusal_that_stands(then, output):
    result = run(REFUSED, then)
    assert (result.findings, result.violations[0]["driver"], result.stdout) == ([f"error:{RULE}"], "rejected", output)
    assert result.stderr.count(f"error[{RULE}]") == 1


@pytest.mark.parametrize("then", ["give-up", "use"])
def test_abort_stops_once_it_stands(then):
    assert run(REFUSED, then, options=["--abort"]).status == 134


def test_muted_refusal_stays_muted():
    result = run(REFUSED, "muted")
    assert (result.stdout, result.report["summary"]["suppressed"], result.report["summary"]["notes"]) == ("", 1, 0)


@pytest.mark.parametrize("then, severity", [("recover", "note"), ("give-up", "error"), ("kill", "error")])
def test_without_the_command(then, severity, tmp_path):
    done = execute([REFUSED, then], {"LD_PRELOAD": LAYER, "SHARECHECK_REPORT": tmp_path / "report.json"})
    assert [each["severity"] for each in read_report(tmp_path / "report.json")["violations"]] == [severity]
    assert "OpenGL ES 2.5, which does not exist" in done.stderr
    assert ("error[" in done.stderr) == (then == "give-up")
