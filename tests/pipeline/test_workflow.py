import fcntl
import shutil
from decimal import Decimal
from fractions import Fraction

import oracle
import pytest

import canalpipe as cp

pytestmark = pytest.mark.slow
TINY = "n_max: 3\np_grid: [0.3, 0.7]\n"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def built(tmp_path_factory, clone, run):
    folder = clone(tmp_path_factory.mktemp("built"))
    (folder / "config.yaml").write_text(TINY)
    done = run("snakemake", cwd=folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture
def project(built, tmp_path):
    """A checkout in which the workflow has run."""
    return shutil.copytree(built, tmp_path / "project")


@pytest.fixture
def fresh(project):
    """The same as a new clone has it: results, but no record of how they were made."""
    for name in (".snakemake", ".canalpipe"):
        shutil.rmtree(project / name)
    return project


def test_a_second_run_does_nothing_unless_a_file_is_lost(project, run):
    before = contents(project / "results")
    assert "Nothing to be done" in run("snakemake", cwd=project).stderr
    (project / "results/tables/counts.csv").unlink()
    assert run("snakemake", cwd=project).returncode == 0
    assert contents(project / "results") == before


def test_the_bytes_do_not_depend_on_cores_folder_locale_zone_or_style(built, clone, tmp_path, run):
    folder = clone(tmp_path / "it's a földer")
    (folder / "config.yaml").write_bytes("p_grid: [7/10, .3, 0.30]\r\nn_max: '3'".encode("utf-16"))
    (folder / "matplotlibrc").write_text("font.size: 30\nsavefig.bbox: tight\n")
    env = {"TZ": "Asia/Kathmandu", "LC_ALL": "C", "PYTHONHASHSEED": "5"}
    done = run("snakemake", "-c1", "--config", "outdir=-my {out} $x", cwd=folder, env=env)
    assert done.returncode == 0, done.stderr
    assert contents(folder / "-my {out} $x") == contents(built / "results")


def test_a_new_grid_is_read_exactly_and_repeats_neither_census_nor_walk(project, run):
    nines = "0.99999999999999999999"
    done = run("snakemake", "--config", f"p_grid={nines}", "version=1.10", cwd=project)
    assert done.returncode == 0, done.stderr
    assert "rule table:" in done.stderr
    assert "rule census:" not in done.stderr
    assert "rule walk:" not in done.stderr
    row = cp.load("probability", project / "results").iloc[1]
    exclusive_or = 2 * oracle.chance(2, 2, Fraction(nines))
    assert (row["p"], row["non_canalizing"]) == (nines, oracle.rounded(exclusive_or, 50))
    assert "dataset 1.10 " in run("canalpipe", "verify", cwd=project).stdout


def test_a_fresh_clone_with_a_new_config_keeps_no_stale_table(fresh, run):
    (fresh / "config.yaml").write_text("n_max: 1\np_grid: 0.5\ndigits: 3")
    assert run("snakemake", cwd=fresh).returncode == 0
    assert cp.load("probability", fresh / "results")["both_ways"].tolist() == [Decimal("0.500")]


@pytest.mark.parametrize("state", ["fresh", "project"])
def test_a_wrong_formula_fails_the_run_and_leaves_the_results(request, state, run):
    folder = request.getfixturevalue(state)
    before = contents(folder / "results")
    source = folder / "canalpipe/theory/counts.py"
    source.write_text(source.read_text().replace("* (4 * n))", "* (4 * n) + n // 3)"))
    done = run("snakemake", cwd=folder)
    assert done.returncode == 1
    assert "counts, row n=3, column upper_bound: the table has 193," in done.stderr
    assert "gives 192." in done.stderr
    assert "Traceback" not in done.stderr
    assert contents(folder / "results") == before


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("nmax=4", "Did you mean n_max?"),
        ("n_max=2 --config digits=5", "given twice"),
        ("outdir=workflow/rules/common.smk", "is a file"),
    ],
)
def test_a_bad_config_gives_one_message_before_any_job(fresh, run, setting, message):
    done = run("snakemake", "--config", *setting.split(), cwd=fresh)
    assert done.returncode != 0
    assert done.stderr.count(message) == 1
    assert "Traceback" not in done.stderr
    assert not (fresh / ".canalpipe").exists()


def test_two_builds_cannot_share_a_folder(project, run):
    with (project / ".canalpipe/lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another build is running" in run("snakemake", cwd=project).stderr


def test_a_rerun_completes_after_a_kill(fresh, built, run):
    shutil.rmtree(fresh / "results")
    script = """
        set -m
        snakemake &
        until ls .canalpipe/*/*/dataset/tables/*.csv || ! kill -0 $!; do sleep 0.05; done
        kill -KILL -- -$!
    """
    assert run("bash", "-c", script, cwd=fresh).returncode == 0
    assert run("canalpipe", "verify", cwd=fresh).returncode == 1
    assert run("snakemake", cwd=fresh).returncode == 0
    assert contents(fresh / "results") == contents(built / "results")


def test_reproduce_names_the_first_differing_row(project, run):
    path = project / "results/tables/counts.csv"
    path.write_text(path.read_text().replace("\n3,120,", "\n3,121,"))
    done = run("canalpipe", "reproduce", cwd=project)
    assert done.returncode == 1
    assert "counts.csv: row 3 n=3, count: published 121, rebuilt 120" in done.stderr
    assert "counts_by_k" not in done.stderr
