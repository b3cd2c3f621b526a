import boolforge
import numpy as np
import oracle
import pandas as pd
import pytest

import canalpipe as cp
from canalpipe.functions.table_arguments import as_many

FIELDS = list(oracle.Facts._fields)


def rows(tables):
    table = cp.classify(tables, detailed=True)
    assert table.iloc[:, :6].equals(cp.classify(tables))
    n = np.log2([len(each) for each in as_many(tables, "")]).astype(int)
    table["edges"] = table["sensitivity"] * 2 ** (n - 1)
    return list(table[FIELDS].itertuples(index=False, name=None))


def varied(n):
    """Tables of every depth and several biases, some with unused variables."""
    rng = np.random.default_rng(n)
    tables = [
        table
        for depth in range(n + 1)
        for p in (0.5, 0.97)
        for table in cp.sample(n, p, 3, depth=depth, rng=rng)
    ]
    cubes = [table.reshape((2,) * n) for table in tables]
    ignoring = [cube.take([0, 0], axis=rng.integers(n)).ravel() for cube in cubes]
    return [tuple(table.tolist()) for table in tables + ignoring]


def cases(n):
    return [table for table, _ in oracle.everything(n)] if n <= 3 else varied(n)


@pytest.mark.slow
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_every_function_matches_the_definitions(n):
    tables, facts = zip(*oracle.everything(n), strict=True)
    assert rows(np.array(tables)) == list(facts)


@pytest.mark.slow
@pytest.mark.parametrize("n", range(5, 11))
def test_wider_functions_match_the_definitions(n):
    tables = varied(n)
    assert rows(tables) == [oracle.facts(table) for table in tables]


@pytest.mark.slow
@pytest.mark.parametrize("n", range(1, 11))
def test_classes_and_layers_match_boolforge(n):
    tables = cases(n)
    for table, ours in zip(tables, cp.classify(tables, detailed=True).itertuples(), strict=True):
        peer = boolforge.BooleanFunction(list(table))
        structure, layers = peer.get_layer_structure(), cp.layers(table)
        assert ours.canalizing == peer.is_canalizing()
        assert ours.sensitivity == peer.get_average_sensitivity(exact=True, normalized=False)
        assert ours.depth == structure["CanalizingDepth"]
        assert ours.essential == peer.get_number_of_essential_variables()
        assert [len(layer.variables) for layer in layers] == structure["LayerStructure"]
        keys = ("OrderOfCanalizingVariables", "CanalizingInputs", "CanalizedOutputs")
        assert [
            (variable, value, layer.output)
            for layer in layers
            for variable, value in zip(layer.variables, layer.inputs, strict=True)
        ] == list(zip(*(structure[key] for key in keys), strict=True))


@pytest.mark.parametrize(
    "table",
    [
        "0111",
        ["0111"],
        [0, 1, 1, 1],
        (False, True, True, True),
        [[0, 1, 1, 1]],
        [["0", "1", "1", "1"]],
        np.array([0, 1, 1, 1], np.int8),
        np.array([[0, 1, 1, 1]], bool),
        np.array([0.0, 1, 1, 1]),
        np.array([[1, 1, 1, 0]])[:, ::-1],
        np.array(["0111"]),
        pd.Series(["0111"], index=[7]),
        "A | B",
        ["not (!x1 & !IL-2)"],
        pd.Series(["sumgt(a, b, 0)"]),
        pd.DataFrame([[0, 1, 1, 1]]),
    ],
    ids=repr,
)
def test_every_form_of_a_table(table):
    assert rows(table) == [("positive", 2, 2, 2, 3, (2,), True, 2)]


def test_mixed_lengths_and_forms_keep_their_order():
    tables = ["0110", [0, 1], np.ones(128, int), [0, 0, 0, 1], "0111"]
    assert cp.classify(iter(tables))["k"].tolist() == [0, 1, 7, 2, 2]


def test_no_tables_give_no_rows():
    assert cp.classify([]).shape == cp.classify(np.empty((0, 8))).shape == (0, 6)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["0110", "011"], "table 1 has length 3"),
        ("1", "table 0 has length 1"),
        (["0110", "01x0"], "table 1 has 'x' at position 2"),
        ("01é0", "table 0 has 'é' at position 2"),
        ([[0, 1], [0, 2]], "table 1 has 2 at position 1"),
        (np.array([0, 256]), "table 0 has 256 at position 1"),
        (np.array([-1, 0], np.int8), "table 0 has -1 at position 0"),
        ([0, 0.5], "table 0 has 0.5 at position 1"),
        ([0, None], "table 0 has None at position 1"),
        ([[[0], [1]]], r"table 0 has \[0\] at position 0"),
        (np.zeros((2, 2, 2)), "shape"),
        ("O110", "table 0 has 'O' at position 0"),
        (["01", "A & (B"], "table 1, the rule .* unbalanced"),
        (" | ".join(f"x{i}" for i in range(25)), "25 variables"),
    ],
)
def test_a_bad_table_is_named_with_its_position(tables, message):
    with pytest.raises(ValueError, match=message):
        cp.classify(tables)


@pytest.mark.parametrize("tables", [None, 110, {0: 1, 1: 0}, ["01", None], [{0, 1}]])
def test_a_bad_type_is_a_type_error(tables):
    with pytest.raises(TypeError, match="must be a str, a list or an array"):
        cp.classify(tables)


def test_layers_takes_one_table():
    with pytest.raises(ValueError, match="takes one"):
        cp.layers(["01", "10"])


def test_a_rules_variables_are_in_order_of_first_mention():
    assert cp.layers("C & (B | !A)") == [cp.Layer((0,), (0,), 0), cp.Layer((1, 2), (1, 0), 1)]
    assert rows("(a | !a) & b xor c") == [oracle.facts((0, 1, 1, 0, 0, 1, 1, 0))]
