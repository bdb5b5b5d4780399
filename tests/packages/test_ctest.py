"""examples/sharecheck.cmake: a test behaves as it does with add_test, and also fails on sharecheck's errors."""
import os
import re

import pytest

from running import BUILD, COMMAND, ROOT, execute, sharecheck

DEMOS = {name: BUILD / f"tools/demo/demo-{name}" for name in ("buggy", "fixed")}


def ctest(folder, lines, *options):
    """The outcome of each test by its name."""
    header = ["cmake_minimum_required(VERSION 3.10)", "project(app NONE)", "enable_testing()",
              f"include({ROOT}/examples/sharecheck.cmake)"]
    targets = [f"add_executable({name} IMPORTED)\nset_target_properties({name} PROPERTIES IMPORTED_LOCATION {path})"
               for name, path in DEMOS.items()]
    (folder / "CMakeLists.txt").write_text("\n".join([*header, *lines, *targets]))
    done = execute(["cmake", "-B", "build"], {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}, cwd=folder)
    assert (done.returncode, done.stderr) == (0, "")
    output = execute(["ctest", "--test-dir", "build", *options], cwd=folder).stdout
    return {name: "passed" if "Passed" in rest else "skipped" if "Skipped" in rest else "failed"
            for name, rest in re.findall(r"Test +#\d+: (\S+) \.+(.*)", output)}


def test_targets_and_their_reports(tmp_path):
    assert ctest(tmp_path, ["sharecheck_test(buggy buggy)", "sharecheck_test(NAME fixed COMMAND fixed)"]) == {
        "buggy": "failed", "fixed": "passed"}
    merged = sharecheck("report", tmp_path / "build/sharecheck")
    assert (merged.findings, merged.report["summary"]["contexts"]) == (["error:change-not-flushed"], 4)


PROPERTIES = ["", 'PASS_REGULAR_EXPRESSION "^done\\n$"', "FAIL_REGULAR_EXPRESSION error", "WILL_FAIL TRUE",
              "PASS_REGULAR_EXPRESSION done FAIL_REGULAR_EXPRESSION never", "SKIP_RETURN_CODE 1"]


def script_test(function, name, script, properties):
    return (f'{function}(NAME {name} COMMAND sh -c "{script}")\n' +
            (f"set_tests_properties({name} PROPERTIES {properties})" if properties else ""))


@pytest.mark.parametrize("properties", PROPERTIES)
def test_without_findings_it_ends_as_with_add_test(properties, tmp_path):
    endings = {"good": "true", "bad": "exit 1", "crash": "kill -SEGV $$"}
    outcomes = ctest(tmp_path, [script_test(function, f"{function}-{name}", f"echo done; {ending}", properties)
                                for function in ("add_test", "sharecheck_test") for name, ending in endings.items()])
    for name in endings:
        ours = f"sharecheck_test-{name}"
        gated = "failed" if outcomes.get(f"{ours}.sharecheck") == "failed" else outcomes[ours]
        assert gated == outcomes[f"add_test-{name}"], name


@pytest.mark.parametrize("properties", PROPERTIES)
def test_no_property_hides_an_error(properties, tmp_path):
    lines = [script_test("sharecheck_test", "buggy", f"{DEMOS['buggy']} >/dev/null; echo done", properties)]
    assert "failed" in ctest(tmp_path, lines, "-R", "^buggy$").values()


def test_working_folder_and_arguments(tmp_path):
    (tmp_path / "sub").mkdir()
    show = '''sh -c "pwd >$0; printf '[%s]' \\"$@\\" >>$0"'''
    (tmp_path / "sub/CMakeLists.txt").write_text(f'''sharecheck_test(plain {show} plain.txt "" "a;b" "c d" NAME)
        sharecheck_test(NAME moved COMMAND {show} moved.txt x WORKING_DIRECTORY ${{CMAKE_SOURCE_DIR}})''')
    assert ctest(tmp_path, ["add_subdirectory(sub)"]) == {"plain": "passed", "moved": "passed"}
    assert (tmp_path / "build/sub/plain.txt").read_text() == f"{tmp_path}/build/sub\n[][a;b][c d][NAME]"
    assert (tmp_path / "moved.txt").read_text() == f"{tmp_path}\n[x]"


def test_baseline_options_and_configuration(tmp_path):
    execute([COMMAND, "run", "--report", tmp_path / "known.json", "--", DEMOS["buggy"]])
    lines = ["sharecheck_test(NAME own COMMAND buggy BASELINE known.json)",
             "sharecheck_test(NAME no-gl COMMAND true OPTIONS --require-context)",
             "sharecheck_test(without buggy)", "set(SHARECHECK_BASELINE known.json)", "sharecheck_test(shared buggy)",
             "set_tests_properties(shared PROPERTIES PASS_REGULAR_EXPRESSION .*)"]
    assert ctest(tmp_path, lines) == {"own": "passed", "no-gl": "failed", "without": "failed", "shared": "passed"}
    (tmp_path / "sharecheck.toml").write_text('[rules]\nchange-not-flushed = "note"\n')
    assert ctest(tmp_path, lines)["without"] == "passed"
