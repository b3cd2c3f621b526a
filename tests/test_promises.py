"""Programs written against release 1.0 keep working, and its datasets open whole.

Everything expected here was recorded from that release. Add to it, but change none of it.
"""

import csv
import dataclasses
import inspect
import json
import subprocess
import sys

import pytest

import canalpipe as cp
from canalpipe.cli import main
from canalpipe.config.sources import read_config
from canalpipe.dataset.schema import TABLES

CLASS = {"k": None, "direction": None, "depth": None}
COUNT = CLASS | {"weight": None, "nondegenerate": False}
# The required arguments in order, the optional ones in order, and those given by keyword only.
SIGNATURES = {
    "Analysis": ("rules summary errors notes", {}, {}),
    "Layer": ("variables inputs output", {}, {}),
    "analyze": ("models", {"out": None}, {"encoding": None}),
    "classify": ("tables", {}, {}),
    "count": ("n", {}, COUNT),
    "count_text": ("n", {}, COUNT),
    "layers": ("table", {}, {}),
    "load": ("name", {"path": None}, {}),
    "probability": ("n p", {}, CLASS | {"digits": 50}),
    "sample": ("n", {"p": 0.5, "size": None}, CLASS | {"rng": None}),
}
# Each command with its arguments and all its options.
COMMAND_LINES = (
    "build --cores 2 --config n_max=3",
    "verify",
    "verify out",
    "reproduce",
    "reproduce out",
    "count 4 --k 1 --direction positive --depth 2 --weight 9 --nondegenerate",
    "probability 4 1/3 --k 1 --direction both --depth 1 --digits 5",
    "sample 4 --bias 0.3 --size 2 --seed 1 --k 1 --direction negative --depth 2",
    "classify",
    "classify -",
    "network --nodes 5 --inputs 3 --bias 0.3 --seed 1 --k 1 --direction positive --depth 3",
    "analyze a.bnet b.bnet --out out --encoding cp1252",
)
RULES = (
    "model target essential weight k depth direction canalizing_regulators chance_canalizing "
    "chance_nested file"
)
SUMMARY = (
    "inputs measure rules observed expected_uniform expected_weight_matched rules_without_baseline"
)
FIRST_TABLES = (
    "counts counts_by_k counts_by_depth counts_by_weight probability probability_by_k "
    "probability_by_depth validation"
)


def leads(columns, names):
    return list(columns)[: len(names.split())] == names.split()


@pytest.mark.parametrize("name", SIGNATURES)
def test_public_names_take_the_same_arguments(name):
    required, optional, keywords = SIGNATURES[name]
    assert name in cp.__all__
    now = inspect.signature(getattr(cp, name)).parameters
    assert leads([key for key in now if now[key].kind == now[key].POSITIONAL_OR_KEYWORD], required)
    assert leads(now, " ".join([required, *optional]))
    assert all(now[key].kind == now[key].POSITIONAL_OR_KEYWORD for key in optional)
    assert {key: now[key].default for key in optional | keywords} == optional | keywords
    assert [key for key in now if now[key].default is now[key].empty] == required.split()


@pytest.mark.parametrize("line", COMMAND_LINES)
def test_commands_take_the_same_options(line):
    name, *words = line.split()
    with main.commands[name].make_context(name, words) as context:
        assert context.args == []


def test_calls_give_the_same_values(cli):
    assert cp.count(5, depth=3, nondegenerate=True) == 4160
    assert cp.count_text(3, weight=4) == "6"
    assert str(cp.probability(4, 0.3, digits=16)) == "0.2738700517863034"
    assert (cp.sample(3).shape, cp.sample(3, 0.3, 2, k=1).shape) == ((8,), (2, 8))
    assert [dataclasses.astuple(layer) for layer in cp.layers("0001")] == [((0, 1), (0, 0), 0)]
    assert cli("count", 6, "--depth", 6).stdout == "183936\n"
    assert cli("probability", 12, "1/2", "--digits", 10).stdout == "1.485286103e-615\n"
    assert cli("classify", input="0001\n").stdout.split() == [
        "canalizing,direction,k,depth,essential,weight",
        "true,negative,2,2,2,1",
    ]
    assert " ".join(cp.classify(["0001"])) == "canalizing direction k depth essential weight"


def test_an_analysis_keeps_its_columns_in_order(root):
    analysis = cp.analyze(root / "examples" / "switch.bnet")
    assert leads(analysis.rules, RULES)
    assert leads(analysis.summary, SUMMARY)
    assert list(inspect.signature(analysis.write).parameters) == ["out"]


def test_config_keys_keep_their_meaning():
    values = {"version": "2.1", "outdir": "out", "n_max": 9, "p_grid": ["0.5"], "digits": 7}
    values |= {"census_n_max": 2, "definition_n_max": 3, "weight_n_max": 4}
    config = read_config([], [f"{key}={value}" for key, value in values.items()])
    assert values.items() <= config.model_dump().items()


@pytest.mark.parametrize("name", FIRST_TABLES.split())
def test_a_table_keeps_its_columns_and_loads(name, first_dataset):
    with (first_dataset / "tables" / f"{name}.csv").open() as file:
        header, *rows = csv.reader(file)
    assert [column.name for column in TABLES[name].columns] == header
    table = cp.load(name, first_dataset)
    assert (list(table), [str(key) for key in table[header[0]]]) == (header, [r[0] for r in rows])


def test_its_dataset_verifies(cli, first_dataset):
    result = cli("verify", first_dataset, "--expect", "1.0.0")
    assert result.stdout.endswith("all 33 files of dataset 1.0.0 are intact.\n")


@pytest.mark.slow
def test_its_dataset_reproduces_on_this_machine_whatever_the_profile(first_dataset, run, tmp_path):
    profile = tmp_path / "cluster.yaml"
    profile.write_text(json.dumps({"executor": "slurm", "jobs": 5}))
    done = run("canalpipe", "reproduce", first_dataset, env={"SNAKEMAKE_PROFILE": str(profile)})
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("reproduces: every table has the same rows.\n")


WITHOUT_FCNTL = """
import sys
sys.modules["fcntl"] = None
import canalpipe as cp
from canalpipe.cli import main
for name in cp.__all__:
    getattr(cp, name)
print(cp.count(3), cp.load("counts")["count"][2], flush=True)
main(["build"])
"""


@pytest.mark.slow
def test_without_fcntl_the_library_works_and_a_build_says_why_not(tmp_path):
    command = [sys.executable, "-c", WITHOUT_FCNTL]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "120 120\n")
    assert done.stderr.startswith("Error: building a dataset needs Linux, macOS or WSL")
    assert done.stderr.count("\n") == 1
