"""`sharecheck run --capture`: the layer and apitrace in one process."""
import pytest

from listing import list_calls
from replaying import record, replay, serious
from running import BUILD, run

PROGRAMS = BUILD / "tests/layer/programs"


def names(capture):
    return [call["name"] for call in list_calls(capture)[0]]


@pytest.mark.parametrize("api, program", [
    ("gl", ["linked-gl"]), ("gl", ["linked-glx"]), ("egl", ["linked-gles"]), ("egl", ["linked-opengl"]),
    ("egl", ["looked_up", "local"]), ("egl", ["looked_up", "proc"]), ("egl", ["looked_up", "default"]),
], ids=str)
def test_each_tool_sees_what_it_sees_alone(api, program, x11, tmp_path):
    program = [PROGRAMS / program[0], *program[1:]]
    environment = x11 if api == "gl" else {}
    stacked, alone = tmp_path / "stacked.trace", tmp_path / "alone.trace"
    live = run(*program, options=["--capture", stacked], env=environment)
    assert (live.status, live.stdout) == (1, "0.25 0.5 0.75 1\n"), live.stderr
    assert serious(live) == serious(replay(stacked)) == ["error:call-without-context"] * 2
    assert all(each["stack"][0]["function"] == "main" for each in live.violations if each["severity"] == "error")

    record(alone, *program, api=api, env=environment)
    assert names(stacked) == names(alone)


@pytest.mark.parametrize("program, options", [("glmark2", []), ("glmark2-es2", ["--capture-api", "egl"])])
def test_glmark2(program, options, x11, tmp_path):
    capture = tmp_path / "glmark2.trace"
    live = run(program, "-s", "64x64", "-b", "texture:nframes=3", options=["--capture", capture, *options], env=x11)
    replayed = replay(capture)
    assert (live.status, serious(live), replayed.status, serious(replayed)) == (0, [], 0, []), live.stderr
    assert live.report["summary"]["contexts"] == replayed.report["summary"]["contexts"] > 0
    assert names(capture).count("glDrawArrays") == 3


def test_abort_leaves_a_capture(tmp_path):
    capture = tmp_path / "aborted.trace"
    live = run(PROGRAMS / "linked-gles", options=["--abort", "--capture", capture])
    assert live.status == 128 + 6
    assert names(capture)[-1] == "eglMakeCurrent"


def test_capture_of_an_earlier_run_is_not_passed_off_as_this_one(tmp_path):
    capture = tmp_path / "old.trace"
    capture.write_text("old")
    live = run("true", options=["--capture", capture])
    assert "apitrace recorded nothing" in live.stderr
    assert not capture.exists()


def test_missing_apitrace_is_named_before_the_program_starts(tmp_path):
    live = run("/bin/echo", "started", options=["--capture", tmp_path / "a.trace"], env={"PATH": tmp_path})
    assert (live.status, live.stdout) == (2, "")
    assert "--capture needs apitrace" in live.stderr


def test_each_process_gets_its_own_capture(tmp_path):
    (tmp_path / "app.1.trace").write_text("someone else's")
    live = run("sh", "-c", '"$0" once; "$0" clean & "$0" clean; wait', PROGRAMS / "lives",
               options=["--capture", "app.trace"], cwd=tmp_path)
    assert "recording EGL, since DISPLAY is not set" in live.stderr
    assert "app.trace, app.2.trace, app.3.trace" in live.stderr
    assert sorted(file.name for file in tmp_path.iterdir()) == ["app.1.trace", "app.2.trace", "app.3.trace",
                                                                "app.trace"]
    assert [serious(replay(tmp_path / name)) for name in ("app.trace", "app.2.trace", "app.3.trace")] == [
        ["error:call-without-context"], [], []]


def test_earlier_capture_outlasts_a_failed_launch(tmp_path):
    capture = tmp_path / "old.trace"
    capture.write_text("old")
    assert run("no-such-program", options=["--capture", capture]).status == 127
    assert capture.read_text() == "old"


def test_recorded_stack_starts_in_the_program(tmp_path):
    capture = tmp_path / "stacks.trace"
    run(PROGRAMS / "linked-gles", options=["--capture", capture], env={"APITRACE_BACKTRACE": "gl*"})
    assert [each["stack"][0]["function"] for each in replay(capture).violations] == ["main", "main"]


def test_child_that_is_forked_before_gl_gets_its_own_capture(tmp_path):
    run(PROGRAMS / "lives", "fork-first", options=["--capture", "app.trace"], cwd=tmp_path)
    assert [serious(replay(file)) for file in tmp_path.iterdir()] == [["error:call-without-context"]] * 2


def test_capture_is_written_through_a_link(tmp_path):
    (tmp_path / "big").mkdir()
    (tmp_path / "app.trace").symlink_to("big/real.trace")
    run(PROGRAMS / "lives", "once", options=["--capture", "app.trace"], cwd=tmp_path)
    assert (tmp_path / "app.trace").is_symlink()
    assert "glClearColor" in names(tmp_path / "big/real.trace")


@pytest.mark.parametrize("program, recorded, advice", [("linked-gles", "gl", "egl"), ("linked-gl", "egl", "gl")])
def test_capture_of_the_wrong_api_is_admitted(program, recorded, advice, x11, tmp_path):
    def check(api):
        return run(PROGRAMS / program, options=["--capture", tmp_path / "a.trace", "--capture-api", api], env=x11)
    assert f"--capture-api {advice} records them" in check(recorded).stderr
    assert "the capture lacks" not in check(advice).stderr
