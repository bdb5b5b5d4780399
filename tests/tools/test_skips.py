"""A scenario is skipped only for what the driver does without the layer."""
from types import SimpleNamespace

import pytest

from scenarios import CANNOT_SHOW, skip_if_the_driver_cannot_show


def test_a_habit_of_the_driver_is_a_named_skip():
    bare = SimpleNamespace(returncode=CANNOT_SHOW, stderr="noise\nskipped: it lacks that\n")
    with pytest.raises(pytest.skip.Exception, match="example: it lacks that"):
        skip_if_the_driver_cannot_show("example", CANNOT_SHOW, lambda: bare)


def test_giving_up_only_under_the_layer_is_a_failure():
    with pytest.raises(AssertionError):
        skip_if_the_driver_cannot_show("example", CANNOT_SHOW, lambda: SimpleNamespace(returncode=0))
