"""Every GLX and EGL test of piglit ends as it does without the layer, and raises the findings listed here.

The verdicts on those findings are model-labelled, from the specifications and from piglit's source.
"""
import re
from pathlib import Path

import pytest

from running import execute, run

PIGLIT = Path("/usr/lib/x86_64-linux-gnu/piglit")
TESTS = sorted(path.name for pattern in ("glx-*", "egl*") for path in (PIGLIT / "bin").glob(pattern))

BAD_ATTRIBUTE, BAD_VERSION = "error:create-bad-attribute", "error:create-undefined-version"
EXPECTED = {
    # These make an invalid call on purpose, to see it refused.
    "egl-create-context-invalid-attribute-gl": {BAD_ATTRIBUTE},
    "egl-create-context-invalid-attribute-gles": {BAD_ATTRIBUTE},
    "egl-create-context-invalid-flag-gl": {BAD_ATTRIBUTE},
    "egl-create-context-invalid-flag-gles": {BAD_ATTRIBUTE},
    "egl-create-context-invalid-gl-version": {BAD_VERSION},
    "egl-create-context-invalid-profile": {"error:create-bad-profile"},
    "egl-create-context-no-error": {"error:create-no-error-conflict"},
    "egl-create-surface": {"error:window-surface-duplicate"},
    "glx-create-context-ext-no-config-context": {BAD_ATTRIBUTE},
    "glx-create-context-invalid-attribute": {BAD_ATTRIBUTE},
    "glx-create-context-invalid-es-version": {BAD_VERSION},
    "glx-create-context-invalid-flag": {BAD_ATTRIBUTE},
    "glx-create-context-invalid-flag-forward-compatible": {BAD_VERSION},
    "glx-create-context-invalid-gl-version": {BAD_VERSION},
    "glx-create-context-invalid-profile": {"warning:create-bad-profile"},
    "glx-create-context-invalid-render-type": {BAD_ATTRIBUTE},
    "glx-create-context-invalid-render-type-color-index": {BAD_VERSION},
    "glx-destroycontext-3": {"error:context-invalid"},
    "glx-egl-switch-context": {"warning:bind-mixed-window-apis"},
    "glx-fbconfig-bad": {"error:create-invalid-target"},
    "glx-swap-pixmap-bad": {"error:surface-invalid"},
    # It asks for a forward-compatible OpenGL 1.0, which EGL 1.5, 3.7.1.6 refuses.
    "egl-create-context-valid-flag-forward-compatible-gl": {BAD_VERSION},
    # It counts through versions that do not exist, such as 1.6 and 2.2.
    "egl-create-context-verify-gl-flavor": {BAD_VERSION},
    # Beside its invalid request, it gives glXDestroyContext a stack address that was never a context.
    "glx-create-context-no-error": {"error:create-no-error-conflict", "error:context-invalid"},
    # Its second context binds the first one's framebuffer, which only Mesa shares (OpenGL 4.6, 5.1).
    "glx-context-flush-control": {"error:container-wrong-context"},
}
# Whether the program makes these mistakes depends on how its threads are scheduled.
POSSIBLE = {
    # The main thread never flushes the first texture, and the loader only flushes the others (OpenGL 4.6, 5.3.1).
    "glx-multithread-texture": {"error:change-not-flushed", "warning:change-not-completed"},
}


def outcome(status, stdout):
    return status, tuple(re.findall(r'PIGLIT: {"result": "(\w+)"', stdout))


@pytest.mark.parametrize("name", TESTS or [pytest.param("", marks=pytest.mark.skip(reason="piglit is not installed"))])
def test_piglit(name, x11, tmp_path):
    command, env = [PIGLIT / "bin" / name, "-auto"], {**x11, "PIGLIT_SOURCE_DIR": PIGLIT}
    bare_outcomes, checked_outcomes = set(), set()
    # A few tests race or measure time, and do not always end alike by themselves.
    for _ in range(5):
        bare, checked = execute(command, env=env, cwd=tmp_path), run(*command, env=env)
        bare_outcomes.add(outcome(128 - bare.returncode if bare.returncode < 0 else bare.returncode, bare.stdout))
        checked_outcomes.add(outcome(checked.report["program_status"], checked.stdout))
        serious = {each for each in checked.findings if not each.startswith("note:")}
        assert serious - POSSIBLE.get(name, set()) == EXPECTED.get(name, set()), checked.stderr
        if bare_outcomes & checked_outcomes:
            return
    pytest.fail(f"it ended as {bare_outcomes} by itself, and as {checked_outcomes} under the layer")
