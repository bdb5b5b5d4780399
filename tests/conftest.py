import os
import shutil
from contextlib import ExitStack

import pytest

from scenarios import run_bare
from wine import TARGET_PARAMETERS, TARGETS, Windows, wine_session
from xvfb import XServer

# Results must not depend on the desktop or the GPU of whoever runs the tests.
for variable in ("DISPLAY", "WAYLAND_DISPLAY", "NO_COLOR", "GITHUB_ACTIONS"):
    os.environ.pop(variable, None)
os.environ["LIBGL_ALWAYS_SOFTWARE"] = "1"

# Two screens, and indirect GLX.
X_OPTIONS = ("-screen", "1", "640x480x24", "+iglx")


@pytest.fixture(scope="session")
def x11():
    """The environment for a program that needs X, on a server that tests share."""
    with XServer(*X_OPTIONS) as server:
        yield server


@pytest.fixture
def own_x11():
    """The same on a server of the test's own, for a program that may crash it."""
    with XServer(*X_OPTIONS) as server:
        yield server


@pytest.fixture
def scenario_env(scenario, request):
    """The environment for a Linux scenario. It is skipped only for what happens without the layer."""
    if not scenario.indirect:
        return {**request.getfixturevalue("x11"), **scenario.variables}
    server = request.getfixturevalue("own_x11")
    bare = run_bare(scenario, {**server, **scenario.variables})
    if bare.returncode != 0 and not server.alive:
        pytest.skip(f"{scenario}: this X server crashes on its indirect GLX calls, without the layer too")
    return {**server, **scenario.variables}


@pytest.fixture
def setuid_program(tmp_path):
    """A copy of `true` that runs as another user."""
    if os.geteuid() != 0:
        pytest.skip("only root can make a program setuid to another user")
    program = shutil.copy("/bin/true", tmp_path)
    os.chown(program, 65534, -1)
    os.chmod(program, 0o4755)
    return program


@pytest.fixture(params=TARGET_PARAMETERS)
def windows(request):
    return Windows(request.param)


@pytest.fixture
def programs(windows):
    return windows.build / "tests/windows/programs"


def pytest_configure(config):
    # Not a fixture, because the WGL scenarios are listed by their own program while tests are collected.
    if TARGETS and not hasattr(config, "workerinput"):
        stack = ExitStack()
        config.add_cleanup(stack.close)
        stack.enter_context(wine_session())


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (len(reporter.stats.get(outcome, []))
                                           for outcome in ("passed", "failed", "error", "skipped"))
        reporter.write_line(f"{passed} passed, {failed + errors} failed, {skipped} skipped")
