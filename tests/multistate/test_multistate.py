"""Counts, chances and kinds, against the definitions applied to every small table."""

from collections import Counter
from functools import cache
from itertools import product
from math import prod

import numpy as np
import pytest

import canalpipe as cp
from canalpipe.multistate import chances
from canalpipe.multistate.peeling import KINDS

SMALL = [((4,), 3), ((2, 3), 3), ((2, 2), 4), ((2, 4), 2), ((3, 3), 2), ((2, 2, 3), 2)]


def constant_slices(table):
    slices = ((axis, level) for axis, size in enumerate(table.shape) for level in range(size))
    return [each for each in slices if len({*table.take([each[1]], each[0]).flat}) == 1]


def constant_ends(table):
    return [(a, level) for a, level in constant_slices(table) if level in (0, table.shape[a] - 1)]


def is_end_nested(table):
    inner = (np.delete(table, level, axis) for axis, level in constant_ends(table))
    return len({*table.flat}) == 1 or any(map(is_end_nested, inner))


def by_definition(table):
    steps = [np.diff(table, axis=axis).nonzero()[axis] for axis in range(table.ndim)]
    nested = is_end_nested(table)
    strict = nested and all(len({*each}) == 1 for each in steps)
    return bool(constant_slices(table)), bool(constant_ends(table)), nested, strict


@cache
def listed(levels, outputs):
    tables = (np.reshape(each, levels) for each in product(range(outputs), repeat=prod(levels)))
    return [(table, by_definition(table)) for table in tables]


@pytest.mark.parametrize(("levels", "outputs"), SMALL)
def test_counts_kinds_and_chances_match_enumeration(levels, outputs):
    tables = listed(levels, outputs)
    counts = [cp.multistate.count(levels[::-1], outputs, kind=kind) for kind in KINDS]
    assert counts == np.sum([kinds for _, kinds in tables], axis=0).tolist()
    for table, kinds in tables[:: 1 + len(tables) // 300]:
        assert tuple(cp.multistate.classify(3 * table + 1)[list(KINDS)]) == kinds
    tally = Counter()
    for table, kinds in tables:
        tally[tuple(np.bincount(table.ravel(), minlength=outputs).tolist())] += np.array(
            [*kinds[1:3], 1]
        )
    for key, expected in tally.items():
        assert chances.chances(levels, key) == tuple(expected)


@pytest.mark.parametrize(
    ("states", "counts"),
    [(3, [192, 5568, 219648, 10834944]), (4, [1296, 80352]), (5, [5120, 547840])],
)
def test_strict_counts_from_two_inputs(states, counts):
    """By a sum over the layers' sizes, computed apart from this code."""
    for n, expected in enumerate(counts, 2):
        assert cp.multistate.count([states] * n, states, kind="strictly_nested") == expected


def test_two_levels_give_the_boolean_counts():
    for n in range(1, 12):
        assert cp.multistate.count([2] * n, 2) == cp.count(n)
        assert cp.multistate.count([2] * n, 2, kind="strictly_nested") == cp.count(n, kind="nested")


def test_classify_reports_the_levels_that_matter():
    found = cp.multistate.classify([[0, 0, 0], [0, 0, 0], [5, 5, 5]])
    assert found.tolist() == [True, True, True, False, (2, 1), 2]
    assert cp.multistate.classify([[1, 1], [1, 1]]).tolist() == [True] * 3 + [False, (1, 1), 1]
    assert cp.multistate.classify([["0", "1"], ["1", "0"]]).equals(
        cp.multistate.classify([[False, True], [True, False]])
    )


def test_the_bound_on_the_work_costs_only_the_nested_chance(monkeypatch):
    whole = chances.chances.__wrapped__((3, 3), (2, 3, 4))
    monkeypatch.setattr(chances, "MAX_TERMS", 10)
    assert chances.chances.__wrapped__((3, 3), (2, 3, 4)) == (whole[0], None, 1260)


def test_limits_and_faults():
    assert cp.multistate.count([10] * 5, 20, kind="strictly_nested") > 0
    assert cp.multistate.classify(np.zeros((1000, 1000), np.uint8))["outputs"] == 1
    for call, message in [
        (lambda: cp.multistate.count([10] * 5 + [2] * 10**5, 2), "200,000 rows"),
        (lambda: cp.multistate.count([21], 2), "input 1 is 21"),
        (lambda: cp.multistate.count([3], 1), "outputs is 1"),
        (lambda: cp.multistate.count([], 2), "empty"),
        (lambda: cp.multistate.count([3], 2, kind="nested"), "end_nested"),
        (lambda: cp.multistate.classify(np.zeros(1_000_001)), "limit"),
        (lambda: cp.multistate.classify([[0, 1], [1]]), "ragged"),
        (lambda: cp.multistate.classify([[0, 1]]), "at least 2 levels"),
        (lambda: cp.multistate.classify([[0, 1], [0.5, 1]]), r"0.5 at \(1, 0\)"),
        (lambda: cp.multistate.classify([0, None]), "None at"),
    ]:
        with pytest.raises(cp.InputError, match=message):
            call()


def test_the_commands(cli):
    assert cli("multistate", "count", "3,3", 3, "--kind", "end_nested").stdout == "3213\n"
    expected = f"{','.join(KINDS)},levels,outputs\ntrue,false,false,false,3;2,3\n"
    assert cli("multistate", "classify", "012210", "--levels", "3,2").stdout == expected
    rows = "a;b;out\n2;1;0\n0;0;0\n0;1;1\n1;0;2\n1;1;2\n2;0;1\n"
    assert cli("multistate", "classify", input=rows).stdout == expected
    for text, message in [(rows[:-6], "no row for the state (2, 0)"), ("012210", "--levels")]:
        assert message in cli("multistate", "classify", input=text).stderr
