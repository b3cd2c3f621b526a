"""Every command keeps one policy for `out`."""

import csv
import errno
import os
import resource
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import canalpipe as cp
from canalpipe.outputs.folders import OutFolder
from canalpipe.outputs.ownership import LIST
from canalpipe.outputs.staging import Staged

MODEL, WIRING, STATES = (
    cp.EXAMPLES / name for name in ("fate.bnet", "fate_wiring.csv", "fate_states.csv")
)
FIT = ["fit", WIRING, "--steady-states", STATES]
# Each command, and a file that it writes.
RUNS = {
    "analyze": (["analyze", MODEL], "rules.csv"),
    "compare": (["compare", MODEL, "--statistics", "sensitivity", "--size", 2], "summary.csv"),
    "fit": (FIT, "rules.csv"),
    "randomize": (["randomize", MODEL, "--size", 2, "--seed", 1], "fate_null_2.bnet"),
    "network": (["network", "--nodes", 3, "--inputs", 2, "--size", 2], "network_1.bnet"),
}
SLOW = ("analyze", "compare")
every_command = pytest.mark.parametrize(
    ("words", "name"),
    [
        pytest.param(*run, id=command, marks=[pytest.mark.slow] if command in SLOW else [])
        for command, run in RUNS.items()
    ],
)


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def shown(folder):
    return sorted(set(contents(folder)) - {LIST})


@every_command
def test_a_users_file_is_never_replaced(cli, tmp_path, words, name):
    (tmp_path / name).write_text("targets, factors\nA, B\n")
    before, done = contents(tmp_path), cli(*words, "--out", tmp_path)
    assert (done.exit_code > 0, done.stdout, contents(tmp_path)) == (True, "", before)
    assert f"would replace {tmp_path / name}, which canalpipe did not write" in done.stderr


@every_command
@pytest.mark.parametrize("has_list", [True, False])
def test_a_rerun_works_with_the_list_or_as_release_1_3_left_it(
    cli, tmp_path, words, name, has_list
):
    cli(*words, "--out", tmp_path)
    (tmp_path / "mine.txt").write_text("mine")
    first = contents(tmp_path)
    if not has_list:
        (tmp_path / LIST).unlink()
    done = cli(*words, "--out", tmp_path)
    assert (done.exit_code, done.stderr, contents(tmp_path).keys()) == (0, "", first.keys())


@every_command
def test_the_folder_is_checked_before_the_input_is_read(cli, tmp_path, words, name):
    (tmp_path / "file").write_text("mine")
    unread = [tmp_path / "absent" if each in (MODEL, WIRING) else each for each in words]
    done = cli(*unread, "--out", tmp_path / "file" / "out")
    assert f"the file {tmp_path / 'file'} is in its way" in done.stderr


@pytest.mark.slow
@every_command
def test_files_are_written_though_nobody_reads_the_output(tmp_path, words, name):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "canalpipe", *map(str, words), "--out", tmp_path]
    done = subprocess.run(command, stdout=writer, stderr=writer)
    os.close(writer)
    assert (done.returncode, name in shown(tmp_path)) == (0, True)


def test_an_input_is_never_replaced_nor_removed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rules.csv").write_bytes(MODEL.read_bytes())
    assert "would replace the input rules.csv" in cli("analyze", "rules.csv", "--out", ".").stderr
    assert contents(tmp_path) == {"rules.csv": MODEL.read_bytes()}
    cli(*FIT, "--size", 3, "--out", "o")
    with Path("o/fitted.bnet").open() as file, pytest.raises(cp.InputError, match="the input"):
        cp.fit(file, steady_states=STATES, out="o")
    with pytest.raises(cp.InputError, match="the input"):
        cp.fit("o/fitted.bnet", steady_states=STATES).write("o")
    for known in (["--known", "o/fitted_3.bnet"], []):
        assert cli(*FIT, *known, "--out", "o").exit_code == 0
        assert sorted(Path("o").glob("fitted_*")) == [Path("o/fitted_3.bnet")]


@pytest.mark.slow
@pytest.mark.parametrize("has_list", [True, False])
@pytest.mark.parametrize("other", ["fit", "compare"])
def test_another_commands_file_is_moved_aside(cli, tmp_path, other, has_list):
    words, name = RUNS[other]
    cli(*words, "--out", tmp_path)
    theirs = (tmp_path / name).read_bytes()
    if not has_list:
        (tmp_path / LIST).unlink()
    done = cli("analyze", MODEL, "--out", tmp_path)
    assert f"was from {other}, and is kept as from_{other}_{name}" in done.stderr
    assert (tmp_path / f"from_{other}_{name}").read_bytes() == theirs
    assert cli(*words, "--out", tmp_path).exit_code == 0
    assert [path.name for path in tmp_path.glob("from_*")] == [f"from_analyze_{name}"]


def test_a_rerun_removes_what_its_earlier_run_left_over(cli, tmp_path):
    cli(*FIT, "--out", tmp_path / "fresh")
    cli(*FIT, "--size", 3, "--predict", STATES, "--out", tmp_path / "o")
    assert cli(*FIT, "--out", tmp_path / "o").stderr == ""
    assert contents(tmp_path / "o") == contents(tmp_path / "fresh")
    cp.randomize(cp.EXAMPLES / "switch.bnet", size=1, out=tmp_path / "nulls")
    for size in (10, 2):
        cp.randomize(MODEL, size=size, out=tmp_path / "nulls")
    assert shown(tmp_path / "nulls") == [
        "fate_null_1.bnet",
        "fate_null_2.bnet",
        "switch_null_1.bnet",
    ]


def test_what_may_hold_a_users_changes_is_kept_apart(cli, tmp_path):
    cli(*FIT, "--size", 2, "--out", tmp_path)
    for name in ("fitted.bnet", "fitted_2.bnet"):
        with (tmp_path / name).open("a") as file:
            file.write("Mine, Stem\n")
    assert "earlier/: fitted.bnet, fitted_2.bnet." in cli(*FIT, "--out", tmp_path).stderr
    cli(*FIT, "--predict", STATES, "--out", tmp_path)
    (tmp_path / LIST).unlink()
    assert "earlier_2/: predictions.csv." in cli(*FIT, "--out", tmp_path).stderr
    assert [name for name, data in sorted(contents(tmp_path).items()) if b"Mine" in data] == [
        "earlier/fitted.bnet",
        "earlier/fitted_2.bnet",
    ]
    assert not (tmp_path / "predictions.csv").exists()


@pytest.mark.parametrize("text", ["", "[1]", '{"rules.csv": 1}', "\0", "{"])
def test_a_damaged_list_counts_as_none(cli, tmp_path, text):
    cli(*FIT, "--out", tmp_path)
    whole = contents(tmp_path)
    (tmp_path / LIST).write_text(text)
    cli(*FIT, "--out", tmp_path)
    assert contents(tmp_path) == whole


def test_a_list_cannot_have_another_file_removed(cli, tmp_path):
    cli(*FIT, "--out", tmp_path / "o")
    (mine := tmp_path / "fitted.bnet").write_bytes((tmp_path / "o/fitted.bnet").read_bytes())
    text = (tmp_path / "o" / LIST).read_text()
    (tmp_path / "o" / LIST).write_text(text.replace('"fitted.bnet"', '"../fitted.bnet"'))
    cli(*FIT, "--out", tmp_path / "o")
    assert mine.exists()


def test_ctrl_c_leaves_all_the_old_files_or_all_the_new(tmp_path, monkeypatch):
    cp.network(3, 2, size=3, rng=1, out=tmp_path / "o")
    cp.network(3, 2, size=3, rng=2, out=tmp_path / "new")
    old = contents(tmp_path / "o")

    def interrupted_draws():
        yield "network_1.bnet", "new"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        OutFolder(tmp_path / "o", "network", []).write(interrupted_draws())
    assert contents(tmp_path / "o") == old

    def interrupted_renaming(staged, place, rename=Staged.put_at):
        rename(staged, place)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Staged, "put_at", interrupted_renaming)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        cp.network(3, 2, size=3, rng=2, out=tmp_path / "o")
    signal.signal(signal.SIGINT, before)
    assert contents(tmp_path / "o") == contents(tmp_path / "new") != old


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_an_ended_run_leaves_the_old_files_and_at_last_no_hidden_one(tmp_path, ending):
    cp.network(3, 2, size=2, rng=1, out=tmp_path)
    old = contents(tmp_path)
    words = [
        "-m",
        "canalpipe",
        "network",
        "--nodes",
        "9999",
        "--inputs",
        "3",
        "--size",
        "9999",
        "--out",
    ]
    with subprocess.Popen([sys.executable, *words, tmp_path]) as process:
        while len(os.listdir(tmp_path)) < len(old) + 2 and process.poll() is None:  # noqa: PTH208
            pass
        process.send_signal(ending)
    assert old.items() <= contents(tmp_path).items()
    if ending == signal.SIGKILL:
        cp.network(3, 2, size=2, rng=1, out=tmp_path)
    assert contents(tmp_path) == old


@pytest.mark.slow
@pytest.mark.parametrize(("size", "name"), [([], "o"), (["--size", "2"], "o/network_1.bnet")])
def test_a_full_disk_names_the_file(run, tmp_path, size, name):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    words = ["canalpipe", "network", "--nodes", "500", "--inputs", "2", *size, "--out", "o"]
    done = run(*words, cwd=tmp_path, preexec_fn=small_files)
    assert done.stderr == f"Error: {name}: {os.strerror(errno.EFBIG)}.\n"
    assert contents(tmp_path) == {}


def test_runs_that_share_a_folder_keep_each_others_entries(saved, tmp_path):
    models = [saved(MODEL.read_text(), f"m{number}.bnet") for number in range(6)]
    for size in (3, 1):
        with ThreadPoolExecutor(6) as pool:
            runs = [pool.submit(cp.randomize, m, size=size, out=tmp_path / "o") for m in models]
        assert [len(each.result()) for each in runs] == [size] * 6
    assert shown(tmp_path / "o") == [f"m{number}_null_1.bnet" for number in range(6)]


@pytest.mark.parametrize("words", [["network", "--nodes", 3, "--inputs", 2], ["randomize", MODEL]])
def test_one_model_goes_into_a_bnet_file(cli, saved, tmp_path, words):
    text = "targets, factors\nx1, x2 & !x1\nx2, x1 # my thesis\n"
    mine = saved(text, "mine.bnet")
    (loop := tmp_path / "loop").symlink_to(loop)
    for out, message in (
        (tmp_path / "x.SBML", "ends in .sbml, but a model is written only as .bnet"),
        (f"{tmp_path}/new/", "must be a file, or with a size a folder"),
        (mine, "which is no drawn model"),
        (loop, "which is no drawn model"),
        ("-", "Leave it out"),
        (os.devnull, "Leave it out"),
    ):
        assert message in cli(*words, "--out", out).stderr
    assert contents(tmp_path) == {"mine.bnet": text.encode()}
    empty = saved("", "empty.txt")
    for seed in (1, 2):
        cli(*words, "--seed", seed, "--out", empty)
        assert empty.read_text() == cli(*words, "--seed", seed).stdout


def test_a_name_that_is_too_long_changes_nothing(cli, saved, tmp_path):
    model = saved(MODEL.read_text(), f"{'m' * 245}.bnet")
    assert "too long" in cli("randomize", model, "--size", 2, "--out", tmp_path / "o").stderr
    assert contents(tmp_path / "o") == {}


def test_a_fits_tables_are_not_taken_for_its_models(cli, tmp_path):
    cli(*FIT, "--size", 2, "--predict", STATES, "--out", tmp_path)
    found = cp.analyze(tmp_path)
    assert (found.errors, set(found.rules["model"])) == ((), {"consensus", "fitted", "fitted_2"})


def test_users_names_stay_text_in_headers_and_cells(cli, saved, tmp_path):
    wiring = saved("source,target\nA,=1+1\nA,state\nA,self\n", "wiring.csv")
    states = saved("sample,A,=1+1,state,self\nwt,1,1,0,1\n", "states.csv")
    cli("fit", wiring, "--steady-states", states, "--predict", states, "--out", tmp_path)
    predicted = (tmp_path / "predictions.csv").read_text()
    assert predicted == "state_,'=1+1,state,self\nwt,1.0,0.0,1.0\n"
    found = cp.fit([("A", "B"), ("C", "B")], steady_states={"a\rb": {"A": 1, "B": 1, "C": 1}})
    found.write(tmp_path)
    with (tmp_path / "experiments.csv").open(newline="") as file:
        assert [(len(row), row[0]) for row in csv.reader(file)][1:] == [(5, "a\rb")] * 2


def test_a_link_is_replaced_and_its_file_stays(tmp_path):
    """Tools that keep data under version control link to a store that must not change."""
    first = cp.network(4, 2, rng=0, out=(stored := tmp_path / "stored.bnet"))
    (link := tmp_path / "link.bnet").symlink_to(stored)
    second = cp.network(5, 2, rng=0, out=link)
    assert (stored.read_text(), link.read_text()) == (first, second)


def test_names_that_were_marked_as_text_are_read_back(tmp_path):
    wiring = "source,target,sign\n=A,B,+\n-Fe,B,-\nB,=A,+\nB,-Fe,-\n"
    states = "=A,B,-Fe\n1,1,0\n0,0,1\n"
    cp.fit(wiring, steady_states=states).write(tmp_path)
    edges = tmp_path / "edges.csv"
    assert "'-Fe" in edges.read_text()
    with pytest.warns(cp.NoteWarning, match="columns are ignored"):
        again = cp.fit(edges, steady_states=states)
    assert set(again.edges["source"]) == {"=A", "B", "-Fe"}
