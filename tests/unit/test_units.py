"""Runs each doctest case as a test of its own."""
import re

import pytest

from running import BUILD, execute


def cases():
    for folder in ("rules", "tools", "trace"):
        program = BUILD / "tests/unit" / folder / f"{folder}_tests"
        listing = execute([program, "--list-test-cases"]).stdout.splitlines()
        names = [line for line in listing if not line.startswith(("[doctest]", "====="))]
        assert names, f"{program} lists no test"
        for position, name in enumerate(names, 1):
            yield pytest.param(program, position, id=f"{folder}: {name}")


@pytest.mark.parametrize("program, position", cases())
def test_unit(program, position):
    done = execute([program, f"--first={position}", f"--last={position}"])
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"assertions: +[1-9]", done.stdout), done.stdout
