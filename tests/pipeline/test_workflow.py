"""Whole runs of Snakemake. Each costs seconds, so each checks several things."""

import base64
import fcntl
import json
import re
import shlex
import shutil
import sys
from fractions import Fraction
from pathlib import Path

import oracle
import pytest

import canalpipe as cp
from canalpipe.dataset.contents import CARD, MANIFEST, PAGE, PLOT_FILES, PLOTS
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import TABLES

pytestmark = pytest.mark.slow
TINY = "n_max: 3\np_grid: [0.3, 0.7]\n"
TARGET = "results/tables/counts.parquet"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def values(folder):
    """The files that are the same with plots and without."""
    others = {CARD, MANIFEST, PAGE, *PLOT_FILES}
    return {name: data for name, data in contents(folder).items() if name not in others}


def full_log(folder):
    return max((folder / ".snakemake/log").iterdir()).read_text()


@pytest.fixture(scope="session")
def built(once, clone, run):
    def build(folder):
        (clone(folder) / "config.yaml").write_text(TINY)
        done = run("canalpipe", "build", cwd=folder, env={"PYTHONPATH": str(folder)})
        assert done.returncode == 0, done.stderr
        (folder / "terminal.txt").write_text(done.stdout + done.stderr)

    return once("built", build)


@pytest.fixture
def project(built, tmp_path):
    """A checkout in which the workflow has run."""
    return shutil.copytree(built, tmp_path / "project")


@pytest.fixture
def fresh(clone, tmp_path):
    """A checkout in which it has not."""
    folder = clone(tmp_path / "fresh")
    (folder / "config.yaml").write_text(TINY)
    return folder


def test_a_run_fits_a_screen_and_ends_with_what_it_made(built):
    lines = (built / "terminal.txt").read_text().splitlines()
    assert lines[-2].endswith(f"is in results: {len(TABLES)} tables.")
    assert re.fullmatch(r"All [0-9,]+ exact values were recomputed by an .*", lines[-1])
    assert len(lines) <= 24
    assert max(map(len, lines[1:])) <= 100
    assert sum(line.endswith("%) done") for line in lines) == 10
    assert "rule count_tables:" in full_log(built)
    assert [line for line in lines if "lock" in line] == []


def test_the_two_largest_checks_never_run_together(fresh, run):
    done = run("snakemake", "-n", "--config", "n_max=28", cwd=fresh)
    (job,) = (each for each in done.stdout.split("\n\n") if "wildcards: group=counts" in each)
    assert re.search(r"input: .*checks/layout.json", job)


def test_delete_all_output_takes_the_dataset_and_leaves_other_files(project, run):
    (project / "results/mine.txt").write_text("mine")
    assert run("snakemake", "--delete-all-output", cwd=project).returncode == 0
    assert list(contents(project / "results")) == ["mine.txt"]


# A file server with no locks, whose clock is slow: touching a file under results/ dates it back.
FILE_SERVER = """
import errno, fcntl, os, time
def utime(path, times=None, real=os.utime, **options):
    real(path, (time.time() - 60,) * 2 if str(path).startswith("results") else times, **options)
def flock(*arguments):
    raise OSError(errno.ENOLCK, "No locks available")
os.supports_follow_symlinks.add(utime)
os.utime, fcntl.flock = utime, flock
"""


def test_a_moved_checkout_is_mended_once_whatever_the_clock_or_locks(project, built, run, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(FILE_SERVER)
    (run_folder,) = (path.parent for path in project.glob(".canalpipe/*/*/dataset"))
    of_other_runs = [run_folder.with_name("a" * 12), run_folder.parent.with_name("b" * 12)]
    of_other_runs.append(project / "results/.canalpipe-incoming")
    for folder in of_other_runs:
        folder.mkdir()
    (project / "results/tables/counts.csv").unlink()
    (project / TARGET).write_text("altered")
    done = run("snakemake", TARGET, cwd=project, env={"PYTHONPATH": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    assert contents(project / "results") == contents(built / "results")
    assert "rule count_tables:" not in full_log(project)
    assert done.stderr.count("cannot lock .canalpipe") == 1
    assert done.stderr.count("results cannot be locked") == 1
    assert [folder for folder in of_other_runs if not folder.exists()] == []
    assert "Nothing to be done" in run("snakemake", TARGET, cwd=project).stderr


# Starts a build, and kills it once it has written a table.
KILL = """
set -m
{} &
until ls .canalpipe/*/*/dataset/tables/*.csv || ! kill -0 $!; do sleep 0.05; done
kill -KILL -- -$!
"""


def test_the_bytes_do_not_depend_on_a_kill_cores_paths_home_locale_or_style(
    built, first_dataset, clone, tmp_path, run
):
    folder = clone(tmp_path / "it's a földer")
    outdir = shutil.copytree(first_dataset, folder / "-my {out} $x")
    (folder / "config.yaml").write_bytes("p_grid: [7/10, .3, 0.30]\r\nn_max: '3'".encode("utf-16"))
    (folder / "matplotlibrc").write_text("font.size: 30\nsavefig.bbox: tight\n")
    (folder / "default").mkdir()
    (folder / "mine.yaml").write_text("cores: 1\n")
    (tmp_path / "python=3").symlink_to(sys.prefix)
    python = tmp_path / "python=3" / Path(sys.executable).relative_to(sys.prefix)
    env = {"TZ": "Asia/Kathmandu", "LC_ALL": "C", "PYTHONHASHSEED": "5", "PYTHONPATH": str(folder)}
    env |= {"SOURCE_DATE_EPOCH": "1", "TMPDIR": str(tmp_path)}
    # No folder can be made below a file, not even by root.
    env |= {"HOME": str(folder / "mine.yaml" / "home"), "XDG_CACHE_HOME": "", "MPLCONFIGDIR": ""}
    arguments = ("--profile", "mine.yaml", "--config", f"outdir={outdir.name}")
    command = (str(python), "-m", "canalpipe", "build", *arguments)

    assert run("bash", "-c", KILL.format(shlex.join(command)), cwd=folder, env=env).returncode == 0
    assert contents(outdir) == contents(first_dataset)
    done = run(*command, cwd=folder, env=env)
    assert done.returncode == 0, done.stderr
    assert contents(outdir) == contents(built / "results")
    assert "atplotlib" not in done.stderr
    assert "Provided cores: 1 " in full_log(folder)


def test_a_new_grid_is_read_exactly_and_repeats_no_enumeration(project, run, cli):
    nines = "0.99999999999999999999"
    config = (f"p_grid={nines}", "version=1.10", "plots=false")
    done = run("snakemake", TARGET, "--config", *config, cwd=project)
    assert done.returncode == 0, done.stderr
    assert "rule count_tables:" in full_log(project)
    assert not re.search("rule (census|walk|monotone|plots):", full_log(project))
    assert not (project / "results/plots").exists()
    assert len(list(project.glob(".canalpipe/*/*/dataset"))) == 1
    row = cp.load("probability", project / "results").iloc[1]
    exclusive_or = 2 * oracle.chance(2, 2, Fraction(nines))
    assert (row["p"], row["non_canalizing"]) == (nines, oracle.rounded(exclusive_or, 50))
    assert "dataset 1.10 " in cli("verify", project / "results").stdout


def test_a_wrong_formula_fails_the_run_and_leaves_the_results(project, built, run):
    source = project / "canalpipe/dataset/writing.py"
    fault = '\n_right = _csv_text\n_csv_text = lambda cell: _right(cell).replace("192", "193")\n'
    source.write_text(source.read_text() + fault)
    command = ("canalpipe", "build", TARGET, "--config", "plots=false")
    done = run(*command, cwd=project, env={"PYTHONPATH": str(project)})
    assert done.returncode == 1
    assert re.search(r"validation failed: \w+, row n=.*column \w+: .*193.*192", done.stderr)
    assert "A job returned non-zero exit status 1." in done.stderr
    assert "Error in rule check. Its log: .canalpipe/" in done.stderr
    assert "Traceback" not in done.stderr
    assert max(map(len, done.stderr.splitlines())) < 400
    assert contents(project / "results") == contents(built / "results")


def test_a_failure_while_publishing_leaves_the_files_as_they_were(project, run):
    (project / "results/README.md").write_text("altered")
    (project / "results/.canalpipe-incoming").write_text("in the way of the copy")
    before = contents(project / "results")
    done = run("snakemake", TARGET, cwd=project)
    assert (done.returncode, ".canalpipe-incoming" in done.stderr) == (1, True)
    assert contents(project / "results") == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--config nmax=4", "Did you mean n_max?"),
        ("--config n_max=2 --config digits=5", "given twice"),
        ("--config outdir=workflow/rules/common.smk", "is a file"),
        ("--cores 1 --workflow-profile slrum", "no such profile"),
    ],
)
def test_a_slip_gives_one_message_before_any_job(fresh, run, arguments, message):
    done = run("snakemake", *arguments.split(), cwd=fresh)
    assert done.returncode != 0
    assert done.stderr.count(message) == 1
    assert "Traceback" not in done.stderr
    assert not (fresh / ".canalpipe").exists()


def test_during_a_build_one_can_look_but_not_build(project, run):
    (project / TARGET).write_text("altered")
    before = contents(project / "results")
    with (project / ".canalpipe/lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        for arguments, expected in (
            ("-n", "rule publish:"),
            ("--dag dot --config n_max=2", "digraph"),
            ("--summary", "update pending"),
        ):
            done = run("snakemake", *arguments.split(), cwd=project)
            assert (done.returncode, expected in done.stdout + done.stderr) == (0, True)
        done = run("snakemake", cwd=project)
    assert (done.returncode, "another build is running" in done.stderr) == (1, True)
    assert contents(project / "results") == before


def test_the_report_has_the_plots_and_the_validation_table(project, run):
    done = run("snakemake", "--report", "report.html", cwd=project)
    assert done.returncode == 0, done.stderr
    page = (project / "report.html").read_text()
    for name in [*(f"plots/{plot}.png" for plot in PLOTS), "tables/validation.csv"]:
        assert base64.b64encode((project / "results" / name).read_bytes()).decode() in page
    assert "<td>row_walk</td>" in page


def test_lint_asks_only_for_conda_and_writes_nothing(fresh, run):
    done = run("snakemake", "--lint", cwd=fresh)
    assert set(re.findall(r"^ *\* (.*):$", done.stderr, re.M)) == {
        "Specify a conda environment or container for each rule."
    }
    assert not (fresh / ".canalpipe").exists()


TWO_MODULES = """
import canalpipe
rule all:
    input: "a/results/README.md", "b/README.md"
module a:
    snakefile: canalpipe.SNAKEFILE
    prefix: "a"
use rule * from a as a_*
module b:
    snakefile: canalpipe.SNAKEFILE
    config: {"outdir": "b"}
use rule * from b as b_*
use rule walk from b as b_walk with:
    threads: 2
"""


def test_a_workflow_can_hold_two_modules_and_move_one(tmp_path, run):
    (tmp_path / "Snakefile").write_text(TWO_MODULES)
    done = run("snakemake", "--d3dag", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    rules = {node["value"]["rule"] for node in json.loads(done.stdout)["nodes"]}
    assert {"a_publish", "a_walk", "b_publish", "b_walk"} <= rules


def test_a_module_with_a_prefix_is_built_and_mended_there(built, tmp_path, run):
    (tmp_path / "Snakefile").write_text(
        f"module a:\n    snakefile: {str(built / 'Snakefile')!r}\n    prefix: 'my data'\n"
        "    config: {'n_max': 3, 'p_grid': [0.3, 0.7], 'plots': False}\n"
        "use rule * from a as a_*\n"
    )
    for _ in range(2):
        done = run("snakemake", "--cores", "2", f"my data/{TARGET}", cwd=tmp_path)
        assert done.returncode == 0, done.stderr
        assert values(tmp_path / "my data/results") == values(built / "results")
        assert read_manifest(tmp_path / "my data/results").faults() == []
        (tmp_path / "my data/results/README.md").write_text("altered")
    assert {path.name for path in tmp_path.iterdir()} == {".snakemake", "Snakefile", "my data"}


@pytest.mark.parametrize(
    "moved",
    [
        "prefix: '{sample}/'\n    config: {'outdir': '../data'}",
        "replace_prefix: {'results': '{sample}/results'}",
    ],
)
def test_a_modules_prefix_cannot_have_a_wildcard(tmp_path, run, moved):
    (tmp_path / "Snakefile").write_text(
        "import canalpipe\nrule all:\n    input: 'x/results/README.md'\n"
        f"module a:\n    snakefile: canalpipe.SNAKEFILE\n    {moved}\nuse rule * from a as a_*\n"
    )
    done = run("snakemake", "-n", cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.endswith(
        "wildcard {sample}, but a module builds one dataset. Use one module for each prefix.\n"
    )
    assert {path.name for path in tmp_path.iterdir()} <= {".snakemake", "Snakefile"}


@pytest.mark.parametrize("imported", [False, True])
def test_a_module_runs_its_checkouts_code_or_refuses(fresh, tmp_path, run, imported):
    (tmp_path / "Snakefile").write_text(
        "import canalpipe\n" * imported
        + "module a:\n    snakefile: 'fresh/Snakefile'\nuse rule * from a as a_*\n"
    )
    done = run("snakemake", "-n", "-p", "a_all", cwd=tmp_path)
    assert (done.returncode, "needs the code beside it" in done.stderr) == (imported, imported)
    assert (f"PYTHONPATH={fresh} " in done.stdout) != imported
