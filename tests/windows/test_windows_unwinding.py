"""Stacks are those that the system gives, and no unwind data, however wrong, harms the program."""
import pytest


@pytest.fixture
def stack_and_output(windows, programs):
    if windows.target != "win64":
        pytest.skip("32-bit programs have no unwind data")

    def check(mode):
        # The proxy's report has the frames as they were walked, with none added for inlining or left out.
        result = windows.proxy(programs / "odd_stacks.exe", mode)
        assert result.stdout.endswith("done\n") and result.status == 0, result.stderr
        assert result.findings == ["error:call-without-context"]
        return result.violations[0]["stack"], result.stdout
    return check


@pytest.mark.parametrize("mode", ["chained", "large_frames", "in_qsort", "in_thread", "in_fiber",
                                  "in_window_procedure", "in_exception_handler", "in_generated_code"])
def test_same_stack_as_the_system(mode, stack_and_output):
    stack, output = stack_and_output(mode)
    assert [frame.get("offset", 0) for frame in stack[1:]] == [int(word) for word in output.split()[:-1]]


@pytest.mark.parametrize("mode", ["wild_frame_register", "huge_frame", "wild_saved_register", "unknown_code",
                                  "wild_data_address", "endless_chain", "endless_indirection"])
def test_a_frame_with_wrong_data_is_the_last(mode, stack_and_output):
    stack, _ = stack_and_output(mode)
    assert [frame["module"] for frame in stack] == ["odd_stacks.exe"] * 2
