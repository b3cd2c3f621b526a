"""Whole builds: the default one beside that of release 1.0, and how larger ones grow."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import Run, alternate, command, report, side

ROOT = Path(__file__).parent.parent
RELEASE = "04cd229"


def _build(folder: Path, *settings: str) -> Run:
    config = ["--config", *settings] if settings else []
    return command(sys.executable, "-m", "canalpipe", "build", "--cores", "2", *config, cwd=folder)


def _job_seconds(folder: Path) -> float:
    logs = "".join(path.read_text() for path in folder.glob(".canalpipe/**/*.log"))
    return sum(map(float, re.findall(r"([0-9.]+) s of CPU time", logs)))


def _first_make(folder: Path, commit: str) -> Run:
    """A fresh copy of a commit, with nothing cached: no package, no font list."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    return command("env", f"XDG_CACHE_HOME={folder / '.cache'}", "make", cwd=folder)


def _in_copy(folder: Path, *words: str) -> Run:
    for scratch in (".canalpipe", ".snakemake"):
        shutil.rmtree(folder / scratch, ignore_errors=True)
    return command(folder / ".venv" / "bin" / "canalpipe", *words, cwd=folder)


def build() -> None:
    """The last commit beside release 1.0, each in the environment that its own pins give."""
    with tempfile.TemporaryDirectory() as name:
        copies = {Path(name, "now"): "HEAD", Path(name, "release"): RELEASE}
        ours, peer = alternate(*(partial(_first_make, *each) for each in copies.items()), rounds=2)
        report("a first make / release 1.0", ours, peer, 2, True)
        works: dict[str, tuple[tuple[str, ...], float]] = {
            "default build": (("build", "--cores", "2"), 1)
        }
        if models := os.environ.get("CANALPIPE_MODELS"):
            works["analyze"] = ("analyze", str(Path(models).resolve()), "--out", "out"), 1 / 1.5
        for work, (words, target) in works.items():
            ours, peer = alternate(*(partial(_in_copy, folder, *words) for folder in copies))
            now, then = (folder / "results/tables/probability_by_k.csv" for folder in copies)
            report(
                f"{work} / release 1.0", ours, peer, target, now.read_bytes() == then.read_bytes()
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
