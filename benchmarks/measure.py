"""Running one side of a comparison in a process of its own, and printing the outcome."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import psutil

ROUNDS = 5
MOST_SECONDS, MOST_GIGABYTES = 120, 8
HEADER = (
    f"{'work / peer':<44} {'canalpipe':>18} {'peer':>18} {'ratio':>9} {'range':>19} {'target':>7}"
)


class Run(NamedTuple):
    """A finished process. `answer` is what it computed, for comparing with the other side."""

    seconds: float
    megabytes: int
    answer: Any


class Stopped(Exception):
    """A side with a limit passed it."""


def command(*words: str | Path, cwd: Path | None = None, is_limited: bool = False) -> Run:
    """Wall time, the peak memory of the whole process tree, and standard output."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(
            words, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                tree = [root, *root.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in tree))
            seconds = time.perf_counter() - start
            if is_limited and (seconds > MOST_SECONDS or peak > MOST_GIGABYTES * 10**9):
                process.kill()
                process.wait()
                raise Stopped(f"stopped after {seconds:.0f} s, at {peak // 10**6:,} MB")
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{words} failed:\n{errors.read().decode()}")
        return Run(seconds, peak // 10**6, output.read().decode())


def side(name: str, *arguments: object, is_limited: bool = False) -> Run:
    """Run a function of `sides`, which times its own work and so leaves out start-up."""
    words = sys.executable, "-m", "benchmarks.sides", name, json.dumps(arguments)
    run = command(*words, is_limited=is_limited)
    seconds, answer = json.loads(run.answer)
    return Run(seconds, run.megabytes, answer)


def duration(seconds: float) -> str:
    """With a unit that suits it."""
    scale, unit = next(
        (scale, unit)
        for scale, unit in ((1, "s"), (1e3, "ms"), (1e6, "us"), (1e9, "ns"))
        if seconds * scale >= 1 or unit == "ns"
    )
    return f"{seconds * scale:.3g} {unit}"


def alternate(*sides: Callable[[], Run], rounds: int = ROUNDS) -> list[list[Run]]:
    """The runs of each side. They take turns, in an order that is reversed each round."""
    runs: list[list[Run]] = [[] for _ in sides]
    for turn in range(rounds):
        for own, run in list(zip(runs, sides, strict=True))[:: (-1) ** turn]:
            own.append(run())
    return runs


def report(work: str, ours: list[Run], peer: list[Run], target: float | None, agree: bool) -> None:
    """Print the medians, and the ratios' range. Answers that differ end the run."""
    if not agree:
        sys.exit(f"{work}: the two sides give different answers.")
    ratios = [theirs.seconds / own.seconds for own, theirs in zip(ours, peer, strict=True)]
    sides = (
        f"{duration(median(run.seconds for run in runs)):>9} "
        f"{max(run.megabytes for run in runs):>5} MB"
        for runs in (ours, peer)
    )
    middle, low, high = map(_ratio, (median(ratios), min(ratios), max(ratios)))
    verdict = ""
    if target is not None:
        verdict = f"{_ratio(target):>7} {'met' if median(ratios) >= target else 'MISSED'}"
    print(f"{work:<44}", *sides, f"{middle:>9} {f'{low}-{high}':>19} {verdict}", flush=True)


def _ratio(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
