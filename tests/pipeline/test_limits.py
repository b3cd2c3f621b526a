"""The limits that the shipped profiles set, as Snakemake reads them."""

import sys

import psutil
import pytest
from snakemake.cli import parse_args
from snakemake.utils import available_cpu_count

import canalpipe as cp
from canalpipe.files import write_text

ALL = available_cpu_count()
# The executor's plugin need not be installed.
SLURM = "--workflow-profile slurm --executor dryrun"


@pytest.mark.parametrize(
    ("arguments", "own_profile", "expected"),
    [
        ("", "", (ALL, None, None)),
        ("--cores 77", "", (77, None, None)),
        ("-j7", "", (None, 7, None)),
        ("--profile mine", "cores: 77", (77, None, None)),
        ("--profile=mine/config.yaml", '{"jobs": 7}', (None, 7, None)),
        ("--profile mine", "# cores: 77\nkeep-going: true", (ALL, None, None)),
        ("", "cores: 77", (77, None, None)),
        ("--profile none", "cores: 77", (ALL, None, None)),
        (SLURM, "", (None, 20, 120)),
        (f"{SLURM} --jobs 3 --default-resources runtime=9", "", (None, 3, 9)),
        (f"{SLURM} --profile mine", "keep-going: true", (None, 20, 120)),
        (SLURM, "jobs: 3\ndefault-resources: {runtime: 9}", (None, 3, 9)),
    ],
)
def test_defaults_give_way_to_the_users_limits(
    arguments, own_profile, expected, tmp_path, monkeypatch
):
    words = ["--snakefile", cp.SNAKEFILE, *arguments.split()]
    monkeypatch.setattr(sys, "argv", ["snakemake", *words])
    monkeypatch.chdir(tmp_path)
    for name in ("XDG_CACHE_HOME", "MPLCONFIGDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    if own_profile:
        (tmp_path / "mine").mkdir()
        (tmp_path / "mine/config.yaml").write_text(own_profile)
        if "--profile mine" not in arguments.replace("=", " "):
            monkeypatch.setenv("SNAKEMAKE_PROFILE", "mine")
    read = parse_args(words)[1]
    minutes = read.default_resources and read.default_resources.get("runtime").value
    assert (read.cores, read.jobs, minutes) == expected


@pytest.mark.parametrize("own", [None, 77])
def test_jobs_share_the_machines_memory_or_what_the_user_allows(own, tmp_path, monkeypatch):
    write_text(tmp_path / "mine.yaml", f"resources: {{mem_mb: {own}}}" if own else "cores: 1")
    words = ["--snakefile", cp.SNAKEFILE, "--profile", str(tmp_path / "mine.yaml")]
    monkeypatch.setattr(sys, "argv", ["snakemake", *words])
    allowed = parse_args(words)[1].resources["mem_mb"].value
    assert allowed == own if own else 0 < allowed <= psutil.virtual_memory().total // 10**6


@pytest.mark.parametrize("file", ["mine/config.yaml", "mine/profile.v9+.yaml", "mine"])
@pytest.mark.parametrize("shelf", ["XDG_CONFIG_HOME", "XDG_CONFIG_DIRS"])
@pytest.mark.parametrize("arguments", ["", SLURM])
@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep profiles elsewhere")
def test_a_users_profile_is_found_wherever_snakemake_finds_it(
    arguments, shelf, file, tmp_path, monkeypatch
):
    words = ["--snakefile", cp.SNAKEFILE, "--profile", "mine", *arguments.split()]
    monkeypatch.setattr(sys, "argv", ["snakemake", *words])
    monkeypatch.chdir(tmp_path)
    for name in (shelf, "XDG_CACHE_HOME", "MPLCONFIGDIR"):
        monkeypatch.setenv(name, str(tmp_path))
    write_text(tmp_path / "snakemake" / file, "jobs: 7")
    read = parse_args(words)[1]
    assert (read.cores, read.jobs) == (None, 7)
