"""Stacks are those that libgcc gives, and no unwind data, however wrong, harms the program."""
import pytest

from programs import PROGRAMS
from running import execute, run

FOLDER = PROGRAMS / "unwinding"
RELAY = FOLDER / "librelay.so"
BUILDS = ["O0", "O2", "old-glibc"]


def walk(build, case):
    done = execute([FOLDER / f"walks-{build}", case, FOLDER / "libsmall_frame.so", FOLDER / "liblarge_frame.so"])
    if done.returncode == 77:
        pytest.skip("this kernel has no seccomp filters")
    assert done.returncode == 0, done.stderr


def functions_at_mistake(mode, *arguments):
    result = run(FOLDER / "odd_stacks", mode, *arguments)
    assert (result.stdout, result.report["program_status"]) == ("done\n", 0), result.stderr
    assert result.findings == ["error:call-without-context"]
    return [frame.get("function") for frame in result.violations[0]["stack"]]


@pytest.mark.parametrize("build", BUILDS)
@pytest.mark.parametrize("case", [
    "many_kinds_of_frame", "deeper_than_the_room", "qsort", "threads", "signal_handlers", "alternate_signal_stack",
    "own_signal_return", "every_instruction", "ucontext", "no_unwind_data", "no_index", "reload"])
def test_same_stack_as_libgcc(build, case):
    walk(build, case)


@pytest.mark.parametrize("build", BUILDS)
@pytest.mark.parametrize("case", ["freed_stack", "freed_stack_of_thread", "no_trace", "no_system_call",
                                  "no_system_call_on_thread", "beside_dlclose"])
def test_a_walk_disturbs_nothing(build, case):
    walk(build, case)


def test_fork_during_a_walk():
    walk("O2", "fork")


@pytest.mark.parametrize("mode", [
    "like_wine", "endless_expression", "growing_expression", "division_by_zero", "unknown_operation",
    "unknown_register", "state_never_remembered", "state_remembered_often", "wild_cfa", "wild_return_address",
    "standing_still"])
def test_a_frame_with_wrong_data_is_the_last(mode):
    assert functions_at_mistake(mode) == ["use_egl", mode]


def test_a_frame_with_an_unknown_instruction_is_the_last():
    assert functions_at_mistake("unknown_instruction") == ["use_egl", "with_marked_instruction"]


def test_a_wild_saved_register_ends_the_stack_where_it_is_needed():
    assert functions_at_mistake("wild_saved_register") == ["use_egl", "wild_saved_register", "main"]


@pytest.mark.parametrize("mode", ["too_many_rows", "wild_rows", "unknown_formats", "unreadable_tables"])
def test_a_module_with_a_wrong_index_gives_one_frame(mode):
    assert functions_at_mistake(mode, RELAY) == ["use_egl", "with_long_expression"]


@pytest.mark.parametrize("mode", ["like_libco", "on_ucontext"])
def test_coroutine_on_used_heap_memory(mode):
    assert functions_at_mistake(mode)[0] == "use_egl"


@pytest.mark.parametrize("seed", [1, 2])
def test_tables_damaged_at_random(seed):
    assert functions_at_mistake("random_damage", RELAY, seed)[:3] == ["use_egl", "random_damage", "main"]
