import re
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from canalpipe.config.keys import Config
from canalpipe.dataset.rows import MAKERS
from canalpipe.dataset.schema import COMPUTED, TABLES
from canalpipe.dataset.writing import write_table
from canalpipe.files import write_json
from canalpipe.validation.census import take_census
from canalpipe.validation.checks import GROUPS, validate
from canalpipe.validation.sheet import Mismatch
from canalpipe.validation.walk import tally_up_to

CHECKS = {check.name: (group, check) for group, checks in GROUPS.items() for check in checks}
LIMITS = {"census_n_max": 4, "definition_n_max": 6, "weight_n_max": 5}
CONFIG = Config.parse({"n_max": 12, "p_grid": ["0.3", "0.7"], **LIMITS})


def build(folder, config):
    for name in COMPUTED:
        write_table(TABLES[name], MAKERS[name](config), config, folder)
    census = [row for n in range(1, config.census_n_max + 1) for row in take_census(n)]
    write_json(folder / "census.json", census)
    write_json(folder / "walk.json", tally_up_to(config.definition_n_max))
    return folder


def check_group(folder, group, config=CONFIG):
    return validate(group, folder, config.recorded(), folder.glob(f"{group}.json"))


@pytest.fixture(scope="module")
def pristine(tmp_path_factory):
    return build(tmp_path_factory.mktemp("pristine"), CONFIG)


@pytest.fixture
def folder(pristine, tmp_path):
    return shutil.copytree(pristine, tmp_path / "dataset")


@pytest.fixture
def only(folder, monkeypatch):
    """Run one check alone, so that no other can fail in its place."""

    def only(name):
        group, check = CHECKS[name]
        monkeypatch.setitem(GROUPS, group, (check,))
        return check_group(folder, group)

    return only


def last_digit(text):
    mantissa, e, exponent = text.partition("e")
    return f"{mantissa[:-1]}{(int(mantissa[-1]) + 1) % 10}{e}{exponent}"


def corrupt(folder, table, key, column, change=last_digit):
    path = folder / "tables" / f"{table}.csv"
    header, *rows = [line.split(",") for line in path.read_text().splitlines()]
    row = next(row for row in rows if ",".join(row).startswith(f"{key},"))
    old = row[header.index(column)]
    row[header.index(column)] = new = change(old)
    path.write_text("".join(",".join(row) + "\n" for row in [header, *rows]))
    return old, new


@pytest.mark.parametrize(
    "values",
    [
        {"n_max": 1, "p_grid": ["0.5"]},
        {"n_max": 6, "p_grid": ["0", "1", "1/3", "0.99999999999999999999", "1e-400"]},
        {"n_max": 4, "p_grid": ["1/7", "0.1"], "digits": 1000},
        {"n_max": 12, "p_grid": ["0.1", "0.9"], "digits": 4},
        *({"n_max": 5, "p_grid": ["0.5", "0.1", "0.25", "1e-30"], "digits": d} for d in (1, 2, 13)),
    ],
    ids=str,
)
def test_correct_tables_pass_at_the_edges_and_on_ties(tmp_path, values):
    config = Config.parse(values | LIMITS)
    build(tmp_path, config)
    for group in GROUPS:
        assert check_group(tmp_path, group, config), group


# A row of each table past the reach of the census and the walk, and the check that must cover it.
BY_FORMULA = {
    "counts": ("11", "formula_counts"),
    "counts_by_k": ("11,2", "formula_counts"),
    "counts_by_depth": ("11,3", "formula_counts"),
    "counts_by_weight": ("5,7,2,5", "formula_weights"),
    "probability": ("9,0.3", "mpmath"),
    "probability_by_k": ("9,0.3,0.3,2", "mpmath"),
    "probability_by_depth": ("9,0.3,0.3,4", "mpmath_depth"),
}


@pytest.mark.parametrize(
    ("table", "column"),
    [
        (name, column)
        for name in COMPUTED
        for column in TABLES[name].columns
        if column not in TABLES[name].key
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_one_wrong_last_digit_in_any_column_is_named(folder, only, table, column):
    key, check = BY_FORMULA[table]
    old, new = corrupt(folder, table, key, column.name)
    with pytest.raises(Mismatch) as caught:
        only("floats" if column.kind == "float" else check)
    message = str(caught.value)
    assert f"{table}, row n={key.split(',')[0]}" in message
    assert f"column {column.name}: the table has {new}, " in message
    assert message.endswith(f" gives {old}.")


def far_off(text):
    return re.sub(r"e.*", "e-1", text) if "e" in text else text + "0"


FAULTS = [
    ("formula_counts", "counts", "12", "count", last_digit),
    ("formula_counts", "counts_by_depth", "12,0", "nondegenerate", last_digit),
    ("formula_counts", "counts_by_k", "12,1", "count", lambda text: "0" + text),
    ("count_sums", "counts_by_k", "12,3", "count", last_digit),
    ("partial_sums", "counts", "7", "count", far_off),
    ("a102449", "counts", "8", "count", last_digit),
    ("a102449", "counts", "10", "count", lambda text: "6" + text[1:]),
    ("a005612", "counts_by_depth", "12,12", "count", last_digit),
    ("a000371", "counts_by_depth", "6,0", "nondegenerate", last_digit),
    ("weight_sums", "counts_by_weight", "5,7,2,5", "count", last_digit),
    ("weight_polynomials", "probability_by_k", "5,0.3,0.3,2", "total", last_digit),
    ("probability_sums", "probability_by_depth", "9,0.3,0.3,4", "probability", far_off),
    ("mirror", "probability", "9,0.3", "positive_only", last_digit),
    ("census_counts", "counts_by_weight", "4,3,2,4", "nondegenerate", last_digit),
    ("census_probabilities", "probability", "4,0.7", "non_canalizing", last_digit),
    ("row_walk", "counts_by_k", "6,1", "count", last_digit),
    ("parquet", "counts", "3", "count", last_digit),
    ("keys", "probability", "3,0.3", "p", last_digit),
]


@pytest.mark.parametrize(("check", "table", "key", "column", "change"), FAULTS)
def test_each_check_can_fail(folder, only, check, table, key, column, change):
    assert only(check)
    corrupt(folder, table, key, column, change)
    with pytest.raises(Mismatch, match=f"the check {check} gives"):
        only(check)


def test_no_check_lacks_a_test_that_makes_it_fail():
    tested = {fault[0] for fault in FAULTS} | {check for _, check in BY_FORMULA.values()}
    assert set(CHECKS) == tested | {"floats"}


def test_a_wrong_digit_in_parquet_alone_is_found(folder, only):
    path = folder / "tables" / "counts.parquet"
    table = pq.read_table(path)
    counts = [text.replace("3514", "3515") for text in table["count"].to_pylist()]
    pq.write_table(table.set_column(1, "count", pa.array(counts)), path)
    with pytest.raises(Mismatch, match=r"counts, row n=4.*3515.*3514"):
        only("parquet")


@pytest.mark.parametrize(
    "change",
    [
        lambda lines: lines[:-1],
        lambda lines: [*lines, lines[-1]],
        lambda lines: [*lines, lines[1]],
        lambda lines: [*lines, "13,1,4,0.6"],
        lambda lines: [*lines[:-2], lines[-1], lines[-2]],
        lambda lines: [*lines[:-1], lines[-1][:5]],
    ],
    ids=["lost", "repeated", "misplaced", "extra", "swapped", "cut"],
)
def test_wrong_rows_are_found(folder, only, change):
    path = folder / "tables" / "counts_by_k.csv"
    path.write_text("\n".join(change(path.read_text().splitlines())) + "\n")
    with pytest.raises(Mismatch, match="counts_by_k"):
        only("keys")


def test_a_census_that_skipped_functions_is_refused(folder, only):
    write_json(folder / "census.json", take_census(1, 0, 2))
    with pytest.raises(Mismatch, match="did not cover"):
        only("census_counts")
