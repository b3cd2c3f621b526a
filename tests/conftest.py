import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from canalpipe.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=80)
settings.load_profile("seeded")

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("canalpipe", "workflow", "profiles", "Snakefile", "config.yaml")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def run():
    """Run a command, with this environment's programs first on the path."""

    def run(*command, cwd=None, env=None, **options):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        environment = os.environ | {"PATH": path} | (env or {})
        return subprocess.run(
            command, cwd=cwd, env=environment, capture_output=True, text=True, **options
        )

    return run


@pytest.fixture
def succeed(run):
    def succeed(*command, **options):
        done = run(*command, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr

    return succeed


@pytest.fixture(scope="session")
def clone():
    """Copy the project's sources, and any other entries named, into a folder."""

    def clone(folder, *extra):
        folder.mkdir(parents=True, exist_ok=True)
        for name in (*SOURCES, *extra):
            if (ROOT / name).is_dir():
                ignore = shutil.ignore_patterns("__pycache__")
                shutil.copytree(ROOT / name, folder / name, ignore=ignore)
            else:
                shutil.copy(ROOT / name, folder)
        return folder

    return clone


@pytest.fixture(scope="session")
def once(tmp_path_factory):
    """A folder that `fill` fills once in a test run, however many processes share the tests."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent

    def once(name, fill):
        import fcntl

        with (shared / f"{name}.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (shared / f"{name}.done").exists():
                fill(shared / name)
                (shared / f"{name}.done").touch()
        return shared / name

    return once


@pytest.fixture
def cli():
    def cli(*arguments, input=None):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(main, arguments, input=input, catch_exceptions=False)

    return cli


@pytest.fixture
def dataset(tmp_path):
    """A copy of the shipped dataset."""
    return shutil.copytree(ROOT / "results", tmp_path / "results")


@pytest.fixture(scope="session")
def first_dataset():
    """A small dataset as release 1.0 wrote it. Tests must leave it as it is."""
    return ROOT / "tests" / "releases" / "1.0"


@pytest.fixture
def rscript(run):
    if not shutil.which("Rscript") or run("Rscript", "-e", "library(BoolNet)").returncode:
        pytest.skip("needs R with BoolNet: apt-get install r-cran-boolnet")

    def rscript(code, cwd=None):
        done = run("Rscript", "-", input=code, cwd=cwd)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return rscript


@pytest.fixture
def collections():
    if "CANALPIPE_COLLECTIONS" not in os.environ:
        pytest.skip("CANALPIPE_COLLECTIONS is not set")
    return Path(os.environ["CANALPIPE_COLLECTIONS"])


@pytest.fixture
def saved(tmp_path):
    """Save a text, and give its path."""

    def saved(text, name="data.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved
