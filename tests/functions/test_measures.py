import os
import tracemalloc
from itertools import product
from math import comb
from pathlib import Path

import boolforge
import numpy as np
import oracle
import pytest

import canalpipe as cp
from canalpipe.analyses.collection import collect


def by_definition(table):
    """The k-set shares, the redundancy, and each input's effectiveness."""
    n = len(table).bit_length() - 1
    cube = np.reshape(table, (2,) * n)
    constant = {
        sides
        for sides in product((0, 1, None), repeat=n)
        if len(set(cube[tuple(slice(None) if s is None else s for s in sides)].flat)) == 1
    }
    maximal = [
        sides
        for sides in constant
        if not any(
            s is not None and (*sides[:i], None, *sides[i + 1 :]) in constant
            for i, s in enumerate(sides)
        )
    ]
    fixed = np.mean(
        [
            np.mean(
                [
                    [s is not None for s in sides]
                    for sides in maximal
                    if all(s in (None, x) for s, x in zip(sides, row, strict=True))
                ],
                axis=0,
            )
            for row in product((0, 1), repeat=n)
        ],
        axis=0,
    )
    shares = [
        sum(n - sides.count(None) == k for sides in constant) / (comb(n, k) << k)
        for k in range(n + 1)
    ]
    return shares, n - fixed.sum(), fixed.tolist()


def varied(n, size=3):
    rng = np.random.default_rng(n)
    classes = ({"kind": "any"}, {"kind": "nested"}, {"kind": "canalizing"})
    return np.concatenate(
        [cp.sample(n, p, size, rng=rng, **each) for each in classes for p in (0.5, 0.1)]
    )


@pytest.mark.parametrize("n", range(1, 6))
def test_every_measure_matches_its_definition(n):
    tables = oracle.tables(n) if n <= 3 else varied(n)
    together, each_input, flipped = (
        cp.collective(tables),
        cp.regulators(tables),
        cp.c_sensitivity(tables),
    )
    for place, table in enumerate(tables):
        shares, redundancy, effectiveness = by_definition(table)
        row, inputs = together.iloc[place], each_input.iloc[n * place : n * place + n]
        assert list(row["k_set"]) == shares
        assert (
            row["input_redundancy"]
            == pytest.approx(redundancy)
            == n - row["effective_connectivity"]
        )
        assert inputs["effectiveness"].tolist() == pytest.approx(effectiveness)
        steps = [np.diff(table.astype(int).reshape((2,) * n), axis=i) for i in range(n)]
        assert inputs["activity"].tolist() == [abs(each).mean() for each in steps]
        signs = {(0, 0): "unused", (0, 1): "+", (-1, 0): "-", (-1, 1): "both"}
        assert inputs["sign"].tolist() == [signs[min(e.min(), 0), max(e.max(), 0)] for e in steps]
        assert flipped[place].tolist() == [
            float(oracle.c_sensitivity(tuple(table), c)) for c in range(n + 1)
        ]


def test_a_known_rule_keeps_its_names():
    found = cp.regulators(["x & (IL-2 | c)", "0110", "(u | !u) & v"])
    assert found.iloc[:3, 1:].to_numpy().tolist() == [
        ["x", "+", 0, 3 / 4, 13 / 16],
        ["IL-2", "+", 1, 1 / 4, 3 / 8],
        ["c", "+", 1, 1 / 4, 3 / 8],
    ]
    assert found["function"].tolist() == [0, 0, 0, 1, 1, 2, 2]
    assert found.iloc[3:, 1:3].agg(" ".join, axis=1).tolist() == [
        "x1 both",
        "x2 both",
        "u unused",
        "v +",
    ]
    assert found["layer"].isna().tolist()[3:] == [True, True, True, False]


def test_constants_single_inputs_mixed_widths_and_no_tables():
    found = cp.collective(["1111", "10", "00"])
    assert found["input_redundancy"].tolist() == [2, 0, 1]
    assert found["k_set"].tolist() == [(1, 1, 1), (0, 1), (1, 1)]
    assert found["canalizing_strength"].fillna(-1).tolist() == [2, -1, -1]
    assert np.array_equal(
        cp.c_sensitivity(["1111", "10"]), [[0, 0, 0], [0, 1, np.nan]], equal_nan=True
    )
    assert [len(measure([])) for measure in (cp.collective, cp.regulators, cp.c_sensitivity)] == [
        0
    ] * 3


def compare_with_peers(tables):
    node = pytest.importorskip("cana.boolean_node").BooleanNode
    together, each_input = cp.collective(tables), cp.regulators(tables).groupby("function")
    for table, ours, (_, inputs) in zip(tables, together.itertuples(), each_input, strict=True):
        values = list(map(int, table))
        cana, forge, n = (
            node.from_output_list(values),
            boolforge.BooleanFunction(values),
            len(inputs),
        )
        assert ours.input_redundancy == pytest.approx(cana.input_redundancy(norm=False))
        assert ours.effective_connectivity / n == pytest.approx(cana.effective_connectivity())
        assert inputs["effectiveness"].tolist() == pytest.approx(cana.edge_effectiveness())
        assert inputs["activity"].tolist() == pytest.approx(cana.activities())
        assert inputs["activity"].tolist() == pytest.approx(forge.get_activities(exact=True))
        assert ours.canalizing_strength == pytest.approx(forge.get_canalizing_strength())
        assert ours.k_set[2] == pytest.approx(forge.get_kset_canalizing_proportion(2))
        assert n > 6 or cp.c_sensitivity(table)[0, 2] == pytest.approx(cana.c_sensitivity(2))


@pytest.mark.slow
@pytest.mark.parametrize("n", [2, 4, 6, 9])
def test_random_functions_match_cana_and_boolforge(n):
    compare_with_peers(varied(n, 1 if n > 6 else 3))


@pytest.mark.slow
@pytest.mark.skipif("CANALPIPE_MODELS" not in os.environ, reason="CANALPIPE_MODELS is not set")
def test_published_rules_match_cana_and_boolforge():
    models = collect(sorted(Path(os.environ["CANALPIPE_MODELS"]).glob("*.bnet"))[::8]).models
    found = {
        (m.rules[target].essential, table) for m in models for target, table in m.tables.items()
    }
    tables = [f"{table:0{2**n}b}"[::-1] for n, table in sorted(found) if 2 <= n <= 7]
    assert len(tables) > 100
    compare_with_peers(tables)


@pytest.mark.slow
def test_wide_functions_against_closed_forms():
    """An AND of n inputs has one row alone, and z subcubes through a row with z zeros."""
    majority = np.bitwise_count(np.arange(2**15)) > 7
    found = cp.collective([np.arange(2**16) == 2**16 - 1, majority])
    assert found["effective_connectivity"].tolist() == pytest.approx([1 + 15 / 2**16, 8])
    assert found["canalizing_strength"][0] == pytest.approx(1)
    wide = " & ".join(f"x{i}" for i in range(20))
    assert cp.c_sensitivity(wide)[0].tolist() == [0, *[2**-19] * 20]
    inputs = cp.regulators(wide)
    assert (set(inputs["activity"]), inputs["effectiveness"].isna().all()) == ({2**-19}, True)


def test_a_table_past_the_limit_is_refused_before_any_work(monkeypatch):
    monkeypatch.setattr("canalpipe.functions.measures.subcubes_of", None)
    with pytest.raises(cp.InputError, match=r"table 1 has 17 inputs, but the limit .* is 16"):
        cp.collective(["0110", "0" * 2**17])


def test_memory_does_not_grow_with_the_batch():
    tables = cp.sample(8, kind="any", size=20_000, rng=0)
    tracemalloc.start()
    last = cp.collective(tables).iloc[-1]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # All the subcubes at once would take 130 MB, at a byte each.
    assert peak < 30_000_000
    assert last["k_set"] == cp.collective(tables[-1])["k_set"][0]


def test_the_commands(cli):
    text = "a & !b\n" + "01\n" * 2
    assert cli("regulators", input=text).stdout.split()[1:] == [
        "0,a,+,0,0.5,0.625",
        "0,b,-,0,0.5,0.625",
        "1,x1,+,0,1.0,1.0",
        "2,x1,+,0,1.0,1.0",
    ]
    assert cli("collective", input=text).stdout.split()[1:3] == [
        "1.0,0.75,1.25,0.0;0.5;1.0",
        ",0.0,1.0,0.0;1.0",
    ]
    assert cli("c-sensitivity", input=text).stdout.split()[3:6] == ["0,2,0.5", "1,0,0.0", "1,1,1.0"]
    assert (
        cli("mean-c-sensitivity", 4, "--c", 4, "--digits", 5).stdout == f"{134 / 251 * 10:.4f}e-1\n"
    )
