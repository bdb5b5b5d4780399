"""Names and callers of code that a just-in-time compiler lists in /tmp/perf-PID.map."""
import os
from pathlib import Path

import pytest

from running import BUILD, run


def stacks(mode):
    result = run(BUILD / "tests/languages/jit/compiler", mode)
    for ending in ("", ".moved"):
        Path(f"/tmp/perf-{int(result.stdout)}.map{ending}").unlink(missing_ok=True)
    assert result.status == 1, result.stderr
    return [each["stack"] for each in result.violations]


def names(stack):
    return [frame.get("function", "") for frame in stack]


@pytest.mark.parametrize("mode", ["plain", "frameless", "garbage", "buffered"])
def test_listed_code_has_its_last_name_and_its_callers(mode):
    [stack] = stacks(mode)
    assert names(stack)[:5] == ["flush", "void [app] Gl::Flush()", "get sky", "run", "main"]
    assert [frame.get("language", "") for frame in stack[:4]] == ["", "jit", "jit", ""]
    assert (stack[2]["file"], stack[2]["line"]) == ("/my app/main.js", 12)


def test_unlisted_code_is_passed_when_its_caller_is_listed():
    assert names(stacks("unlisted")[0])[:4] == ["flush", "", "outer", "run"]


def test_the_map_is_read_on_as_it_grows():
    assert names(stacks("grows")[1])[:4] == ["finish", "later", "run", "main"]


@pytest.mark.parametrize("mode", ["absent", "stale", "foreign", "link", "fifo"])
def test_a_file_that_is_not_this_process_s_map_is_passed_over(mode):
    if mode == "foreign" and os.geteuid() != 0:
        pytest.skip("only root can give a file to another user")
    assert list(map(names, stacks(mode))) == [["flush", ""]]


def test_a_junk_frame_pointer_ends_the_stack():
    assert list(map(names, stacks("junk"))) == [["flush", f"junk{index}"] for index in range(7)]
