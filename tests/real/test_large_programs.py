"""Programs that probe the driver, start sandboxes and leave daemons behind."""
import shutil
import sys
from pathlib import Path

import pytest

from running import ROOT, execute, run

JARS = [Path("/usr/share/java", name) for name in ("jogl2.jar", "gluegen2-rt.jar")]


def test_jogl_s_probing_is_no_error(x11):
    if not shutil.which("javac") or not all(jar.exists() for jar in JARS):
        pytest.skip("JOGL or a JDK is not installed")
    command = ["java", "-Djava.awt.headless=true", "-Djava.library.path=/usr/lib/jni", "-cp", ":".join(map(str, JARS)),
               ROOT / "tests/real/WithJogl.java"]
    # Debian 12's JOGL finds no profile on later versions.
    result = run(*command, env={**x11, "MESA_GL_VERSION_OVERRIDE": "3.0"})
    assert (result.status, result.stdout) == (0, "error 0\n"), result.stderr
    assert result.report["summary"]["contexts"] >= 2


def test_webkit_gives_the_same_findings_in_its_sandbox(x11, tmp_path):
    page = [sys.executable, ROOT / "tests/real/webgl_page.py"]
    # With GPU painting, WebKit hands tiles to two other threads with no fence. Which rules that breaks depends on
    # whose call comes first, so two runs could not be compared.
    env = {**x11, "HOME": tmp_path, "XDG_RUNTIME_DIR": tmp_path, "NO_AT_BRIDGE": 1,
           "DBUS_SESSION_BUS_ADDRESS": "disabled:", "WEBKIT_SKIA_ENABLE_CPU_RENDERING": 1}
    bare = execute([*page, "sandboxed"], env)
    if bare.stdout != "0 255 0 255\n":
        pytest.skip(f"WebKitGTK cannot show the page here by itself: {bare.stderr.strip()[-200:]}")

    def seen(mode):
        result = run(*page, mode, env=env)
        assert (result.stdout, result.unchecked_processes) == (bare.stdout, []), result.stderr
        processes = {each["name"] for each in result.report["processes"] if each["contexts"]}
        return result.status, set(result.findings), processes

    sandboxed = seen("sandboxed")
    assert sandboxed == seen("open") and any(name.startswith("WebKit") for name in sandboxed[2])
