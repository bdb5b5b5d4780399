"""A finding uses its API's own tokens, and gives the advice and the source that fit its case."""
import json
import re
from pathlib import Path

import pytest

from running import COMMAND, ROOT, execute, run, sharecheck
from scenarios import CATALOGUE, linux_scenarios, program_for, run_bare, skip_if_the_driver_cannot_show
from wording import assert_speaks_its_own_api, foreign_words


@pytest.fixture
def findings(x11):
    def of(api, name):
        scenario = next(each for each in linux_scenarios() if (each.api, each.name) == (api, name))
        env = {**x11, **scenario.variables}
        result = run(program_for(api), name, scenario.profile, options=scenario.options, env=env)
        skip_if_the_driver_cannot_show(scenario, result.report["program_status"], lambda: run_bare(scenario, env))
        return [each for each in result.violations if each["rule"] == scenario.rule]
    return of


def saved(folder, violations):
    path = folder / "saved.json"
    common = {"severity": "note", "count": 1, "message": "", "driver": "unknown", "stack": [], "related": []}
    path.write_text(json.dumps({"schema": 1, "processes": [{"name": "app"}], "violations": [
        {**common, "call": f"call{index}", **each} for index, each in enumerate(violations)]}))
    return sharecheck("report", path).violations


@pytest.mark.parametrize("api, name, tokens", [
    ("egl", "share_with_other_reset_strategy", "EGL_LOSE_CONTEXT_ON_RESET EGL_NO_RESET_NOTIFICATION"),
    ("glx", "share_with_other_reset_strategy", "GLX_LOSE_CONTEXT_ON_RESET_ARB GLX_NO_RESET_NOTIFICATION_ARB"),
    ("egl", "no_error_with_debug", "EGL_CONTEXT_OPENGL_NO_ERROR_KHR EGL_CONTEXT_OPENGL_DEBUG"),
    ("glx", "forward_compatible_before_3_0", "GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB"),
    ("egl", "share_es_with_desktop", "EGL_OPENGL_API EGL_OPENGL_ES_API"),
    ("glx", "share_core_with_compatibility", "GLX_CONTEXT_CORE_PROFILE_BIT_ARB"),
    ("egl", "bind_to_other_format", "EGL_DEPTH_SIZE"),
    ("glx", "bind_to_other_format", "GLX_DEPTH_SIZE"),
    ("glx", "render_type_is_a_bit", "GLX_RENDER_TYPE"),
    ("egl", "release_with_surface", "EGL_NO_CONTEXT"),
])
def test_a_message_has_the_tokens(api, name, tokens, findings):
    [violation] = findings(api, name)
    assert set(tokens.split()) <= set(re.findall(r"\w+", violation["message"]))


def test_every_token_is_spelt_as_khronos_does():
    token = re.compile(r"\b(?:EGL|GLX|WGL|GL)_[A-Z0-9_]+\b")
    headers = [*Path("/usr/include/EGL").glob("*.h"), *Path("/usr/share/khronos-api").glob("*.xml")]
    defined = {each for path in headers for each in token.findall(path.read_text("utf-8"))}
    ours = [ROOT / "rules/catalogue.toml", *(ROOT / "rules").rglob("*.[ch]pp")]
    ours = [path for path in ours if path.parent.name != "glsl"]
    used = {each for path in ours for each in token.findall(re.sub(r"//.*", "", path.read_text("utf-8")))}
    assert "WGL_LOSE_CONTEXT_ON_RESET_ARB" in used
    assert used - defined == set()


@pytest.mark.parametrize("name, case", [
    ("cache_outlives_its_window", "share-group-ended"),
    ("vertex_array_outlives_its_context", "context-ended"),
    ("deletion_meant_for_another_window", "deleted-in-wrong-context"),
    ("deletion_before_the_other_window_had_the_name", None),
    ("deletion_beside_a_window_of_another_thread", "deleted-in-wrong-context"),
    ("deletion_meant_for_a_window_that_has_closed", "deleted-in-wrong-context"),
    ("deletion_after_the_other_window_has_closed", None),
    ("name_generated_before_the_switch", "generated-elsewhere"),
    ("vertex_array_of_another_group", "never-shared"),
    ("uses_of_two_foreign_programs", "shareable"),
    ("probe_leaves_no_context", "released"),
    ("two_threads_that_never_had_a_context", "never-bound"),
    ("profile_for_es", "desktop-attribute"),
])
def test_the_advice_fits_the_case(name, case, findings):
    violations = findings("egl", name)
    rule = CATALOGUE[violations[0]["rule"]]
    assert {each["fix"] for each in violations} == {rule["case"][case]["fix"] if case else rule["fix"]}


def test_nothing_is_said_of_deleting_when_nothing_was_deleted(findings):
    violation = findings("egl", "cache_outlives_its_window")[0]
    assert "delet" not in violation["message"] + violation["fix"]


def test_a_deletion_in_the_wrong_context_leads_to_both_objects(findings):
    [violation] = findings("egl", "deletion_meant_for_another_window")
    assert "in place of buffer 1 of context #1" in violation["message"]
    assert [each["call"] for each in violation["related"]] == ["glDeleteBuffers", "glGenBuffers", "glGenBuffers",
                                                               "eglMakeCurrent"]
    assert "wrong context" in violation["message"]
    assert violation["related"][0]["moment"] >= violation["related"][3]["moment"] > violation["related"][2]["moment"]
    assert violation["contexts"] == [2, 1]


def test_every_rule_has_advice_and_a_source_for_each_of_its_apis(tmp_path):
    pairs = [{"rule": rule, "api": api} for rule, entry in CATALOGUE.items() for api in entry["apis"]]
    violations = saved(tmp_path, pairs)
    assert len(violations) == len(pairs)
    assert all(each["fix"] and each["source"] for each in violations)
    assert_speaks_its_own_api(violations)


def test_sources_of_opengl_itself_stay_for_every_api(tmp_path):
    violations = saved(tmp_path, [{"rule": "call-without-context", "api": api} for api in ("wgl", "egl", None)])
    assert {each["api"] or "": each["source"] for each in violations} == {
        "wgl": "OpenGL 4.6, 2.1; Microsoft, Rendering Context Functions", "egl": "OpenGL 4.6, 2.1",
        "": "OpenGL 4.6, 2.1"}


def test_a_saved_finding_keeps_its_advice_and_source(tmp_path):
    [violation] = saved(tmp_path, [{"rule": "context-invalid", "api": "egl", "fix": "old fix", "source": "GLX; EGL"}])
    assert (violation["fix"], violation["source"]) == ("old fix", "GLX; EGL")


def test_another_apis_words_are_noticed():
    violation = {"rule": "context-invalid", "api": "egl", "message": "", "related": [], "fix": "call glXIsDirect",
                 "source": "Microsoft, wglMakeCurrent; EGL 1.5, 3.7"}
    assert foreign_words(violation) == ["Microsoft", "glXIsDirect", "wglMakeCurrent"]


def test_explain_gives_every_case_and_source():
    rules = {each["id"]: each for each in json.loads(execute([COMMAND, "rules", "--json"]).stdout)}
    rule, entry = rules["surface-invalid"], CATALOGUE["surface-invalid"]
    assert [each["id"] for each in rule["cases"]] == [*entry["fix_in"], *entry["case"]]
    assert rule["source"] == "; ".join(entry["source"].values())
    text = " ".join(execute([COMMAND, "explain", rule["id"]]).stdout.split())
    assert all(f"{each['when']}: {each['fix']}" in text for each in rule["cases"])
