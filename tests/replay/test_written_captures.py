"""`sharecheck replay` on captures written call by call, for what recorded ones show only by chance."""
import pytest

from replaying import ARRAY_BUFFER, DISPLAY, TEXTURE0, TEXTURE_2D, TRIANGLES, Program, reasons, serious, two_threads
from stream_writer import Pointer


def test_finding_has_call_thread_frame_and_backtrace(tmp_path):
    program = Program()
    program.create(1)
    program.eglCreatePbufferSurface(DISPLAY, Pointer(7), None, result=Pointer(5))
    program.eglMakeCurrent(DISPLAY, Pointer(5), Pointer(5), Pointer(1), result=1)
    for _ in range(3):
        program.eglSwapBuffers(DISPLAY, Pointer(5), result=1)
    for thread in range(1, 11):
        program.eglGetError(result=0x3000, thread=thread)
    released = program.bind(0, backtrace=[("/opt/viewer", "close()", "/src/window.cpp", 12)])
    calls = [program.glFlush(backtrace=[("/opt/viewer", "paint()", "/src/view.cpp", line)]) for line in (40, 40, 41)]
    program.glFinish(thread=10)
    result = program.replay(tmp_path)

    first, second, third = result.violations
    assert (first["call_no"], first["thread"]["id"], first["frame"], first["count"]) == (calls[0], 0, 3, 2)
    assert [(frame["function"], frame["line"]) for frame in first["stack"]] == [("paint()", 40)]
    assert [(each["call_no"], each["stack"][0]["line"]) for each in first["related"]] == [(released, 12)]
    assert (second["call_no"], second["count"]) == (calls[2], 1)
    assert third["thread"] == {"id": 10, "name": "@a"}
    assert f"at call {calls[0]}   thread 0" in result.stderr and "view.cpp:40" in result.stderr
    assert result.report["processes"][0]["name"] == "viewer"


@pytest.mark.parametrize("fake, findings", [(True, []), (False, ["error:call-without-context"])])
def test_fake_call_is_not_blamed(fake, findings, tmp_path):
    program = Program()
    program.glViewport(0, 0, 1, 1, fake=fake)
    assert program.replay(tmp_path).findings == findings


def test_fake_call_updates_the_state(tmp_path):
    program = two_threads()
    program.glGenTextures(1, [1])
    program.upload(1)
    program.glEnable(TEXTURE_2D, thread=1)
    program.glBindTexture(TEXTURE_2D, 1, thread=1, fake=True)
    program.glDrawArrays(TRIANGLES, 0, 3, thread=1, fake=True)
    draw = program.glDrawArrays(TRIANGLES, 0, 3, thread=1)
    [violation] = program.replay(tmp_path).violations
    assert (violation["rule"], violation["call_no"]) == ("change-not-flushed", draw)


@pytest.mark.parametrize("fake, findings", [(True, ["warning:change-not-rebound"]), (False, [])])
def test_the_tracers_own_bind_makes_no_change_visible(fake, findings, tmp_path):
    program = two_threads()
    program.glGenBuffers(1, [1])
    program.glBindBuffer(ARRAY_BUFFER, 1, thread=1)
    program.glBindBuffer(ARRAY_BUFFER, 1)
    program.glBufferData(ARRAY_BUFFER, 4, b"1234", 0x88E4)
    program.glFinish()
    program.glBindBuffer(ARRAY_BUFFER, 0, thread=1, fake=fake)
    program.glBindBuffer(ARRAY_BUFFER, 1, thread=1, fake=fake)
    program.glGetBufferSubData(ARRAY_BUFFER, 0, 4, b"1234", thread=1)
    assert program.replay(tmp_path).findings == findings


def test_forked_child_uses_what_it_never_created(tmp_path):
    program = Program(set_up=False)
    program.glBindTexture(TEXTURE_2D, 9)
    program.eglSwapBuffers(DISPLAY, Pointer(5), result=1)
    program.create(2, share=1)
    program.bind(2, thread=1)
    program.glUseProgram(3, thread=1)
    program.eglDestroyContext(DISPLAY, Pointer(1), result=1)
    result = program.replay(tmp_path)
    assert (result.status, result.findings) == (0, [])
    assert any("start after the program did" in each for each in reasons(result))


def test_mistake_that_a_trimmed_capture_shows_whole_is_reported(tmp_path):
    program = Program(set_up=False)
    program.glFlush()
    program.bind(0)
    late = program.glFlush()
    assert [(each["rule"], each["call_no"]) for each in program.replay(tmp_path).violations] == [
        ("call-without-context", late)]


@pytest.mark.parametrize("version, findings", [("4.5 Mesa", []), (None, ["error:call-without-context"] * 2)])
def test_context_of_the_other_window_system_shows_in_a_result(version, findings, tmp_path):
    program = Program()
    program.glFlush()
    program.glGetString(0x1F02, result=version)
    assert program.replay(tmp_path).findings == findings


@pytest.mark.parametrize("holder_goes_on, severity", [(True, "error"), (False, "warning")])
def test_thread_that_falls_silent_may_have_ended(holder_goes_on, severity, tmp_path):
    program = two_threads()
    program.bind(2)
    if holder_goes_on:
        program.glFlush(thread=1)
    assert program.replay(tmp_path).findings == [f"{severity}:context-current-elsewhere"]


def test_bind_that_overlaps_the_release_is_legal(tmp_path):
    program = two_threads()
    release = program.stream.enter("eglMakeCurrent", {"d": DISPLAY, "w": None, "r": None, "c": None}, thread=1)
    program.bind(2)
    program.stream.leave(release, 1)
    program.glFlush()
    assert program.replay(tmp_path).findings == []


def test_call_that_the_program_died_in_is_judged(tmp_path):
    program = two_threads()
    program.create(3)
    program.eglDestroyContext(DISPLAY, Pointer(3), result=1)
    fatal = program.stream.enter("eglCreateContext", {"d": DISPLAY, "c": None, "s": Pointer(3), "a": None})
    result = program.replay(tmp_path)
    assert [(each["rule"], each["call_no"], each["driver"]) for each in result.violations] == [
        ("share-invalid-context", fatal, "unknown")]
    assert f"ends inside call {fatal} (eglCreateContext)" in result.stderr


def test_unreadable_argument_turns_the_object_rules_off(tmp_path):
    program = two_threads()
    program.glGenTextures(1, [1])
    program.glDeleteTextures(1, [1])
    odd = program.glGenTextures(1, "not an array")
    program.glBindTexture(TEXTURE_2D, 1)
    result = program.replay(tmp_path)
    assert result.findings == []
    assert f"call {odd} (glGenTextures) has an argument that cannot be read" in result.stderr


@pytest.mark.parametrize("function, listed", [("glImportMemoryFdEXT", True), ("glFenceSync", False)])
def test_stores_that_apitrace_does_not_record_are_listed(function, listed, tmp_path):
    program = two_threads()
    program.eglGetProcAddress(function, result=0x1000)
    assert ("apitrace does not record" in program.replay(tmp_path).stderr) == listed


def test_unknown_function_is_named(tmp_path):
    program = two_threads()
    program.glFutureEXT(1)
    assert "such as glFutureEXT" in program.replay(tmp_path).stderr


USED = "uniform sampler2D picture; void main() { gl_FragColor = texture2D(picture, vec2(0)); }"
UNUSED = "uniform sampler2D picture; void main() { gl_FragColor = vec4(1); }"
BOUND = "layout(binding = 2) " + USED


@pytest.mark.parametrize("source, location, unit, findings", [
    (USED, 4, 2, ["error:change-not-flushed"]),
    (USED, 4, 1, []),
    (USED, -1, 2, []),
    (USED, None, 2, ["warning:change-not-flushed"]),
    (UNUSED, None, 2, []),
    (BOUND, 4, None, ["error:change-not-flushed"]),
    (None, 4, 2, ["warning:change-not-flushed"]),
], ids=["sampled", "other unit", "inactive", "location unseen", "not mentioned", "layout", "binary"])
def test_samplers_come_from_the_recorded_source(source, location, unit, findings, tmp_path):
    program = two_threads()
    program.glCreateProgram(result=1)
    if source:
        program.glCreateShader(0x8B30, result=2)
        program.glShaderSource(2, 2, [source[:12], source[12:]], None)
        program.glAttachShader(1, 2)
        program.glLinkProgram(1)
        program.glDeleteShader(2)
    else:
        program.glProgramBinary(1, 1, b"1234", 4)
    program.glUseProgram(1)
    if location is not None:
        program.glGetUniformLocation(1, "picture", result=location)
    if unit is not None:
        program.glUniform1i(4, unit)
    program.glGenTextures(1, [1], thread=1)
    program.upload(1, thread=1)
    program.glActiveTexture(TEXTURE0 + 2)
    program.glBindTexture(TEXTURE_2D, 1)
    program.glDrawArrays(TRIANGLES, 0, 3)
    assert serious(program.replay(tmp_path)) == findings
