"""Merging, the exit status and baselines."""
import pytest

from saved_reports import frame, process, report, violation


@pytest.mark.parametrize("level, status", [("error", 0), ("warning", 1), ("note", 1), ("never", 0)])
def test_fail_on(command, level, status):
    assert command.review(report(violation(severity="warning")), "--fail-on", level).returncode == status


def test_an_incomplete_shard_never_passes(command):
    result = command.review(report(), report(complete=False), "--fail-on", "never")
    assert result.returncode == 2
    assert "in1.json is the report of an incomplete check" in result.stderr
    assert command.written["complete"] is False


def test_require_context(command):
    result = command.review(report(processes=[]))
    assert (result.returncode, "no OpenGL context was seen" in result.stderr) == (0, True)
    assert command.review(report(processes=[]), "--require-context").returncode == 2
    assert command.review(report(processes=[]), report(), "--require-context").returncode == 0


def test_duplicates_merge_and_other_sites_stay(command):
    command.review(report(violation(count=3)),
                   report(violation(frame(line=150)), violation(frame(file="/other/viewer.cpp"), count=4)))
    assert [(each["count"], each["process"], each.get("also_in")) for each in command.written["violations"]] == [
        (7, 0, [1]), (1, 1, None)]
    assert command.written["summary"]["contexts"] == 4


def test_a_duplicate_that_fails_anywhere_fails_after_the_merge(command):
    excused = report(violation(suppressed="ours")), report(violation(in_baseline=True))
    for each in excused:
        assert command.review(each).returncode == 0
        assert command.review(each, report(violation())).returncode == 1
    assert command.review(*excused).returncode == 0


def test_a_folder_is_read_once_and_without_the_output(command):
    command.save("a.json", report(violation()))
    for _ in range(2):
        result = command("report", ".", "a.json", "--report=b.json")
        assert "1 error, 0 warnings, 0 notes; saw 1 process" in result.stderr


def test_saved_findings_of_optional_and_later_rules_count(command):
    saved = report(violation(rule="context-leak"), violation(rule="from-a-later-release", novel={"a": 1}), novel=[])
    assert command.review(saved).returncode == 1
    assert len(command.written["violations"]) == 2
    command.review(saved, "--disable", "dc-leak,context-leak")
    assert [each["rule"] for each in command.written["violations"]] == ["from-a-later-release"]


def new_lines(command, baseline, *reports):
    result = command.review(*reports, "--baseline", baseline)
    new = [each["stack"][0]["line"] for each in command.written["violations"] if not each.get("in_baseline")]
    assert (result.returncode, result.stderr.count("error[")) == (int(bool(new)), len(new))
    return new


@pytest.mark.parametrize("now", [
    violation(frame(line=900, file="D:\\work\\src\\viewer.cpp"), message="#7", thread={"id": 5}, contexts=[7]),
    violation(frame("Viewer::attach(int) const [clone .isra.0]")),
    violation(frame(), frame("a_new_caller()")),
    violation(frame(file="", line=0, offset=7)),
    violation(frame("", file="", line=0, offset=9)),
], ids=["moved", "signature", "caller", "no-debug-info", "stripped"])
def test_baseline_survives(command, now):
    assert new_lines(command, report(violation()), report(now)) == []
    assert new_lines(command, report(now), report(violation())) == []


@pytest.mark.parametrize("now", [
    violation(rule="context-invalid"),
    violation(call="glXMakeCurrent"),
    violation(frame("Viewer::detach()")),
    violation(frame(file="/ci/app/other.cpp")),
    violation(frame("", file="", module="libother.so")),
], ids=["rule", "call", "function", "file", "module"])
def test_baseline_does_not_cover_another(command, now):
    assert new_lines(command, report(violation()), report(now)) == [141]


def test_new_bug_in_a_baselined_function_fails(command):
    now = report(violation(frame(line=120), message="another"), violation(frame(line=170)))
    assert new_lines(command, report(violation()), now) == [120]


def test_sites_that_all_moved_stay_in_the_baseline(command):
    def at(*lines):
        return report(*(violation(frame(line=line)) for line in lines))
    assert new_lines(command, at(10, 20, 30), at(40, 50, 60)) == []
    assert len(new_lines(command, at(10, 20, 30), at(40, 50, 60, 70))) == 1


def test_one_site_in_many_processes_is_one_site(command):
    shards = [report(violation(frame(), frame(f"test{index}()"))) for index in range(3)]
    assert new_lines(command, shards[0], *shards) == []
    command.review(*shards)
    assert new_lines(command, command.written, report(violation(), violation(frame(line=200)))) == [200]


def test_two_callers_in_one_process_are_two_sites_after_a_merge_too(command):
    first, second = violation(frame(), frame("first()")), violation(frame(), frame("second()"))
    command.review(report(first), report(first, second))
    merged = command.written
    assert new_lines(command, merged, report(first, second)) == []
    assert new_lines(command, report(first), merged) == [141]


def test_a_suppressed_site_leaves_no_room_in_the_baseline(command):
    assert new_lines(command, report(violation(suppressed="ours")), report(violation())) == [141]


def test_captures_without_stacks_are_counted(command):
    def capture(*calls):
        return report(*(violation(stack=[], call_no=call) for call in calls), processes=[process(capture="a.trace")])
    assert command.review(capture(12), "--baseline", capture(10)).returncode == 0
    assert command.review(capture(12, 90), "--baseline", capture(10)).returncode == 1


def test_windows_own_code_is_not_blamed(command):
    stack = (frame("gluLookAt", 5, "dlls/glu32/project.c", "GLU32.dll", module_path=r"C:\Windows\system32\GLU32.dll"),
             frame("std::invoke", 6, r"C:\VS\VC\Tools\MSVC\14.3\include\type_traits", "app.exe"),
             frame("View::paint", 7, r"C:\Work\View.cpp", "app.exe"))
    found = report(violation(*stack))
    assert 'function = "View::paint"' in command.review(found, "--gen-suppressions").stdout
    command.save("sharecheck.toml", '[[suppress]]\nsource = "c:/work/*.CPP"\nreason = "old"\n')
    assert command.review(found).returncode == 0
