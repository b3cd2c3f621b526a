"""Whole builds: the default one, one table alone, a long grid, and how larger ones grow."""

import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from benchmarks.measure import Run, alternate, command, report, side
from canalpipe.files import sha256

RELEASE_1_3 = "664b31e"
_CHECKOUT = Path(__file__).resolve().parent.parent


def _grid(biases: int) -> str:
    return f"p_grid={{start: 0, stop: 1, step: 1/{biases - 1}}}"


@contextmanager
def _built(*settings: str, source: Path = _CHECKOUT) -> Iterator[tuple[Run, Path]]:
    """A build on two cores in a new folder, with the canalpipe in `source`."""
    with tempfile.TemporaryDirectory() as name:
        python = "env", f"PYTHONPATH={source}", sys.executable
        words = "build", "--cores", "2", "--config", "outdir=results", *settings
        yield command(*python, "-m", "canalpipe", *words, cwd=Path(name)), Path(name)


def _timed(*settings: str, source: Path = _CHECKOUT) -> Run:
    """Its answer is the digest of the table `probability`."""
    with _built(*settings, source=source) as (run, folder):
        return run._replace(answer=sha256(folder / "results/tables/probability.csv"))


def _compare(work: str, ours: Callable[[], Run], peer: Callable[[], Run], target: float) -> None:
    own, other = alternate(ours, peer, rounds=3)
    report(work, own, other, target, agree=len({run.answer for run in own + other}) == 1)


def _job_seconds(folder: Path) -> list[tuple[float, str]]:
    """The CPU time and the name of each job, from its log."""
    return [
        (float(seconds), log.stem)
        for log in folder.glob(".canalpipe/**/*.log")
        for seconds in re.findall(r"([0-9.]+) s of CPU time", log.read_text())
    ]


def _verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"


def build() -> None:
    """It may take 1.5 times as long as that of release 1.3, which comes from git's history."""
    archive = subprocess.run(["git", "archive", RELEASE_1_3], cwd=_CHECKOUT, capture_output=True)
    if archive.returncode:
        print(f"default build: skipped, since this clone lacks the commit {RELEASE_1_3}")
        return
    with tempfile.TemporaryDirectory() as release:
        subprocess.run(["tar", "-x", "-C", release], input=archive.stdout, check=True)
        earlier = partial(_timed, source=Path(release))
        _compare("default build / release 1.3", _timed, earlier, 1 / 1.5)


def one_table() -> None:
    whole = partial(_timed, _grid(200), "digits=200")
    alone = partial(whole, "tables=[probability]")
    _compare("probability alone / all tables", alone, whole, 4)
    run = _timed("tables=[probability]", "n_max=50")
    print(
        f"probability alone, to n = 50: {run.seconds:.0f} s, {run.megabytes} MB; "
        f"target 1,000 MB {_verdict(run.megabytes < 1000)}",
        flush=True,
    )


def shards() -> None:
    with _built(_grid(2000)) as (run, folder):
        jobs = _job_seconds(folder)
    total, (longest, name) = sum(seconds for seconds, _ in jobs), max(jobs)
    print(
        f"2,000 biases: {run.seconds:.0f} s, {run.megabytes} MB, {len(jobs)} jobs with "
        f"{total:.0f} s of CPU time, of which {name} has the most: {longest / total:.1%}; "
        f"target 15% {_verdict(longest <= 0.15 * total)}",
        flush=True,
    )


def growth() -> None:
    print(
        f"{'config':<20}{'output':>10}{'wall':>9}{'job CPU':>9}{'peak':>10}{'load':>9}{'peak':>10}"
    )
    for setting in ("n_max=16", "n_max=24", "n_max=26", "n_max=28"):
        with _built(setting) as (run, folder):
            load = side("load_all", str(folder / "results"))
            size = sum(path.stat().st_size for path in folder.glob("results/**/*")) // 10**6
            in_jobs = sum(seconds for seconds, _ in _job_seconds(folder))
        print(
            f"{setting:<20}{size:>7} MB{run.seconds:>7.0f} s{in_jobs:>7.0f} s"
            f"{run.megabytes:>7} MB{load.seconds:>7.1f} s{load.megabytes:>7} MB",
            flush=True,
        )
