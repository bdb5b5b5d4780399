"""Timing programs, and comparing two measurements as a ratio."""
import math
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass

BATCHES = 100


@dataclass
class Usage:
    seconds: float
    peak_kilobytes: int
    stdout: str
    stderr: str


def environment(additions):
    return {name: str(value) for name, value in {**os.environ, **additions}.items()}


def usage_of(command, env=None, statuses=(0,)):
    variables = environment(env or {})
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err, \
            tempfile.NamedTemporaryFile("r") as peak:
        # A child of Python would start with Python's own peak.
        words = ["/usr/bin/time", "--quiet", "--format=%M", "--output", peak.name, *map(str, command)]
        start = time.perf_counter()
        status = subprocess.run(words, env=variables, stdin=subprocess.DEVNULL, stdout=out, stderr=err).returncode
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        if status not in statuses:
            raise RuntimeError(f"{command} ended with status {status}:\n{err.read()}")
        return Usage(seconds, int(peak.read()), out.read(), err.read())


def seconds_to_start(program, env, times=300):
    """The median, with nothing in between but posix_spawn and waitpid."""
    def once():
        start = time.perf_counter()
        os.waitpid(os.posix_spawn(program, [program], env), 0)
        return time.perf_counter() - start
    return statistics.median(once() for _ in range(times))


def start_pinned(command, env, processors, streams):
    """Runs it on the last of this process's processors. `streams` is for its stdin and stdout."""
    chosen = sorted(os.sched_getaffinity(0))[-processors:]
    return subprocess.Popen([str(word) for word in command], env=environment(env), bufsize=0, stdin=streams,
                            stdout=streams, stderr=subprocess.DEVNULL,
                            preexec_fn=lambda: os.sched_setaffinity(0, chosen))


def processor_seconds(commands, env):
    """Runs the commands at the same time on one processor, and gives the time that each used with its children.

    They take turns every few milliseconds, so a change in the machine's speed falls on all of them alike."""
    running = [start_pinned(command, env, 1, subprocess.DEVNULL) for command in commands]
    ends = [os.wait4(process.pid, 0) for process in running]
    for command, (_, status, _) in zip(commands, ends):
        if status != 0:
            raise RuntimeError(f"{command} ended with status {os.waitstatus_to_exitcode(status)}")
    return [usage.ru_utime + usage.ru_stime for _, _, usage in ends]


@dataclass
class Loop:
    """A program that runs its steps in batches; see timing.hpp."""
    command: list
    env: dict
    processors: int = 1


def fastest_batch(lines):
    """Other work on the machine only ever adds time."""
    return min(map(float, lines))


def batch_by_batch(*loops):
    """Lets the loops take turns on the same processors, and gives the nanoseconds of a step of each.

    A batch lasts milliseconds, so a change in the machine's speed falls on all of them alike."""
    def next_batch(process):
        process.stdin.write(b".")
        return process.stdout.readline()

    running = [start_pinned(loop.command, loop.env, loop.processors, subprocess.PIPE) for loop in loops]
    rounds = [[next_batch(process) for process in running] for _ in range(BATCHES)]
    for loop, process in zip(loops, running):
        process.communicate()
        if process.returncode != 0:
            raise RuntimeError(f"{loop.command} ended with status {process.returncode}")
    # A busy host slows the layer more than the driver, so only the tenth of the rounds with the least of that count.
    quietest = sorted(([float(line) for line in lines] for lines in rounds), key=math.prod)[:BATCHES // 10]
    return [statistics.median(times) for times in zip(*quietest)]


@dataclass
class Comparison:
    reference: float
    measured: float
    ratio: float
    lowest: float
    highest: float


def in_turn(first, second):
    return first(), second()


def compare(reference, measured, pairs, measure_both=in_turn):
    """Changes which of the two goes first, so that drift in the machine's speed falls on both."""
    results = [measure_both(measured, reference)[::-1] if pair % 2 else measure_both(reference, measured)
               for pair in range(pairs)]
    ratios = [ours / theirs for theirs, ours in results]
    return Comparison(*map(statistics.median, zip(*results)), statistics.median(ratios), min(ratios), max(ratios))
