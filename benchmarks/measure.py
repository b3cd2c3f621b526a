"""Running one side of a comparison in a process of its own, and printing the outcome."""

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil


class Run(NamedTuple):
    """A finished process. `answer` is what it computed, for comparing with the other side."""

    seconds: float
    megabytes: int
    answer: Any


def command(*words: str | Path, cwd: Path | None = None) -> Run:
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
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{words} failed:\n{errors.read().decode()}")
        return Run(seconds, peak // 10**6, output.read().decode())


def side(name: str, *arguments: object) -> Run:
    """Run a function of `sides`, which times its own work and so leaves out start-up."""
    run = command(sys.executable, "-m", "benchmarks.sides", name, json.dumps(arguments))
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


def report(work: str, ours: Run, peer: Run, target: float, agree: bool) -> None:
    """Print a row. Answers that differ end the run, since their times mean nothing."""
    if not agree:
        sys.exit(f"{work}: the two sides give different answers.")
    ratio = peer.seconds / ours.seconds
    sides = (f"{duration(run.seconds):>9} {run.megabytes:>5} MB" for run in (ours, peer))
    verdict = "met" if ratio >= target else "MISSED"
    print(f"{work:<44}", *sides, f"{ratio:>10,.2f} {round(target, 2):>8,} {verdict}", flush=True)
