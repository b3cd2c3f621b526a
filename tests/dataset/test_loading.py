import json
from decimal import Decimal

import pytest
from staging import stage

import canalpipe as cp
from canalpipe.dataset import parquet_files
from canalpipe.validation.literature import A102449


def test_exact_columns_are_ints_and_decimals():
    assert tuple(cp.load("counts")["count"][:8]) == A102449
    assert {type(each) for each in cp.load("counts_by_weight")["count"]} == {int}
    value = cp.load("probability").set_index(["n", "p"])["canalizing"][12, "0.5"]
    assert isinstance(value, Decimal)
    assert f"{value:.9e}" == "1.485286103e-615"


def test_a_table_of_very_long_counts_can_be_printed():
    table = cp.load("counts")
    assert "1292276" in table.to_string()
    assert "1292276" in repr(table["count"])
    assert str(table["count"].iloc[-1]) == cp.count_text(16)


def test_a_table_of_several_row_groups_and_very_long_cells(tmp_path, monkeypatch):
    monkeypatch.setattr(parquet_files, "_GROUP_BYTES", 1000)
    stage(tmp_path, tables="counts", n_max=20)
    table = cp.load("counts", tmp_path)
    assert table["count"].tolist() == [cp.count(n) for n in range(1, 21)]
    assert table.index.tolist() == list(range(20))


def test_a_table_that_the_dataset_lacks_is_not_read_from_a_stray_file(dataset):
    package = json.loads((dataset / "datapackage.json").read_text())
    package["resources"] = [each for each in package["resources"] if "_by_k" not in each["path"]]
    del package["canalpipe"]["content_sha256"]
    (dataset / "datapackage.json").write_text(json.dumps(package))
    with pytest.raises(ValueError, match=r"'counts_by_k', but dataset .* has only counts, "):
        cp.load("counts_by_k", dataset)


def test_an_altered_table_is_refused(dataset):
    with (dataset / "tables" / "counts.parquet").open("ab") as file:
        file.write(b"x")
    with pytest.raises(ValueError, match=r"counts\.parquet is altered"):
        cp.load("counts", dataset)


def test_a_later_format_is_refused(dataset):
    package = json.loads((dataset / "datapackage.json").read_text())
    package["canalpipe"]["format"] += 1
    (dataset / "datapackage.json").write_text(json.dumps(package))
    with pytest.raises(ValueError, match="later canalpipe"):
        cp.load("counts", dataset)


def test_bad_arguments_are_named(tmp_path):
    with pytest.raises(ValueError, match=r"^name is 'count', but the tables are counts, "):
        cp.load("count")
    with pytest.raises(ValueError, match=r"^path is"):
        cp.load("counts", tmp_path)
    with pytest.raises(TypeError, match=r"^path must"):
        cp.load("counts", 3)


def test_means_are_decimals_and_a_table_may_be_empty(tmp_path):
    means = cp.load("means").set_index(["n", "p", "ensemble"])
    assert means["sensitivity"][3, "0.5", "nested"] == Decimal(9) / 8
    stage(tmp_path, tables="critical_bias", n_max=2)
    empty = cp.load("critical_bias", tmp_path)
    assert (len(empty), list(empty)) == (0, list(cp.load("critical_bias")))
