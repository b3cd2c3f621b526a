import shutil

import pytest
from staging import stage

import canalpipe as cp
from canalpipe.dataset.manifest import write_manifest
from canalpipe.files import write_text

BASE = {"tables": "counts, probability, probability_by_class", "n_max": 4, "p_grid": ["0.3", "0.5"]}


@pytest.fixture
def made(tmp_path):
    def made(name, **values):
        folder = tmp_path / name
        config = stage(folder, **BASE | {"plots": False} | values)
        for path in config.contents.files:
            if not (folder / path).exists():
                write_text(folder / path, "")
        write_manifest(folder, config.contents, config.recorded(), "", 0)
        return folder

    return made


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def test_what_only_one_has_is_named_and_is_no_failure(made, cli):
    old = made("old", read_once_n_max=3)
    new = made("new", tables="counts_by_k, probability, probability_by_class", p_grid=["0.5", "1"])
    found = cp.diff(old, new)
    unshared = set(found.unshared.itertuples(index=False, name=None))
    assert found.agrees
    assert unshared == {
        ("counts", "", "", "old"),
        ("counts_by_k", "", "", "new"),
        ("probability_by_class", "n=4 p=0.5", "read_once", "new"),
        *(
            (table, f"n={n} p={p}", "", side)
            for table in ("probability", "probability_by_class")
            for n in range(1, 5)
            for p, side in (("0.3", "old"), ("1", "new"))
        ),
    }
    result = cli("diff", old, new)
    assert (result.exit_code, result.stdout) == (0, f"{found}\n")
    assert "Only old has 1 table: counts.\n" in result.stdout
    assert "only new has 4 rows, the first at n=1 p=1 and the last at n=4 p=1.\n" in result.stdout


def test_a_changed_value_is_named_and_fails(made, cli):
    old, new = made("old"), made("new", n_max=5)
    edit(new / "tables/counts.csv", "\n3,120,", "\n3,121,")
    found = cp.diff(old, new)
    assert not found.agrees
    assert found.changes.to_dict("records") == [
        {"table": "counts", "key": "n=3", "column": "count", "old": "120", "new": "121"}
    ]
    result = cli("diff", old, new)
    assert (result.exit_code, "counts, n=3, count: old 120, new 121\n" in result.stdout) == (1, 1)
    assert "counts.csv is altered" in result.stdout


def test_a_value_that_became_empty_is_a_change(made):
    old, new = made("old"), made("new")
    edit(new / "tables/counts.csv", "\n3,120,", "\n3,,")
    assert cp.diff(old, new).changes[["old", "new"]].to_numpy().tolist() == [["120", ""]]


def test_a_new_last_column_is_named(made):
    old, new = made("old"), made("new")
    edit(new / "tables/counts.csv", "\n", ",later\n")
    found = cp.diff(old, new)
    assert (found.agrees, found.unshared.to_numpy().tolist()) == (
        1,
        [["counts", "", "later", "new"]],
    )


@pytest.mark.parametrize("digits", [2, 3, 4, 14, 50])
def test_other_digits_are_compared_to_the_fewer(made, digits):
    """Pr_0.3(C) at n = 3 is 0.65986552, and rounding twice can differ from rounding once."""
    short, long = made("short", digits=digits - 1), made("long", digits=digits)
    assert (cp.diff(short, long).agrees, cp.diff(long, short).agrees) == (True, True)
    assert f"compared to {digits - 1} digit" in cp.diff(short, long).summary


def test_a_tie_in_the_longer_value_goes_either_way_and_nothing_else_does(made):
    """Pr_0.3(C) at n = 4 is 0.2738700517863034, whose 8 digits end in a 5."""
    short, long = made("short", digits=7), made("long", digits=8)
    assert "2.7387005e-1" in (long / "tables/probability.csv").read_text()
    assert cp.diff(short, long).agrees
    edit(short / "tables/probability.csv", "2.738701e-1", "2.738702e-1")
    assert cp.diff(short, long).changes["key"].tolist() == ["n=4 p=0.3"]


@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2", "1.3"])
def test_it_takes_every_release(root, release):
    found = cp.diff(root / "tests/releases" / release, None)
    assert found.agrees
    assert "and none differs." in found.summary
    assert ["functions", "", "", "new"] in found.unshared.to_numpy().tolist()


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (shutil.rmtree, "is not a finished dataset"),
        (lambda folder: (folder / "tables/counts.csv").unlink(), "counts.csv is missing"),
        (lambda folder: edit(folder / "tables/counts.csv", ",", ";"), "has no column 'n'"),
        (lambda folder: edit(folder / "tables/counts.csv", "\n3,", "\n1,"), "row 3 is repeated"),
        (lambda folder: (folder / "tables/counts.csv").write_bytes(b"\xff"), "cannot be read"),
    ],
)
def test_a_dataset_that_cannot_be_read_has_another_exit_code(made, cli, spoil, message):
    old, new = made("old"), made("new")
    spoil(new)
    result = cli("diff", old, new)
    assert (result.exit_code, message in result.stderr) == (2, True)
