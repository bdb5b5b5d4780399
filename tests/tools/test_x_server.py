"""A test that takes the X server down fails no other test."""
import signal

import pytest

from running import execute


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGSEGV], ids=lambda each: each.name)
def test_a_dead_server_is_replaced(own_x11, death):
    first = own_x11.process
    assert execute(["glxinfo", "-B"], env=own_x11).returncode == 0 and own_x11.process is first
    first.send_signal(death)
    assert execute(["glxinfo", "-B"], env=own_x11).returncode == 0 and own_x11.process is not first
