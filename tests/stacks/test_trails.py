"""A stack that is known again without a walk is the one that a walk would give."""
import pytest

from running import BUILD, execute


def stacks_and_walks(mode):
    result = execute([BUILD / "tests/stacks/trails", mode])
    assert result.returncode == 0, result.stdout
    return map(int, result.stdout.split())


@pytest.mark.parametrize("mode", ["calls", "signals"])
def test_most_stacks_need_no_walk(mode):
    stacks, walks = stacks_and_walks(mode)
    assert stacks == 20_000 and walks < stacks / 5


def test_no_slot_of_a_stack_that_is_gone_is_read():
    stacks, _ = stacks_and_walks("coroutines")
    assert stacks == 400
