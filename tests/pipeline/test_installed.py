import pytest

pytestmark = pytest.mark.slow
PROBE = """
import canalpipe as cp
print(cp.__file__, cp.load("counts")["count"][4], cp.load("counts", "results")["count"].tolist())
"""


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_builds_and_loads(route, clone, run, tmp_path):
    def succeed(*command, **options):
        done = run(*command, **options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    extra = ("results", "pyproject.toml", "README.md", "LICENSE", "LICENSE-DATA", ".gitignore")
    source = clone(tmp_path / "source", *extra)
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    if route == "wheel":
        succeed("python", "-m", "pip", "wheel", *offline, "-w", tmp_path, source)
        origin = next(tmp_path.glob("canalpipe-*.whl"))
    else:
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
        for command in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
            succeed("git", *command, cwd=source)
        origin = f"git+{source.as_uri()}"
    site, work = tmp_path / "site", tmp_path / "work"
    succeed("python", "-m", "pip", "install", *offline, "--target", site, origin)
    source.rename(tmp_path / "gone")

    work.mkdir()
    (work / "config.yaml").write_text("n_max: 2\np_grid: [0.5]\n")
    there = {"cwd": work, "env": {"PYTHONPATH": str(site)}}
    succeed(site / "bin" / "canalpipe", "build", **there)
    assert (
        succeed("python", "-c", PROBE, **there) == f"{site}/canalpipe/__init__.py 1292276 [4, 14]\n"
    )
    assert (site / "canalpipe" / "py.typed").exists()
