import json
import re
from decimal import Decimal

import duckdb
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest

import canalpipe as cp
from canalpipe.config.keys import Config
from canalpipe.dataset.contents import FILES, PAGE
from canalpipe.dataset.loading import SHIPPED
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import TABLES
from canalpipe.validation.checks import CHECKS
from canalpipe.validation.literature import A005612, A102449, A109460, A109462

# Pr_0.3(C) at n = 4, from every function's weight.
LOOKED_UP = Decimal("0.2738700517863034")


def snippets(language):
    return re.findall(f"```{language}\n(.*?)```", (SHIPPED / "README.md").read_text(), re.S)


def test_it_is_whole_small_and_of_the_default_config():
    manifest = read_manifest(SHIPPED)
    assert (manifest.faults(), set(manifest.files)) == ([], set(FILES))
    assert manifest.config == Config().recorded()
    assert sum(path.stat().st_size for path in SHIPPED.rglob("*")) < 20_000_000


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


def test_the_cards_options_keep_every_digit_of_a_csv_file():
    path, expected = SHIPPED / "tables" / "counts.csv", str(A102449[7])
    assert pd.read_csv(path, dtype=str)["count"][7] == expected
    assert pl.read_csv(path, infer_schema=False)["count"][7] == expected
    query = "SELECT count FROM read_csv(?, all_varchar = true) WHERE n = '8'"
    assert duckdb.execute(query, [str(path)]).fetchall() == [(str(cp.count(8)),)]


@pytest.mark.slow
def test_the_cards_r_example(rscript):
    assert Decimal(rscript(*snippets("r"), cwd=SHIPPED)) == LOOKED_UP
