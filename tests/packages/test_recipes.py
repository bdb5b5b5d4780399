"""The recipes of docs/ci.md, on a project with one clean test and one that has a sharing bug."""
import os
import re
import shlex

import pytest

from running import BUILD, COMMAND, ROOT, execute

DEMOS = {name: BUILD / f"tools/demo/demo-{name}" for name in ("buggy", "fixed")}
ON_PATH = {"PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}


def recipe(start):
    [line] = [line for line in (ROOT / "docs/ci.md").read_text().splitlines() if line.startswith(start)]
    return shlex.split(line)


@pytest.fixture
def meson_project(tmp_path):
    tests = "".join(f"test('{name}', find_program('{path}'))\n" for name, path in DEMOS.items())
    (tmp_path / "meson.build").write_text("project('app')\n" + tests)
    execute(["meson", "setup", "build"], cwd=tmp_path, check=True)
    return tmp_path


def test_meson_wrapper(meson_project):
    assert execute(["meson", "test", "-C", "build"], cwd=meson_project).returncode == 0
    done = execute(recipe("meson test -C build --wrapper"), ON_PATH, cwd=meson_project)
    assert re.search(r"buggy +FAIL", done.stdout) and re.search(r"fixed +OK", done.stdout)


def test_command_of_the_github_actions_job(meson_project):
    job = (ROOT / "examples/github-actions.yml").read_text()
    command = re.search(r"xvfb-run -a (sharecheck run .*? -- meson test -C build)", job, re.DOTALL)[1].split()
    baseline = meson_project / "ci/sharecheck-baseline.json"
    baseline.parent.mkdir()
    for known, status in (("fixed", 1), ("buggy", 0)):
        execute([COMMAND, "run", "--report", baseline, "--", DEMOS[known]])
        done = execute(command, ON_PATH, cwd=meson_project)
        assert (done.returncode, "::error " in done.stderr) == (status, status == 1)
    assert (meson_project / "sharecheck.sarif").exists()


def test_the_nightly_job_finds_what_the_gate_does_not(tmp_path):
    script = (ROOT / "docs/ci.md").read_text().split("## A nightly job")[1].split("```sh\n")[1].split("```")[0]
    (tmp_path / "ci").mkdir()
    tests = tmp_path / "run-tests"
    for name, status in (("name_generated_after_the_switch", 0), ("name_generated_before_the_switch", 1)):
        tests.write_text(f"#!/bin/sh\nexec '{BUILD}/tests/scenarios/scenarios-egl' {name} compatibility\n")
        tests.chmod(0o755)
        execute([COMMAND, "run", "--report", "ci/sharecheck-baseline.json", "--", tests], cwd=tmp_path, check=True)
        done = execute(["sh", "-ec", script], ON_PATH, cwd=tmp_path)
        assert done.returncode == status and "; distinct names; shaken with seeds " in done.stderr
