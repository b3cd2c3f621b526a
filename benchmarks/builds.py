"""Whole builds: how well the default one uses two cores, and how larger ones grow."""

import re
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import Run, command, side


def _build(folder: Path, *settings: str) -> Run:
    config = ["--config", *settings] if settings else []
    return command(sys.executable, "-m", "canalpipe", "build", "--cores", "2", *config, cwd=folder)


def _job_seconds(folder: Path) -> float:
    logs = "".join(path.read_text() for path in folder.glob(".canalpipe/**/*.log"))
    return sum(map(float, re.findall(r"([0-9.]+) s of CPU time", logs)))


def build() -> None:
    with tempfile.TemporaryDirectory() as name:
        run, cpu = _build(Path(name)), _job_seconds(Path(name))
    verdict = "met" if run.seconds <= 0.7 * cpu else "MISSED"
    print(
        f"default build on two cores: {run.seconds:.1f} s and {run.megabytes} MB; its jobs' CPU "
        f"time {cpu:.1f} s; ratio {run.seconds / cpu:.2f}, target at most 0.7, {verdict}"
    )


def growth() -> None:
    print(
        f"{'config':<20}{'output':>10}{'wall':>9}{'job CPU':>9}{'peak':>10}{'load':>9}{'peak':>10}"
    )
    for label, setting in (
        ("default", "n_max=16"),
        ("grid ten times", "p_grid={start: 0, stop: 1, step: 1/1049}"),
        ("n_max=24", "n_max=24"),
        ("n_max=26", "n_max=26"),
        ("n_max=28", "n_max=28"),
    ):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run, load = _build(folder, setting), side("load_all", str(folder / "results"))
            size = sum(path.stat().st_size for path in folder.glob("results/**/*")) // 10**6
            print(
                f"{label:<20}{size:>7} MB{run.seconds:>7.0f} s{_job_seconds(folder):>7.0f} s"
                f"{run.megabytes:>7} MB{load.seconds:>7.1f} s{load.megabytes:>7} MB",
                flush=True,
            )
