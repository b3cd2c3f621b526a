"""A copy that was installed far from its source serves another project."""

import shutil
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow
OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index")
PROBE = "import canalpipe as cp; print(cp.__file__, cp.load('counts')['count'][4])"


@pytest.fixture
def source(clone, tmp_path):
    files = ("pyproject.toml", "README.md", "LICENSE", "LICENSE-DATA", ".gitignore")
    return clone(tmp_path / "source", "results", "examples", *files)


@pytest.fixture
def install(succeed, source, tmp_path):
    def install(origin):
        site = tmp_path / "site"
        succeed("python", "-m", "pip", "install", *OFFLINE, "--target", site, origin)
        shutil.rmtree(source)
        return site

    return install


def test_a_wheel_is_a_module_of_the_example_workflow(succeed, source, install, root, tmp_path):
    succeed("python", "-m", "pip", "wheel", *OFFLINE, "-w", tmp_path, source)
    site = install(next(tmp_path.glob("canalpipe-*.whl")))
    work = shutil.copytree(root / "examples" / "downstream", tmp_path / "work")
    there = {"cwd": work, "env": {"PYTHONPATH": str(site)}}
    (tmp_path / "my python").symlink_to(sys.prefix)
    python = tmp_path / "my python" / Path(sys.executable).relative_to(sys.prefix)
    # The parent's n_max is its own, and canalpipe would refuse the key `places`.
    command = (python, "-m", "snakemake", "--cores", "2", "--config", "n_max=1")

    succeed(*command, **there)
    # 4 of 4, 14 of 16, 120 of 256 and 3514 of 65536.
    assert (work / "shares.csv").read_text().split() == ["1,1.000", "2,0.875", "3,0.469", "4,0.054"]
    assert not (work / "results").exists()
    assert "Nothing to be done" in succeed(*command, **there)

    (work / "reference/tables/counts.parquet").write_text("altered")
    plan = succeed(*command, "-n", **there)
    assert ("rule reference_publish:" in plan, "rule shares:" in plan) == (True, True)


def test_a_git_url_brings_the_workflow_and_the_dataset(succeed, source, install, tmp_path):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
        succeed("git", *command, cwd=source)
    site = install(f"git+{source.as_uri()}")
    there = {"cwd": tmp_path, "env": {"PYTHONPATH": str(site)}}

    plan = succeed(site / "bin" / "canalpipe", "build", "-n", "-p", **there)
    assert f"{site}/canalpipe/_bundle/profiles/default" in plan
    assert f"{site}/canalpipe/_bundle/workflow/scripts/table.py" in plan
    assert succeed("python", "-c", PROBE, **there) == f"{site}/canalpipe/__init__.py 1292276\n"
    assert (site / "canalpipe" / "py.typed").exists()
    assert (site / "canalpipe" / "_bundle" / "examples" / "switch.bnet").exists()
    assert not (tmp_path / "results").exists()
