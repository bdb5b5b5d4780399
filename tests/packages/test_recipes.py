"""The examples of docs/ci.md, configuration.md and report-format.md as they are written, in a new project."""
import json
import os
import re
import shutil
import sys

import pytest
import yaml

from running import BUILD, COMMAND, ROOT, execute, read_report

DEMOS = {name: BUILD / f"tools/demo/demo-{name}" for name in ("buggy", "fixed")}
ON_PATH = {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
JOB = yaml.safe_load((ROOT / "examples/github-actions.yml").read_text())["jobs"]["sharecheck"]


def blocks(page, language="sh"):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)


def block(page, words):
    [found] = [each for each in blocks(page) if words in each]
    return found


def shell(script, folder, **variables):
    return execute(["bash", "-ec", script], {**ON_PATH, **variables}, cwd=folder)


def add_program(path, command):
    path.write_text(f"#!/bin/sh\nexec {command}\n")
    path.chmod(0o755)


def add_meson_project(folder):
    tests = "".join(f"test('{name}', find_program('{path}'))\n" for name, path in DEMOS.items())
    (folder / "meson.build").write_text("project('app')\n" + tests)


def test_the_ci_page_from_top_to_bottom(tmp_path):
    """Its first command accepts the program's bug, so only the one that has no baseline fails."""
    add_program(tmp_path / "run-tests", DEMOS["buggy"])
    add_meson_project(tmp_path)
    execute(["meson", "setup", "build"], cwd=tmp_path, check=True)
    for script in blocks("ci.md"):
        done = shell(script, tmp_path, N=1)
        if "--wrapper 'sharecheck run --'" in script:
            assert re.search(r"buggy +FAIL", done.stdout) and re.search(r"fixed +OK", done.stdout)
        else:
            assert done.returncode == 0, script + done.stdout + done.stderr
    assert all((tmp_path / name).exists() for name in ("junit.xml", "report.html", "nightly.html"))
    assert "change-not-flushed" in shell("sharecheck replay failure.trace", tmp_path).stderr

    [lines] = blocks("ci.md", "cmake")
    shutil.copy(ROOT / "examples/sharecheck.cmake", tmp_path)
    add_program(tmp_path / "loader_test", DEMOS["buggy"])
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.19)\nproject(app NONE)\nenable_testing()\n" + lines)
    shell('PATH=$PWD:$PATH; cmake -B cmake; ctest --test-dir cmake', tmp_path).check_returncode()
    assert read_report(tmp_path / "cmake/sharecheck/loading.json")["summary"]["in_baseline"] == 1


def test_the_gate_fails_on_a_new_bug(tmp_path):
    record, gate = blocks("ci.md")[:2]
    for script, demo, status in (record, "fixed", 0), (gate, "fixed", 0), (gate, "buggy", 1):
        add_program(tmp_path / "run-tests", DEMOS[demo])
        assert shell(script, tmp_path).returncode == status


def test_the_nightly_job_finds_what_the_gate_does_not(tmp_path):
    for name, status in (("name_generated_after_the_switch", 0), ("name_generated_before_the_switch", 1)):
        add_program(tmp_path / "run-tests", f"'{BUILD}/tests/scenarios/scenarios-egl' {name} compatibility")
        shell("".join(blocks("ci.md")[:2]), tmp_path).check_returncode()
        done = shell(block("ci.md", "nightly/"), tmp_path)
        assert done.returncode == status and "; distinct names; shaken with seeds " in done.stderr


def test_the_configuration_page(tmp_path):
    add_program(tmp_path / "app", DEMOS["buggy"])
    [example] = blocks("configuration.md", "toml")
    (tmp_path / "sharecheck.toml").write_text(example)
    assert shell("sharecheck run -- ./app", tmp_path).returncode == 1
    done = shell(block("configuration.md", "--baseline"), tmp_path)
    assert done.returncode == 0 and "(1 in the baseline, 0 new)" in done.stderr
    done = shell(block("configuration.md", "--gen-suppressions") + "sharecheck run -- ./app", tmp_path)
    assert done.returncode == 0 and "1 suppressed" in done.stderr


def test_the_reports_page(tmp_path):
    add_program(tmp_path / "app", DEMOS["buggy"])
    assert [shell(line, tmp_path).returncode for line in block("report-format.md", "./app").splitlines()] == [1, 1]
    assert len(list((tmp_path / "out").iterdir())) == 4
    [script] = blocks("report-format.md", "python")
    assert execute([sys.executable, "-c", script], cwd=tmp_path).stdout.startswith("error change-not-flushed gl")
    copies = "mkdir more-reports; for to in shard1.json shard2.json more-reports; do cp out/report.json $to; done\n"
    assert shell(copies + block("report-format.md", "shard1.json"), tmp_path).returncode == 1
    assert [each["count"] for each in read_report(tmp_path / "all.json")["violations"]] == [3]


@pytest.mark.parametrize("known, status, alerts", [("fixed", 1, 1), ("buggy", 0, 0), (None, 2, None)])
def test_the_shell_steps_of_the_github_actions_job(tmp_path, known, status, alerts):
    project, runner, package = tmp_path / "project", tmp_path / "runner", tmp_path / "sharecheck-1-linux-x86_64"
    for folder in project / "ci", runner, package / "bin":
        folder.mkdir(parents=True)
    add_meson_project(project)
    add_program(package / "bin/sharecheck", f'{COMMAND} "$@"')
    shutil.make_archive(str(project / "ci" / package.name), "gztar", tmp_path, package.name)
    if known:
        execute([COMMAND, "run", "--report", project / "ci/sharecheck-baseline.json", "--", DEMOS[known]])
    paths, outputs = tmp_path / "paths", tmp_path / "outputs"
    paths.touch()
    outputs.touch()

    steps = [shell(step["run"], project, RUNNER_TEMP=runner, GITHUB_PATH=paths, GITHUB_OUTPUT=outputs,
                   PATH=":".join([*paths.read_text().splitlines(), os.environ["PATH"]]))
             for step in JOB["steps"] if "run" in step and "apt-get" not in step["run"]]
    assert [step.returncode for step in steps] == [0, 0, status, 0]
    assert ("\n::error " in steps[2].stdout + steps[2].stderr) == (status == 1)
    assert outputs.read_text() == ("whole=true\n" if known else "")
    if known:
        sarif, page = (project / step["with"][key] for step, key in zip(JOB["steps"][-2:], ("sarif_file", "path")))
        assert len(json.loads(sarif.read_text())["runs"][0]["results"]) == alerts and page.exists()


def test_the_github_actions_job_may_upload():
    assert JOB["permissions"] == {"actions": "read", "contents": "read", "security-events": "write"}
