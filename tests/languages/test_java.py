"""Java frames, from real JVMs."""
import re
import shutil
from pathlib import Path

import pytest

from running import ROOT, execute, run

SOURCES = ROOT / "tests/languages/java"
BINDINGS = {"Jogl": ["jogl2.jar", "gluegen2-rt.jar"], "Lwjgl": ["lwjgl.jar"]}
# Compiles the program's methods and the binding's native ones at their first call, and nothing else.
COMPILED = ["-Xcomp", "-XX:-TieredCompilation", "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=compileonly,com.example.*::*", "-XX:CompileCommand=compileonly,*::*FramebufferTexture*"]

pytestmark = [pytest.mark.skipif(not shutil.which("javac"), reason="no JDK is installed"),
              pytest.mark.xdist_group("java")]


def jars(binding):
    return [Path("/usr/share/java", name) for name in BINDINGS[binding]]


def is_installed(binding):
    return all(jar.exists() for jar in jars(binding))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A folder with the classes, and with awkward.so."""
    folder = tmp_path_factory.mktemp("java")
    bindings = list(filter(is_installed, BINDINGS))
    names = ["Awkward", "Scene", *(binding + "Scene" for binding in bindings)]
    include = Path(shutil.which("javac")).resolve().parents[1] / "include"
    for command in (["javac", "-encoding", "UTF-8", "-d", folder,
                     "-cp", ":".join(str(jar) for binding in bindings for jar in jars(binding)),
                     *(SOURCES / f"com/example/{name}.java" for name in names)],
                    ["cc", "-g", "-shared", "-fPIC", f"-I{include}", f"-I{include}/linux", SOURCES / "awkward.c",
                     "-o", folder / "awkward.so", "-lGLESv2", "-pthread"]):
        done = execute(command)
        assert done.returncode == 0, done.stderr
    return folder


def marked(function, mark):
    """The frame of a function of com.example, at the line whose comment is `mark`."""
    file = f"com/example/{re.split('[.$]', function)[0]}.java"
    lines = (SOURCES / file).read_text("utf-8").splitlines()
    [line] = [number for number, text in enumerate(lines, 1) if text.endswith("// " + mark)]
    return "com.example." + function, file, line


def own_frames(place):
    """The program's Java frames that have a line."""
    return [(frame["function"], frame["file"], frame["line"]) for frame in place["stack"]
            if frame.get("language") == "java" and frame["function"].startswith("com.example.") and frame.get("line")]


def has_java(place):
    return any(frame.get("language") == "java" for frame in place["stack"])


@pytest.mark.parametrize("options", [["-Xint"], COMPILED], ids=["interpreted", "compiled"])
@pytest.mark.parametrize("binding", BINDINGS)
def test_each_caller_gets_its_lines_in_both_stacks(binding, options, built, x11):
    if not is_installed(binding):
        pytest.skip(f"{binding.upper()} is not installed")
    if binding == "Lwjgl" and not shutil.which("xrandr"):
        pytest.skip("LWJGL 2 needs xrandr, which is not installed")
    scene = binding + "Scene"
    # Debian 12's JOGL finds no profile on later versions.
    result = run("java", *options, "-Djava.awt.headless=true", "-Djava.library.path=/usr/lib/jni",
                 "-cp", ":".join(map(str, [built, *jars(binding)])), "com.example." + scene,
                 env={**x11, "MESA_GL_VERSION_OVERRIDE": "3.0"})
    assert (result.status, result.stdout) == (1, "played\n"), result.stderr
    sky, sea = [each for each in result.violations if each["severity"] == "error"]
    assert [(each["rule"], each["count"]) for each in (sky, sea)] == [("object-use-after-delete", 3)] * 2
    assert sky["site_fingerprint"] != sea["site_fingerprint"]

    use, delete = marked(scene + ".attach", "use"), marked(scene + ".delete", "delete")
    assert own_frames(sky)[:3] == [use, marked("Scene.drawSky", "sky"), marked("Scene.play", "loop")]
    assert own_frames(sea)[:2] == [use, marked("Scene.lambda$drawSea$0", "sea")]
    for finding, mark in ((sky, "delete sky"), (sea, "delete sea")):
        [deletion] = [each for each in finding["related"] if each["call"] == "glDeleteTextures"]
        assert own_frames(deletion)[:2] == [delete, marked("Scene.play", mark)]

    # No frame is nameless, and none has a name that changes with each run.
    assert all(frame.get("module") and "$$Lambda" not in frame.get("function", "") for frame in sea["stack"])
    assert f"{scene}.java:{use[2]}" in result.stderr


def run_awkward(built, *options, admits_a_lack=False):
    result = run("java", "-Xmx32m", *options, "-cp", built, "com.example.Awkward", built / "awkward.so")
    assert result.stdout == "caught this\nthread stays unattached true\nchild ends true\nplugin is unloaded true\n", \
        result.stderr
    assert ("not checked: the Java frames" in result.stderr) == admits_a_lack
    return {each["call"]: each for each in result.violations}


@pytest.mark.parametrize("options", ["-XX:+UseSerialGC", "-XX:+UseG1GC -Xcheck:jni"])
def test_the_jvm_is_entered_only_where_it_is_safe(options, built):
    findings = run_awkward(built, *options.split())
    assert findings["glBufferData"]["count"] == 5000
    assert {call: own_frames(each)[0] for call, each in findings.items() if has_java(each)} == {
        "glBufferData": marked("Awkward.main", "critical"),
        "glClear": marked("Awkward.main", "pending"),
        "glFlush": marked("Awkward$Plugin.run", "plugin"),
        "glFinish": marked("Awkward.𝒳größe", "unusual name")}
    assert {call for call, each in findings.items() if not has_java(each)} == {"glEnable", "glDisable", "glCullFace"}
    assert [frame["function"] for frame in findings["glClear"]["stack"]] == [
        "Java_com_example_Awkward_withPendingException", "com.example.Awkward.withPendingException",
        "com.example.Awkward.main"]


def test_no_java_frames_where_a_critical_native_may_run(built):
    option = "-XX:+CriticalJNINatives"
    if "CriticalJNINatives" not in execute(["java", "-XX:+PrintFlagsFinal", "-version"]).stdout:
        pytest.skip("this JDK has no critical natives")
    findings = run_awkward(built, option, admits_a_lack=True)
    assert "glFinish" in findings and not any(map(has_java, findings.values()))


def test_an_ordinary_downcall_has_java_frames_and_a_critical_one_has_none():
    recent = [release.parent / "bin/java" for release in Path("/usr/lib/jvm").glob("*/release")
              if re.search(r'JAVA_VERSION="(2[2-9]|[3-9]\d)', release.read_text())
              and (release.parent / "bin/javac").exists()]
    if not recent:
        pytest.skip("no JDK from 22 on is installed")
    result = run(recent[0], "--enable-native-access=ALL-UNNAMED", SOURCES / "Downcalls.java")
    critical, ordinary = result.violations
    assert (critical["call"], has_java(critical)) == ("glFlush", False)
    frame = next(frame for frame in ordinary["stack"] if frame.get("file") == "Downcalls.java")
    assert (SOURCES / "Downcalls.java").read_text().splitlines()[frame["line"] - 1].endswith("// ordinary")
