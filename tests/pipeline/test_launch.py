import json
import shutil
import subprocess
from pathlib import Path

import pytest

from canalpipe.files import write_text
from canalpipe.pipeline import launch, undocumented


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


def chosen_profile(*arguments):
    command = launch.snakemake_command(arguments)
    assert sum(word.startswith("--workflow-p") for word in command) == 1
    return Path(command[command.index("--workflow-profile") + 1])


@pytest.mark.parametrize("make", [Path.mkdir, Path.touch])
def test_something_named_like_a_profile_is_passed_over(root, make):
    make(Path("default"))
    make(Path("slurm"))
    assert chosen_profile("-n") == root / "profiles/default"
    assert chosen_profile("--workflow-profile", "slurm") == root / "profiles/slurm"
    assert chosen_profile("--workflow-prof=none") == Path("none")


def test_the_users_own_profiles_come_first():
    for name in ("profiles/default", "profiles/slurm", "site"):
        Path(name).mkdir(parents=True)
        Path(name, "profile.v9+.yaml").write_text("executor: 'local'\n")
    assert chosen_profile() == Path.cwd() / "profiles/default"
    assert chosen_profile("--workflow-profile=slurm") == Path.cwd() / "profiles/slurm"
    assert chosen_profile("--workflow-profile", "site") == Path.cwd() / "site"


@pytest.mark.parametrize("ask", [undocumented.is_module, undocumented.config_as_typed])
def test_a_snakemake_that_no_longer_tells_gives_a_clear_message(ask):
    with pytest.raises(ValueError, match=r"^Snakemake [0-9.]+ no longer tells .* pip install"):
        ask(object())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--workflow-profile", "slrum"], "is slrum, but there is no such .* default, slurm"),
        (["--workflow-profile="], "is empty"),
        (["--workflow-profile"], "needs a value"),
        (["--configfile=absent.yaml"], "no file absent.yaml"),
        (["--configfile", "aliases.yaml"], "aliases.yaml: .* limit of 200,000 values"),
    ],
)
def test_slips_are_refused_before_snakemake_starts(root, arguments, message):
    shutil.copy(root / "tests/config/nested_aliases.yaml", "aliases.yaml")
    with pytest.raises(ValueError, match=message):
        launch.snakemake_command(arguments)


def test_reproduce_names_the_first_differing_row(cli, dataset, root, monkeypatch):
    def rebuild(command, cwd, env, check):
        assert command[-2:] == ["--cores", "1"]
        assert json.loads((cwd / "config.yaml").read_text())["plots"] is False
        shutil.copytree(root / "results", cwd / "rebuilt")
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(subprocess, "run", rebuild)
    path = dataset / "tables/counts.csv"
    path.write_text(path.read_text().replace("\n3,120,", "\n3,121,"))
    result = cli("reproduce", dataset, "--cores", 1)
    assert result.exit_code == 1
    assert "counts.csv: row 3 n=3, count: published 121, rebuilt 120" in result.stderr
    assert "counts_by_k" not in result.stderr


def test_a_failed_rebuild_keeps_its_logs(cli, dataset, tmp_path, monkeypatch):
    def fail(command, cwd, env, check):
        for shard in "ab":
            write_text(cwd / shard / "check.log", f"the cause in {shard}")
        return subprocess.CompletedProcess(command, 1)

    monkeypatch.setattr(subprocess, "run", fail)
    message = cli("reproduce", dataset).stderr
    (kept,) = tmp_path.glob("canalpipe-*")
    assert str(kept) in message
    assert {log.read_text() for log in kept.iterdir()} == {"the cause in a", "the cause in b"}


def test_reproduce_refuses_a_config_from_a_later_release(cli, dataset):
    package = json.loads((dataset / "datapackage.json").read_text())
    package["canalpipe"]["config"]["later"] = 1
    (dataset / "datapackage.json").write_text(json.dumps(package))
    assert "cannot build: unknown key later" in cli("reproduce", dataset).stderr


def test_verify_holds_a_dataset_to_a_version(cli, first_dataset):
    result = cli("verify", first_dataset, "--expect", "1.0.1")
    assert result.exit_code == 1
    assert "holds dataset 1.0.0, but 1.0.1 was expected" in result.stderr
