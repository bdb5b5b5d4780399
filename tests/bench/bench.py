"""The rows of docs/performance.md. tools/bench builds what they need and runs this."""
import argparse
import functools
import os
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from crowds import program_with_findings, write_shards
from measuring import (Loop, batch_by_batch, compare, fastest_batch, in_turn, processor_seconds, seconds_to_start,
                       usage_of)
from running import BUILD, COMMAND, LAYER, read_report
from wine import WINE, Windows, windows_path, wine_session, wine_variables
from xvfb import XServer

WORKLOADS = BUILD / "tests/bench/workloads"
GLMARK2 = ["glmark2", "--size", "64x64"]
SCENES = ["build:use-vbo=true", "build:use-vbo=false", "texture", "shading", "bump", "desktop", "buffer", "ideas"]
ROWS = []
resources = ExitStack()


@dataclass
class Row:
    name: str
    unit: str
    prepare: Callable  # Returns the reference and ours, each as `measure_both` takes it.
    at_most: float | None = None
    at_least: float | None = None
    measure_both: Callable = in_turn
    most_pairs: int = 1000
    decimals: int = 2


def row(name, unit, **more):
    return lambda prepare: ROWS.append(Row(name, unit, prepare, **more)) or prepare


@functools.cache
def folder():
    return Path(resources.enter_context(tempfile.TemporaryDirectory()))


@functools.cache
def x11():
    return dict(resources.enter_context(XServer()))


def checked(*program):
    return [COMMAND, "run", "--require-context", "--report", folder() / "report.json", "--", *program]


def workload(name):
    return [WORKLOADS, name, "compatibility"]


# Otherwise llvmpipe's draws are five times as slow in some runs, where the heap happens to shrink and grow with each.
STEADY_HEAP = {"GLIBC_TUNABLES": f"glibc.malloc.trim_threshold={1 << 30}:glibc.malloc.mmap_threshold={1 << 25}"}


def loop_row(name, prepare, at_most=None):
    row(name, "ns", at_most=at_most, measure_both=batch_by_batch)(prepare)


def loops(commands, count, env=None, processors=1):
    return [Loop(command, {"COUNT": count, **STEADY_HEAP, **(env or {})}, processors) for command in commands]


def bare_and_checked(name, count, processors=1):
    return loops([workload(name), checked(*workload(name))], count, processors=processors)


CALLS = [("glColor3f", "untracked_call", 100_000_000, 1.5), ("glBindTexture", "bind_texture", 10_000_000, 1.1),
         ("glBindBuffer", "bind_buffer", 20_000_000, 1.15)]
for title, loop, steps, limit in CALLS:
    loop_row(f"{title} loop", functools.partial(bare_and_checked, loop, steps), limit)


@functools.cache
def started_wine():
    resources.enter_context(wine_session())
    return wine_variables()


def bare_and_injected(name, count):
    windows = Windows("win64")
    program = [windows_path(windows.build / "tests/bench/workloads.exe"), name, "compatibility"]
    injected = [windows.stage / "bin/sharecheck.exe", "run", "--require-context", "--", *program]
    return loops([[*WINE, *program], [*WINE, *injected]], count, started_wine())


for title, loop, steps, _ in CALLS:
    loop_row(f"{title} loop under Wine", functools.partial(bare_and_injected, loop, steps // 5))
loop_row("Bind and draw on two threads", lambda: bare_and_checked("draw_on_two_threads", 500_000, processors=2), 1.15)
for title, loop, steps, limit in (("glUniform4f", "set_uniform", 20_000_000, 1.3),
                                  ("glBufferSubData through a ring", "walk_through_ring", 5_000_000, 1.5),
                                  ("Bind, set a uniform and draw", "draw_with_four_samplers", 500_000, 1.15),
                                  ("Create, fill and delete a buffer", "create_fill_and_delete", 1_000_000, 1.4),
                                  ("Scattered upload and draw", "scatter_uploads_and_draws", 500_000, None)):
    loop_row(f"{title}, shared", functools.partial(bare_and_checked, loop, steps), limit)


def provoked(option, *program):
    return [COMMAND, "run", option, "--require-context", "--", *program]


def bare_and_shaken(name):
    program = [BUILD / "tests/scenarios/luck-egl", name, "compatibility"]
    return lambda: usage_of(program).seconds, lambda: usage_of(provoked("--shake", *program)).seconds


def bare_and_distinct(reuse):
    program = workload("create_fill_and_delete")
    return loops([program, provoked("--distinct-names", *program)], 100_000, {"force_gl_names_reuse": reuse})


row("`--shake`: two threads borrow a context at 60 Hz", "s", at_most=3)(lambda: bare_and_shaken("context_by_lock"))
row("`--shake`: two threads borrow a context flat out", "s", at_most=3)(lambda: bare_and_shaken("busy_hand_overs"))
loop_row("`--distinct-names`: create, fill and delete a buffer", lambda: bare_and_distinct("false"))
loop_row("`--distinct-names`: the same where the driver reuses names", lambda: bare_and_distinct("true"))


def glmark2_row(name, size, frames, wrap, **more):
    """Frames a second of processor time. llvmpipe gets no threads of its own, whose waiting would be counted."""
    def rates(*commands):
        env = {**x11(), **STEADY_HEAP, "LP_NUM_THREADS": "0"}
        return [frames * len(SCENES) / seconds for seconds in processor_seconds(commands, env)]

    scenes = [word for scene in SCENES for word in ("-b", f"{scene}:nframes={frames}:duration=1000")]
    program = ["glmark2", "--size", size, *scenes]
    row(name, "frames/s", measure_both=rates, decimals=3, most_pairs=5, **more)(lambda: (program, wrap(*program)))


glmark2_row("glmark2 at its default size, 800x600", "800x600", 300, checked, at_least=0.99)
glmark2_row("glmark2 at 64x64", "64x64", 3000, checked, at_least=0.99)
glmark2_row("glmark2 at 64x64 against itself, which shows the noise", "64x64", 3000, lambda *program: program)


@row("Starting `true`", "ms", at_most=2)
def start():
    return [lambda env=env: 1000 * seconds_to_start("/bin/true", env) for env in ({}, {"LD_PRELOAD": str(LAYER)})]


def repeated(name, count):
    usage = usage_of(checked(*workload(name)), {"COUNT": count}, statuses=(1,))
    counts = [each["count"] for each in read_report(folder() / "report.json")["violations"]]
    if counts != [count]:
        raise RuntimeError(f"{count} repeats were counted as {counts}")
    return fastest_batch(usage.stdout.split())


def bare_step(name, count):
    return fastest_batch(usage_of(workload(name), {"COUNT": count}).stdout.split())


def preloaded(name, count, env=None):
    """With no command, so that the peak memory is the program's."""
    return usage_of(workload(name), {"COUNT": count, "LD_PRELOAD": LAYER, **(env or {})})


def sizes(measure, small, large):
    return lambda: measure(small), lambda: measure(large)


for title, loop in (("call-without-context", "repeat_call_without_context"),
                    ("object-use-after-delete", "repeat_use_after_delete")):
    row(f"{title} a million times, against 100 ns more than bare", "ns", at_most=1)(
        lambda loop=loop: (lambda: bare_step(loop, 10**6) + 100, lambda: repeated(loop, 10**6)))
    row(f"Memory after 1,000 and a million of {title}", "kB", at_most=1.02)(
        lambda loop=loop: sizes(lambda count: preloaded(loop, count).peak_kilobytes, 1000, 10**6))

# The stand-in driver costs next to nothing, so these rows show the layer's own growth and not Mesa's.
STAND_IN = {"LD_LIBRARY_PATH": BUILD / "tests/fake_driver"}


def total_time(name, count):
    return float(preloaded(name, count, STAND_IN).stdout) * count / 1e6


def added_memory(name, count):
    return preloaded(name, count, STAND_IN).peak_kilobytes - preloaded(name, 1, STAND_IN).peak_kilobytes


for title, loop, few in (("100,000 and a million objects", "live_objects", 100_000),
                         ("100 and 1,000 contexts", "live_contexts", 100)):
    for quantity, symbol, measure in (("Time", "ms", total_time), ("Memory", "kB", added_memory)):
        row(f"{quantity} for {title}", symbol, at_most=12)(
            functools.partial(sizes, functools.partial(measure, loop), few, 10 * few))


@row("Memory after 100,000 and ten million create and delete cycles", "kB", at_most=1.02)
def cycles():
    return sizes(lambda count: preloaded("create_and_delete", count).peak_kilobytes, 100_000, 10_000_000)


@row("Memory after 100,000 and ten million scattered uploads and draws", "kB", at_most=1.02)
def scattering():
    return sizes(lambda count: preloaded("scatter_uploads_and_draws", count).peak_kilobytes, 100_000, 10_000_000)


@functools.cache
def crowd(count, shape="functions"):
    """A program with that many findings, its report, and the suppressions that are generated from that."""
    program = program_with_findings(folder() / f"{shape}{count}", range(count), shape)
    report, suppressions = program.with_suffix(".json"), program.with_suffix(".toml")
    usage_of([COMMAND, "run", "--report", report, "--", program], STAND_IN, statuses=(1,))
    if (found := len(read_report(report)["violations"])) != count:
        raise RuntimeError(f"{count} mistakes gave {found} findings")
    suppressions.write_text(usage_of([COMMAND, "report", "--gen-suppressions", report], statuses=(1,)).stdout)
    return {"program": program, "--baseline": report, "--config": suppressions}


def time_of_crowd(option, shape, count):
    """With an option, the run must pass."""
    files = crowd(count, shape)
    options = [option, files[option]] if option else []
    command = [COMMAND, "run", *options, "--report", folder() / "report.json", "--", files["program"]]
    return usage_of(command, STAND_IN, statuses=(0,) if option else (1,)).seconds


for title, flag, layout in (("", None, "functions"), (", with as many suppressions", "--config", "functions"),
                            (", all in the baseline", "--baseline", "functions"),
                            (", all in one function and in the baseline", "--baseline", "lines")):
    row(f"`run` with 1,000 and 10,000 findings{title}", "s", at_most=12)(
        functools.partial(sizes, functools.partial(time_of_crowd, flag, layout), 1000, 10_000))


@functools.cache
def shards():
    report = read_report(crowd(10)["--baseline"])
    usage_of(checked(*workload("many_events")), {"COUNT": 5000})
    [process] = report["processes"] = read_report(folder() / "report.json")["processes"]
    if not process["events_dropped"]:
        raise RuntimeError("the timeline is not full")
    return write_shards(folder() / "shards", report, 1000)


def merge():
    outputs = [f"--{kind}={folder()}/all.{kind}" for kind in ("report", "html", "sarif", "junit")]
    peak = usage_of([COMMAND, "report", *outputs, shards()], statuses=(1,)).peak_kilobytes * 1024
    return {"memory": peak / 1e6, "page": (folder() / "all.html").stat().st_size / 1e6}


for title, quantity, limit in (("Memory for merging 1,000 shards", "memory", 300),
                               ("HTML page of 1,000 shards", "page", 20)):
    row(f"{title}, against {limit} MB", "MB", at_most=1, most_pairs=1)(
        lambda quantity=quantity, limit=limit: (lambda: limit, lambda: merge()[quantity]))


def info_and_replay(name, api, program, env):
    capture = folder() / name
    usage_of(["apitrace", "trace", "--api", api, "--output", capture, *program], env)
    return (lambda: usage_of(["apitrace", "info", capture]).seconds,
            lambda: usage_of([COMMAND, "replay", "--require-context", capture]).seconds)


row("`replay` of 9 million small calls, against `apitrace info`", "s", at_most=1 / 10, decimals=3)(
    lambda: info_and_replay("small.trace", "egl", workload("small_calls"), {"COUNT": 3_000_000}))
row("`replay` of glmark2's call-heavy `ideas` scene, against `apitrace info`", "s", at_most=1 / 3)(
    lambda: info_and_replay("ideas.trace", "gl", [*GLMARK2, "-b", "ideas:duration=8"], x11()))
row("`replay` of all of glmark2's scenes, against `apitrace info`", "s", at_most=1 / 3)(
    lambda: info_and_replay("glmark2.trace", "gl", [*GLMARK2, "-b", ":duration=0.2"], x11()))


def cells_of(row, pairs):
    result = compare(*row.prepare(), min(pairs, row.most_pairs), row.measure_both)
    target = f"≤ {row.at_most:.3g}" if row.at_most else f"≥ {row.at_least:.3g}" if row.at_least else "none"
    missed = (row.at_most and result.ratio > row.at_most) or (row.at_least and result.ratio < row.at_least)
    figures = [f"{value:,.0f} {row.unit}" if value >= 100 else f"{value:.3g} {row.unit}"
               for value in (result.reference, result.measured)]
    ratio, lowest, highest = (f"{value:.{row.decimals}f}" for value in (result.ratio, result.lowest, result.highest))
    return [row.name, *figures, ratio, f"{lowest} to {highest}" if min(pairs, row.most_pairs) > 1 else "one run",
            target + (", missed" if missed else "")]


def main():
    parser = argparse.ArgumentParser(prog="tools/bench")
    parser.add_argument("--pairs", type=int, default=9)
    parser.add_argument("words", nargs="*")
    options = parser.parse_args()
    rows = [each for each in ROWS if not options.words or any(word in each.name for word in options.words)]
    if not rows or options.pairs < 1:
        parser.error("--pairs must be at least 1" if rows else "no row's name holds any of those words")
    os.environ["LIBGL_ALWAYS_SOFTWARE"] = "1"
    print("| Work | Reference | Measured | Ratio | Range | Target |\n|---|---|---|---|---|---|")
    with resources:
        for each in rows:
            print(f"| {' | '.join(cells_of(each, options.pairs))} |", flush=True)


if __name__ == "__main__":
    main()
