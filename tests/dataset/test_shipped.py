import json
import re
from decimal import Decimal

import boolforge
import duckdb
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest
from staging import CHECKS

import canalpipe as cp
from canalpipe.config.keys import Config
from canalpipe.dataset.contents import FILES, PAGE
from canalpipe.dataset.loading import SHIPPED
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import TABLES
from canalpipe.validation.literature import A005612, A102449, A109460, A109462

# Pr_0.3(C) at n = 4, from every function's weight.
LOOKED_UP = Decimal("0.2738700517863034")


def snippets(language):
    return re.findall(f"```{language}\n(.*?)```", (SHIPPED / "README.md").read_text(), re.S)


def test_it_is_whole_small_and_of_the_default_config():
    manifest = read_manifest(SHIPPED)
    assert (manifest.faults(), set(manifest.files)) == ([], set(FILES))
    assert manifest.config == Config().recorded()
    assert sum(path.stat().st_size for path in SHIPPED.rglob("*")) < 30_000_000


def test_the_page_is_small_and_leaves_nothing_out():
    page = (SHIPPED / PAGE).read_bytes()
    assert len(page) < 4_000_000
    assert b'<div id="omissions" class="notice" hidden>' in page


@pytest.mark.parametrize("name", TABLES)
def test_parquet_files_carry_the_version_and_the_fingerprint(name):
    metadata = pq.read_schema(SHIPPED / TABLES[name].path("parquet")).metadata
    assert metadata[b"canalpipe.version"].decode() == Config().version
    assert metadata[b"canalpipe.config_sha256"].decode() == Config().fingerprint()


def test_every_check_is_recorded():
    table = cp.load("validation")
    assert set(table["check"]) == set(CHECKS)
    reach = table.groupby("check")["n"].max()
    assert reach[["census_probabilities", "row_walk", "mpmath"]].tolist() == [5, 10, 16]


def test_the_library_gives_the_tables_values():
    for row in cp.load("counts_by_depth").to_dict("records"):
        assert cp.count(row["n"], depth=row["depth"]) == row["count"]
    for row in cp.load("probability_by_k").iloc[::97].itertuples():
        assert cp.probability(row.n, row.p, k=row.k) == row.total


@pytest.mark.slow
def test_frictionless_accepts_it(run):
    done = run("frictionless", "validate", "--json", "datapackage.json", cwd=SHIPPED)
    report = json.loads(done.stdout)
    assert (report["valid"], len(report["tasks"])) == (True, len(FILES))


def test_the_b_files():
    def terms(name):
        return [tuple(map(int, line.split(" "))) for line in (SHIPPED / "oeis" / name).open()]

    assert terms("b102449.txt")[:9] == list(enumerate((2, *A102449)))
    assert terms("b102449.txt")[-1][0] == 12  # The next term has 1,235 digits.
    assert terms("b005612.txt") == list(enumerate(A005612[:16], 1))
    for name, known in (("b109460.txt", A109460), ("b109462.txt", A109462)):
        assert (terms(name)[:7], terms(name)[-1][0]) == (list(enumerate(known)), 12)


@pytest.mark.slow
@pytest.mark.parametrize("place", [0, 1], ids=["pandas", "polars"])
def test_the_cards_python_examples(run, place):
    assert Decimal(run("python", "-c", snippets("python")[place], cwd=SHIPPED).stdout) == LOOKED_UP


def test_the_cards_duckdb_example_and_its_trap(monkeypatch):
    monkeypatch.chdir(SHIPPED)
    (query,) = snippets("sql")
    assert [Decimal(value) for (value,) in duckdb.sql(query).fetchall()] == [LOOKED_UP]
    assert len(duckdb.sql(query.replace("'0.3'", "0.3")).fetchall()) == 10


def test_the_card_warns_that_text_sorts_as_text():
    query = "SELECT max(count) FROM read_parquet(?) WHERE n <= 6"
    ((largest,),) = duckdb.execute(query, [str(SHIPPED / "tables/counts.parquet")]).fetchall()
    assert f"for n up to 6 gives `'{largest}'`" in (SHIPPED / "README.md").read_text()


def test_the_test_cases_are_every_small_function_and_hundreds_of_hard_ones():
    table = cp.load("functions")
    small, hard = table[table["n"] <= 4], table[table["n"] > 4]
    assert small.groupby("n")["canalizing"].sum().tolist() == list(A102449[:4])
    assert small[small["depth"] == small["n"]].groupby("n").size().tolist() == list(A005612[:4])
    assert 200 < len(hard) < 1000
    for n, cases in hard.groupby("n"):
        assert set(cases["depth"]) == set(range(n + 1))
        assert set(cases["direction"]) == {"positive", "negative", "both", "none"}
    # The card's example of the order of the rows.
    assert cp.formula("0010", ["a", "b"]) == "a & !b"


@pytest.mark.slow
def test_boolforge_agrees_with_the_test_cases():
    """It has no k, direction or read-once test. Of 4 inputs, every 37th function is taken."""
    table = cp.load("functions")
    for row in table[(table["n"] != 4) | (table.index % 37 == 0)].itertuples():
        peer = boolforge.BooleanFunction(list(map(int, row.table)))
        layers = peer.get_layer_structure()
        assert (row.canalizing, row.unate) == (peer.is_canalizing(), peer.is_monotonic())
        assert row.depth == layers["CanalizingDepth"]
        assert (row.layer_sizes or "") == ";".join(map(str, layers["LayerStructure"]))
        assert row.essential == peer.get_number_of_essential_variables()
        assert row.sensitivity == peer.get_average_sensitivity(exact=True, normalized=False)


def test_the_cards_options_keep_every_digit_of_a_csv_file():
    path, expected = SHIPPED / "tables" / "counts.csv", str(A102449[7])
    assert pd.read_csv(path, dtype=str)["count"][7] == expected
    assert pl.read_csv(path, infer_schema=False)["count"][7] == expected
    query = "SELECT count FROM read_csv(?, all_varchar = true) WHERE n = '8'"
    assert duckdb.execute(query, [str(path)]).fetchall() == [(str(cp.count(8)),)]


@pytest.mark.slow
def test_the_cards_r_example(rscript):
    assert Decimal(rscript(*snippets("r"), cwd=SHIPPED)) == LOOKED_UP
