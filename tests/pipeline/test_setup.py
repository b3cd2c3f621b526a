"""The installer behind a first `make`."""

import subprocess
import sys

import pytest

from requirements import install


def test_pips_index_settings_reach_uv_in_pips_order_of_precedence():
    variables = install.uv_environment(
        ":env:.index-url='file:///mine'\n"
        "download.no-index='true'\n"
        "global.find-links='\\n/a\\n/b'\n"
        "global.index-url='file:///site'\n"
        "global.retries='2'\n"
    )
    assert (variables["UV_INDEX_URL"], variables["UV_FIND_LINKS"]) == ("file:///mine", "/a,/b")


@pytest.mark.parametrize(
    ("pip_config", "failing", "tried"),
    [
        ("", None, ["uv itself", "uv"]),
        ("", "uv itself", ["uv itself", "pip"]),
        ("", "uv", ["uv itself", "uv", "pip"]),
        ("install.no-index='true'", None, ["pip"]),
    ],
)
def test_pip_takes_over_where_uv_cannot_serve(monkeypatch, pip_config, failing, tried):
    calls = []

    def call(command, env=None):
        calls.append("uv itself" if command[-1].startswith("uv==") else command[2])
        return int(calls[-1] == failing)

    def ask(command, **options):
        return subprocess.CompletedProcess(command, 0, pip_config)

    monkeypatch.setattr(install, "find_spec", lambda name: None)
    monkeypatch.setattr(subprocess, "call", call)
    monkeypatch.setattr(subprocess, "run", ask)
    assert (install.install(["-r", "run.txt"]), calls) == (0, tried)


def test_a_python_without_pip_gets_one_or_a_message(monkeypatch):
    def ask(command, **options):
        return subprocess.CompletedProcess(command, int(bool(lacking & set(command))), "")

    monkeypatch.setattr(install, "find_spec", lambda name: None)
    monkeypatch.setattr(subprocess, "run", ask)
    lacking = {"--python"}
    assert install._find_pip() == ([sys.executable, "-m", "pip"], "")
    lacking.add("ensurepip")
    with pytest.raises(SystemExit, match="install python3-venv"):
        install.install([])
