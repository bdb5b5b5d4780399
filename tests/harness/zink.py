"""Zink on lavapipe: a driver that needs no GPU, and that really holds a context's work back until it is flushed."""
from functools import cache

import pytest

from running import BUILD, execute

PROGRAMS = BUILD / "tests/zink/zink-programs"
UNAVAILABLE = 77
ZINK = {
    "GALLIUM_DRIVER": "zink",
    "LIBGL_ALWAYS_SOFTWARE": "1",
    # With a driver thread for each context, the pixels would depend on timing and on the number of processors.
    "GALLIUM_THREAD": "0",
    # Zink 22.3 otherwise moves some uploads ahead of earlier reads, even in a lone context.
    "ZINK_DEBUG": "noreorder",
}


@cache
def start_zink():
    """Without the layer, so that a fault of the layer's is never taken for a missing driver."""
    return execute([PROGRAMS], env=ZINK)


def skip_without_zink():
    done = start_zink()
    if done.returncode == UNAVAILABLE:
        pytest.skip(f"zink on lavapipe (mesa-vulkan-drivers) is not available: {done.stderr.splitlines()[-1]}")
    assert done.returncode == 0, done.stderr
