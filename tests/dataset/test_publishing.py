import errno
import json
import shutil
import threading
import time
from itertools import groupby
from pathlib import Path

import pytest

from canalpipe.dataset.contents import FILES, PLOT_FILES, Contents
from canalpipe.dataset.loading import SHIPPED
from canalpipe.dataset.manifest import read_manifest, write_manifest
from canalpipe.dataset.publishing import check_destination, is_published, publish
from canalpipe.dataset.rebuild_differences import differences


@pytest.fixture
def older(dataset):
    """A whole dataset that differs from the shipped one in two tables."""
    for name in ("counts", "probability"):
        with (dataset / "tables" / f"{name}.csv").open("a") as file:
            file.write("99\n")
    write_manifest(dataset, Contents(), {"version": "0.9.0"}, "", 0)
    return dataset


def fail_on_call(monkeypatch, owner, name, number, error):
    real, calls = getattr(owner, name), iter(range(1000))

    def failing(*arguments):
        if next(calls) == number:
            raise error
        return real(*arguments)

    monkeypatch.setattr(owner, name, failing)


def test_other_files_are_left_alone(older):
    for name in ("notes.txt", "tables/mine.csv", "plots/mine.png"):
        (older / name).write_text("mine")
    before = set(older.rglob("*"))
    publish(SHIPPED, older)
    assert is_published(SHIPPED, older)
    assert set(older.rglob("*")) == before
    assert (older / "tables/mine.csv").read_text() == "mine"


@pytest.fixture
def plotless(tmp_path):
    folder = shutil.copytree(SHIPPED, tmp_path / "plotless", ignore=shutil.ignore_patterns("plots"))
    shipped = read_manifest(SHIPPED)
    write_manifest(folder, Contents(has_plots=False), shipped.config, "", 0)
    return folder


def test_without_plots_the_old_ones_go_and_the_users_stay(older, plotless):
    (older / "plots/mine.png").write_text("mine")
    publish(plotless, older)
    assert is_published(plotless, older)
    assert [path.name for path in (older / "plots").iterdir()] == ["mine.png"]
    (mine := older / next(iter(PLOT_FILES))).write_text("mine")
    publish(plotless, older)
    with pytest.raises(ValueError, match="would replace"):
        publish(SHIPPED, older)
    assert mine.read_text() == "mine"


@pytest.mark.parametrize("manifest_lost", [False, True])
def test_the_tables_that_were_not_chosen_go_and_are_named(dataset, tmp_path, caplog, manifest_lost):
    staged, kept = shutil.copytree(SHIPPED, tmp_path / "staged"), Contents(("probability",))
    write_manifest(staged, kept, read_manifest(SHIPPED).config, "", 0)
    (dataset / "tables/mine.csv").write_text("mine")
    if manifest_lost:
        (dataset / "datapackage.json").unlink()
    caplog.set_level("INFO", "canalpipe")
    publish(staged, dataset)
    left = {str(path.relative_to(dataset)) for path in dataset.rglob("*")}
    assert left == {*kept.files, "datapackage.json", "plots", "tables", "tables/mine.csv"}
    gone = caplog.text.strip().removesuffix(".").rpartition(": ")[2].split(", ")
    assert gone == [name for name in Contents().computed if name != "probability"]


@pytest.mark.parametrize("name", ["README.md", "datapackage.json", "tables"])
def test_someone_elses_file_is_never_replaced(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(ValueError, match=name):
        publish(SHIPPED, tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_full_disk_leaves_the_old_dataset_whole(older, monkeypatch):
    fail_on_call(monkeypatch, shutil, "copyfileobj", 9, OSError(errno.ENOSPC, "No space"))
    with pytest.raises(OSError, match="No space"):
        publish(SHIPPED, older)
    assert (read_manifest(older).version, read_manifest(older).faults()) == ("0.9.0", [])
    publish(SHIPPED, older)
    assert is_published(SHIPPED, older)


@pytest.mark.parametrize("renames", [1, 2, 5])
def test_a_half_swapped_dataset_fails_verification_and_is_mended(older, monkeypatch, renames):
    fail_on_call(monkeypatch, Path, "replace", renames, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        publish(SHIPPED, older)
    assert read_manifest(older).faults()
    publish(SHIPPED, older)
    assert is_published(SHIPPED, older)


def test_a_dataset_that_lost_its_manifest_is_mended(older):
    (older / "datapackage.json").write_text("{")
    publish(SHIPPED, older)
    assert is_published(SHIPPED, older)


def test_a_staged_file_that_changed_is_not_published(dataset, tmp_path):
    (dataset / "tables/counts.csv").write_text("n\n")
    with pytest.raises(ValueError, match="nothing was published"):
        publish(dataset, tmp_path / "out")
    assert not any((tmp_path / "out").iterdir())


@pytest.mark.slow
def test_comparing_names_the_first_differing_row(dataset, plotless):
    assert list(differences(dataset, plotless)) == []
    path = dataset / "tables/counts_by_k.csv"
    path.write_text(path.read_text().replace("\n4,2,336,", "\n4,2,337,").replace(",15440,", ",1,"))
    shutil.copy(dataset / "tables/counts_by_k.parquet", dataset / "tables/counts_by_depth.parquet")
    (dataset / "oeis/b005612.txt").write_text("1 2\n")
    csv, parquet, b_file = differences(dataset, SHIPPED)
    assert csv == f"{path}: row 8 n=4 k=2, count: published 337, rebuilt 336"
    assert parquet.endswith("counts_by_depth.parquet: column k is only in the published file")
    assert b_file.endswith("row 2 n=2 is only in the rebuilt file")


@pytest.fixture
def first(first_dataset, tmp_path):
    return shutil.copytree(first_dataset, tmp_path / "first")


@pytest.mark.parametrize("manifest_lost", [False, True])
@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2"])
def test_a_users_file_under_a_name_new_to_the_dataset_is_kept(
    root, tmp_path, release, manifest_lost
):
    old = shutil.copytree(root / "tests/releases" / release, tmp_path / "old")
    if manifest_lost:
        (old / "datapackage.json").unlink()
    check_destination(old)
    for name in (name for name in FILES if not (old / name).exists()):
        (old / name).write_text("mine")
        with pytest.raises(ValueError, match=f"would replace .*{name}"):
            publish(SHIPPED, old)
        assert (old / name).read_text() == "mine"
        (old / name).unlink()


def test_a_folder_in_a_files_place_is_refused_before_anything_moves(older):
    (older / "README.md").unlink()
    (older / "README.md").mkdir()
    with pytest.raises(ValueError, match=r"would replace .*README\.md"):
        publish(SHIPPED, older)
    assert read_manifest(older).version == "0.9.0"


def later_release(first, folder, edit):
    """The dataset with one more table, and with the lines of validation.csv edited."""
    shutil.copytree(first, folder)
    package = json.loads((folder / "datapackage.json").read_text())
    package["resources"].append({"path": "tables/later.csv", "bytes": 0, "hash": ""})
    (folder / "datapackage.json").write_text(json.dumps(package))
    path = folder / "tables/validation.csv"
    path.write_text(edit(path.read_text()))
    return folder


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("passed\n", "passed\nadded,1,this,that,5,true\n", None),
        ("OEIS", "the sequence", None),
        (",1,true", ",10,true", None),
        (",1,true", ",0,true", "values: published 1, rebuilt 0"),
        (",true", ",false", "passed: published true, rebuilt false"),
        ("row_walk,2", "renamed,2", "check=row_walk n=2 is only in the published file"),
    ],
)
def test_a_later_release_may_add_checks_but_drop_none(first, tmp_path, old, new, fault):
    assert old in (first / "tables/validation.csv").read_text()
    later = later_release(first, tmp_path / "later", lambda text: text.replace(old, new))
    assert [line.endswith(fault) for line in differences(first, later)] == [True] * bool(fault)


def test_within_a_release_the_validation_table_must_be_the_same(first, first_dataset):
    path = first / "tables/validation.csv"
    path.write_text(path.read_text().replace("OEIS", "the sequence"))
    (difference,) = differences(first, first_dataset)
    assert "validation.csv: row 1 " in difference


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        (lambda lines: [f"{line},7" for line in lines], None),
        (lambda lines: [line.rpartition(",")[0] for line in lines], "is only in the published"),
        (lambda lines: [*lines[:-2], lines[-1], lines[-2]], "in another order"),
        (lambda lines: [*lines, lines[-1]], "repeated or out of order"),
    ],
)
def test_a_later_release_may_add_a_column_but_change_no_row(first, tmp_path, edit, fault):
    path = later_release(first, tmp_path / "later", str) / "tables/counts_by_k.csv"
    path.write_text("\n".join(edit(path.read_text().splitlines())) + "\n")
    found = differences(first, tmp_path / "later")
    assert [fault in line for line in found] == [True] * bool(fault)


def test_a_file_that_cannot_be_rebuilt_is_a_difference(first, tmp_path):
    (difference,) = differences(later_release(first, tmp_path / "later", str), first)
    assert "later.csv: this canalpipe writes no such file" in difference


def test_a_second_build_waits_until_the_first_has_published(older, tmp_path, monkeypatch, caplog):
    """The first is held up halfway through its swap, where the second would mix the two."""
    outdir, rename, swapped = tmp_path / "out", Path.replace, []
    second = threading.Thread(target=publish, args=[SHIPPED, outdir])

    def replace(source, target):
        swapped.append(threading.current_thread())
        if len(swapped) == 3:
            second.start()
            while second.is_alive() and "waiting for another build" not in caplog.text:
                time.sleep(0.01)
        return rename(source, target)

    caplog.set_level("INFO", "canalpipe")
    monkeypatch.setattr(Path, "replace", replace)
    publish(older, outdir)
    second.join()
    assert [thread for thread, _ in groupby(swapped)] == [threading.current_thread(), second]
    assert is_published(SHIPPED, outdir)
