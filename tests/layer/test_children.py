"""Every process that the program starts is checked, or is named as unchecked."""
import shutil
import sys

import pytest

from programs import LIVES, MISTAKE, PROGRAMS, STARTER
from running import COMMAND, LAYER, execute, read_report, run, sharecheck

WAYS = ["execve", "execv", "execvp", "execvpe", "execl", "execlp", "execle", "fexecve", "execveat", "syscall",
        "posix_spawn", "posix_spawnp", "system", "popen", "clone"]


def test_children_are_followed():
    result = run("sh", "-c", f"{LIVES} once; {LIVES} clean; true", options=["--require-all"])
    assert (result.status, result.report["summary"]["contexts"], len(result.report["processes"])) == (1, 2, 2)


@pytest.mark.parametrize("way", WAYS)
def test_child_with_a_cleared_environment_is_checked(way):
    result = run(STARTER, way, LIVES, "once")
    assert (result.findings, result.report["unchecked"], result.stdout) == (MISTAKE, [], "survived\nstatus 0\n")


@pytest.mark.parametrize("way", WAYS)
def test_child_sees_the_environment_that_it_was_given(way):
    command = [STARTER, way, "/usr/bin/env", "NAME=value"]
    assert run(*command, cwd="/").stdout == execute(command, cwd="/").stdout


@pytest.mark.parametrize("variables", [["LD_PRELOAD=libm.so.6", "ASAN_OPTIONS=detect_leaks=0"], ["LD_PRELOAD="],
                                       ["SHARECHECK_SESSION=nonsense"], []], ids=str)
def test_variables_that_the_program_sets_are_kept(variables):
    command = ["env", "-i", "A=1", *variables, "Z=2", "sh", "-c", f"{LIVES} once >/dev/null; exec /usr/bin/env"]
    result = run(*command, cwd="/")
    assert (result.stdout, result.findings) == (execute(command, cwd="/").stdout, MISTAKE)


def test_child_with_address_sanitizer_and_a_cleared_environment():
    result = run("env", "-i", "ASAN_OPTIONS=detect_leaks=0", PROGRAMS / "linked-asan")
    assert (result.report["program_status"], result.findings) == (0, MISTAKE * 2), result.stderr


@pytest.mark.parametrize("way", ["execve", "execvp", "posix_spawn", "posix_spawnp", "syscall", "system"])
def test_start_that_fails_is_no_unchecked_process(way):
    result = run(STARTER, way, "/no/such/program", "word", options=["--require-all"])
    assert (result.status, result.stdout, result.report["unchecked"]) == (0, "status 127\n", [])


@pytest.mark.parametrize("way", ["+execve", "execvp", "+posix_spawn", "system", "+popen"])
def test_static_child_is_named(way):
    result = run(STARTER, way, PROGRAMS / "static", "word")
    assert (result.status, result.report["complete"], result.unchecked_processes) == (0, True, ["static"])
    assert "static: it is statically linked" in result.stderr


def test_require_all(tmp_path):
    command = ["sh", "-c", f"{PROGRAMS}/static; {PROGRAMS}/static; {LIVES} clean"]
    result = run(*command, options=["--require-all", "--fail-on", "never"])
    assert (result.status, result.report["complete"]) == (2, False)
    assert "(2 processes)" in result.stderr and "--require-all" in result.stderr

    assert execute([COMMAND, "run", "--report", tmp_path / "saved.json", "--", *command]).returncode == 0
    assert [sharecheck("report", *options, tmp_path).status for options in ([], ["--require-all"])] == [0, 2]


def test_static_child_sees_no_variable_of_ours():
    result = run("env", "-i", PROGRAMS / "static_starter", "+execve", "/usr/bin/env", "NAME=value")
    assert result.stdout == "NAME=value\nstatus 0\n" and "static_starter" in result.unchecked_processes


@pytest.mark.parametrize("launcher", [[], ["env"]], ids=["first", "later"])
def test_static_launcher_is_named_though_its_child_is_checked(launcher):
    result = run(*launcher, PROGRAMS / "static_starter", "+execve", LIVES, "once")
    assert (result.status, result.findings, result.unchecked_processes) == (1, MISTAKE, ["static_starter"])


def test_program_that_is_run_through_the_loader_answers_for_itself():
    result = run("env", "/lib64/ld-linux-x86-64.so.2", LIVES, "once")
    assert (result.findings, result.report["unchecked"]) == (MISTAKE, [])


def test_script_is_judged_by_its_interpreter(tmp_path):
    script = tmp_path / "script"
    script.write_text(f"#!{PROGRAMS}/static\n")
    script.chmod(0o755)
    assert run("env", script).unchecked_processes == ["static"]


def test_child_of_another_c_library_still_runs(tmp_path):
    (tmp_path / "ld-musl-x86_64.so.1").symlink_to("/lib64/ld-linux-x86-64.so.2")
    source = '#include <stdlib.h>\nint main(void) { char* all = getenv("LD_PRELOAD"); return all && *all; }'
    execute(["cc", "-xc", "-", "-o", tmp_path / "other", f"-Wl,--dynamic-linker={tmp_path}/ld-musl-x86_64.so.1"],
            input=source, check=True)
    result = run("env", tmp_path / "other")
    assert (result.status, result.unchecked_processes) == (0, ["other"]) and "another C library" in result.stderr


def test_setuid_child_is_named(setuid_program):
    result = run("env", setuid_program)
    assert result.unchecked_processes == ["true"] and "is setuid" in result.stderr
    assert run("setpriv", "--no-new-privs", setuid_program).report["unchecked"] == []


def test_parent_s_word_is_not_believed(tmp_path):
    broken = tmp_path / LAYER.name
    elf_header_size = 64
    broken.write_bytes(LAYER.read_bytes()[:elf_header_size])
    result = run("env", f"LD_PRELOAD={broken}", LIVES, "once", options=["--require-all"])
    assert (result.status, result.unchecked_processes) == (2, ["lives"])


def test_child_that_is_started_past_the_c_library_is_named():
    result = run(STARTER, "directly", "/bin/sleep", "2")
    assert result.unchecked_processes == ["sleep"]
    assert run(STARTER, "+directly", "/bin/sleep", "0.5").report["unchecked"] == []


@pytest.mark.parametrize("script", ['sleep 0.6; exec "$0" "$@"', 'sleep 0.6; "$0" "$@"; true'])
def test_such_a_child_is_named_after_a_quiet_time_too(script):
    assert run("sh", "-c", script, STARTER, "directly", "/bin/sleep", "1").unchecked_processes == ["sleep"]


def test_many_short_processes_are_all_accounted_for():
    script = f"for job in 1 2 3; do (for round in $(seq 250); do /bin/true; {PROGRAMS}/static; done) & done; wait"
    [entry] = run("sh", "-c", script).report["unchecked"]
    assert "static (750 processes)" in entry["reason"]


def test_journals_of_ended_processes_make_room_for_later_ones():
    script = f'for round in $(seq 12); do {LIVES} once; sleep 0.6; done; stat -c %s "${{SHARECHECK_SESSION#*=}}"'
    result = run("sh", "-c", script)
    assert [(each["count"], len(each["also_in"])) for each in result.violations] == [(12, 11)]
    assert int(result.stdout.split()[-1]) < 13 * 256 * 1024


def test_journal_of_many_segments(tmp_path):
    source = "void glFlush(void); int main(void) {" + "glFlush();\n" * 1500 + "}"
    execute(["cc", "-xc", "-", "-o", tmp_path / "many", "-lGLESv2"], input=source, check=True)
    result = run(tmp_path / "many")
    assert (len(result.violations), result.report["complete"]) == (1500, True)


def test_python_s_subprocess():
    result = run(sys.executable, "-c", f"import subprocess; subprocess.run(['{LIVES}', 'once'], env={{}})")
    assert (result.findings, result.report["unchecked"]) == (MISTAKE, [])


@pytest.mark.parametrize("between", [[], ["env", "-i"]], ids=["plainly", "through a cleared environment"])
def test_run_inside_a_run(between, tmp_path):
    inner = [COMMAND, "run", "--report", tmp_path / "inner.json", "--fail-on", "never", "--enable", "context-leak"]
    outer = run(*between, *inner, "--", *between, LIVES, "repeat", 3)
    assert [(each["rule"], each["count"]) for each in outer.violations] == [("call-without-context", 3)]
    assert outer.report["unchecked"] == []
    assert [each["count"] for each in read_report(tmp_path / "inner.json")["violations"]] == [3]


def test_each_of_two_runs_keeps_its_own_rules(tmp_path):
    inner = [COMMAND, "run", "--report", tmp_path / "inner.json", "--disable", "call-without-context", "--enable",
             "context-leak", "--", "sh", "-c", f"{LIVES} once; {PROGRAMS}/static; true"]
    outer = run(*inner)
    assert (outer.status, outer.findings, outer.unchecked_processes) == (1, MISTAKE, ["static"])
    report = read_report(tmp_path / "inner.json")
    assert ([each["rule"] for each in report["violations"]], len(report["unchecked"])) == (["context-leak"], 1)


def test_inner_run_of_another_installation(tmp_path):
    for folder, file in (("bin", COMMAND), ("lib", LAYER)):
        (tmp_path / folder).mkdir()
        shutil.copy(file, tmp_path / folder)
    outer = run(tmp_path / "bin/sharecheck", "run", "--", LIVES, "once")
    assert [each["count"] for each in outer.violations] == [1] and outer.stderr.count("1 error") == 2
