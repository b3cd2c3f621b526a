"""Whole builds: the default one, and how larger ones grow."""

import re
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import Run, command, side


def _build(folder: Path, setting: str) -> Run:
    words = "build", "--cores", "2", "--config", setting
    return command(sys.executable, "-m", "canalpipe", *words, cwd=folder)


def _job_seconds(folder: Path) -> float:
    logs = "".join(path.read_text() for path in folder.glob(".canalpipe/**/*.log"))
    return sum(map(float, re.findall(r"([0-9.]+) s of CPU time", logs)))


def build() -> None:
    """Three times, since the machine's speed varies."""
    _measure(["n_max=16"] * 3)


def growth() -> None:
    _measure(["p_grid={start: 0, stop: 1, step: 1/1049}", "n_max=24", "n_max=26", "n_max=28"])


def _measure(settings: list[str]) -> None:
    print(
        f"{'config':<20}{'output':>10}{'wall':>9}{'job CPU':>9}{'peak':>10}{'load':>9}{'peak':>10}"
    )
    for setting in settings:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            run, load = _build(folder, setting), side("load_all", str(folder / "results"))
            size = sum(path.stat().st_size for path in folder.glob("results/**/*")) // 10**6
            print(
                f"{setting[:18]:<20}{size:>7} MB{run.seconds:>7.0f} s{_job_seconds(folder):>7.0f} s"
                f"{run.megabytes:>7} MB{load.seconds:>7.1f} s{load.megabytes:>7} MB",
                flush=True,
            )
