"""`sharecheck replay` on captures that apitrace recorded."""
import re
import subprocess

import pytest

from listing import UPSTREAM_CAPTURES, WGL_CAPTURES
from replaying import reasons, record, replay, serious, unpacked
from running import BUILD, ROOT, execute
from scenarios import CATALOGUE

VERDICTS = dict(line.split("\t") for line in (WGL_CAPTURES / "expected.tsv").read_text().splitlines())
LIVE_ONLY = {rule for rule, entry in CATALOGUE.items() if entry.get("live_only")}


def dumped_calls(capture):
    """By number: the thread and the function, as apitrace gives them."""
    dump = execute(["apitrace", "dump", "--verbose", "--thread-ids", "--color=never", capture]).stdout
    return {int(number): (int(thread, 16), name)
            for number, thread, name in re.findall(r"^(\d+) @([0-9a-f]+) (\w+)\(", dump, re.M)}


def test_every_wgl_capture_has_a_verdict():
    assert set(VERDICTS) == {path.name for path in WGL_CAPTURES.glob("*.trace")}


@pytest.mark.parametrize("name", [name for name, verdict in VERDICTS.items() if verdict not in "-?"])
def test_wgl_mistake(name):
    result = replay(WGL_CAPTURES / name)
    assert VERDICTS[name] in {each["rule"] for each in result.violations}, result.stderr
    errors = {each["rule"] for each in result.violations if each["severity"] == "error"}
    assert errors <= {VERDICTS[name]}, result.stderr
    assert result.status == (1 if errors else 0)

    calls = dumped_calls(WGL_CAPTURES / name)
    for violation in result.violations:
        for place in violation, *violation["related"]:
            assert calls[place["call_no"]] == (place["thread"]["id"], place["call"])


@pytest.mark.parametrize("name", [name for name, verdict in VERDICTS.items() if verdict == "-"])
def test_legal_wgl_program(name):
    result = replay(WGL_CAPTURES / name)
    assert (result.status, serious(result), reasons(result)) == (0, [], []), result.stderr
    assert result.report["summary"]["contexts"] > 0


def test_wined3d():
    result = replay(WGL_CAPTURES / "wined3d.trace")
    assert (result.status, serious(result)) == (0, []), result.stderr
    assert result.report["summary"]["contexts"] > 1


@pytest.mark.parametrize("name, ending", {
    "glthreads": "ends inside call", "glxsimple": None, "tri": None, "tri_glsl": None,
    "incomplete-call": "ends inside call", "zlib-no-eof": "is cut off after call"}.items())
def test_upstream_capture_is_read_to_the_end(name, ending):
    capture = UPSTREAM_CAPTURES / f"{name}.trace"
    if not capture.exists():
        pytest.skip("set SHARECHECK_UPSTREAM_CAPTURES to a folder with the GLX captures of apitrace-tests")
    result = replay(capture)
    assert (result.status, serious(result), result.report["complete"]) == (0, [], True), result.stderr
    calls = dumped_calls(capture)
    creations = [name for _, name in calls.values() if re.fullmatch("glXCreate.*Context.*", name)]
    assert result.report["summary"]["contexts"] == len(creations)
    assert f"{ending} {max(calls)}" in result.stderr if ending else reasons(result) == []


@pytest.mark.parametrize("name", ["wined3d", "upload_unflushed", "share_into_lists"])
def test_repacked_copies_give_identical_reports(name, tmp_path):
    original = WGL_CAPTURES / f"{name}.trace"
    copy = tmp_path / "copy.trace"
    copy.write_bytes(original.read_bytes())
    expected = replay(copy)
    assert expected.report["summary"]["contexts"] > 0
    for option in "--snappy", "--zlib", "--brotli=4":
        subprocess.run(["apitrace", "repack", option, original, copy], check=True, capture_output=True)
        assert replay(copy) == expected, option
    subprocess.run(["zstd", "-qf", "-o", copy], input=unpacked(original, tmp_path), check=True)
    assert replay(copy) == expected


@pytest.mark.parametrize("program, api", [("glmark2", "gl"), ("glmark2-es2", "egl")])
def test_glmark2_is_clean_whole_and_trimmed(program, api, x11, tmp_path):
    capture, trimmed = tmp_path / "whole.trace", tmp_path / "trimmed.trace"
    scenes = [word for scene in ("build", "texture", "buffer") for word in ("-b", f"{scene}:nframes=3")]
    record(capture, program, "-s", "64x64", *scenes, api=api, env=x11)
    result = replay(capture)
    assert (result.status, serious(result), reasons(result)) == (0, [], []), result.stderr
    assert result.report["summary"]["contexts"] >= 3

    names = [name for _, (_, name) in sorted(dumped_calls(capture).items())]
    first_draw = names.index("glDrawArrays")
    subprocess.run(["apitrace", "trim", f"--calls={first_draw}-", "-o", trimmed, capture], check=True,
                   capture_output=True)
    result = replay(trimmed)
    assert (result.status, serious(result)) == (0, []), result.stderr
    assert "seems to start after the program did" in result.stderr


@pytest.mark.parametrize("name", ["ok_fence", "ok_migrate", "ok_same_vao_number", "ok_bootstrap",
                                  "ok_first_member_gone"])
def test_legal_program_stays_legal_wherever_it_is_trimmed(name, tmp_path):
    capture = WGL_CAPTURES / f"{name}.trace"
    starts = [number for number, (_, function) in dumped_calls(capture).items() if function != "wglGetProcAddress"]
    for start in starts:
        subprocess.run(["apitrace", "trim", f"--calls={start}-", "-o", tmp_path / f"{start}.trace", capture],
                       check=True, capture_output=True)
    result = replay(*tmp_path.glob("*.trace"))
    assert (result.status, serious(result)) == (0, []), result.stderr
    assert len(result.report["processes"]) == len(starts)


def test_recorded_backtrace(tmp_path):
    capture = tmp_path / "linked.trace"
    record(capture, BUILD / "tests/layer/programs/linked-gles", api="egl", env={"APITRACE_BACKTRACE": "gl* eglMake*"})
    result = replay(capture)
    assert [each["call"] for each in result.violations] == ["glClearColor", "glBindTexture"], result.stderr
    for violation in result.violations:
        assert [frame["function"] for frame in violation["stack"][:1]] == ["main"]
        assert "use_context" in [frame["function"] for frame in violation["related"][0]["stack"]]
    assert "linked.c:" in result.stderr


def test_rules_that_could_not_be_checked_are_listed():
    never, partly = [each["rules"] for each in
                     replay(WGL_CAPTURES / "ok_fence.trace", "--enable", "context-leak").report["unchecked"]]
    assert set(never) == {rule for rule in LIVE_ONLY if "wgl" in CATALOGUE[rule]["apis"]}
    assert "bind-format-mismatch" in partly


def test_the_manual_lists_the_live_only_rules():
    section = (ROOT / "docs/captures.md").read_text().split("## Live-only rules")[1].split("\n#")[0]
    assert {word for word in re.findall(r"`([a-z-]+)`", section) if word in CATALOGUE} == LIVE_ONLY
