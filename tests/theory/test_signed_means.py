from decimal import Decimal
from fractions import Fraction
from math import comb

import numpy as np
import oracle
import pytest

import canalpipe as cp
from canalpipe.theory import monotone
from canalpipe.validation.monotone import listed


def mean_over(tables, p, values):
    weights, rows = tables.sum(axis=1), tables.shape[1]
    chances = {w: oracle.chance(rows.bit_length() - 1, w, p) for w in set(weights.tolist())}
    total, mass = (
        sum(int(each[weights == w].sum()) * chance for w, chance in chances.items())
        for each in (values, np.ones(len(tables)))
    )
    return total / mass


def changes(tables, c):
    rows = np.arange(tables.shape[1])
    return sum(
        (tables != tables[:, rows ^ flip]).sum(axis=1) for flip in rows[np.bitwise_count(rows) == c]
    )


def check_means(tables, p, options):
    n = tables.shape[1].bit_length() - 1
    bias = mean_over(tables, p, tables.sum(axis=1)) / 2**n
    assert cp.mean_bias(n, p, **options) == oracle.rounded(bias, 50)
    for c in range(1, n + 1):
        flips = mean_over(tables, p, changes(tables, c)) / 2**n
        assert cp.mean_c_sensitivity(n, p, c=c, **options) == oracle.rounded(flips / comb(n, c), 50)
        assert c > 1 or cp.mean_sensitivity(n, p, **options) == oracle.rounded(flips, 50)


@pytest.mark.parametrize("signs", ["+", "?", "-?", "+-?", "++++", "+-??", "????"])
def test_every_class_against_its_listed_functions(signs):
    n = len(signs)
    facts, places = oracle.kinds(n)
    plain = {}, {"kind": "any"}, {"kind": "any", "weight": n}
    for filters in [*plain, *oracle.all_filters(n)[::17]]:
        passes = np.array([oracle.passes(n, fact, **filters) for fact in facts])
        tables = oracle.tables(n)[passes[places] & oracle.has_signs(signs)]
        if len(tables):
            check_means(tables, "0.3", filters | {"signs": signs})


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["any", "canalizing", "nested"])
def test_five_inputs_against_their_listed_functions(kind):
    check_means(oracle.five_inputs(kind, "+-+-?", False), "2/7", {"kind": kind, "signs": "+-+-?"})


@pytest.mark.slow
def test_the_quarters_give_the_ones_and_edges_of_the_listed_functions_of_six_inputs():
    halves = listed(5).astype(np.uint64)
    tables = np.concatenate([halves[halves | high == high] | high << 32 for high in halves])
    weights, lower, upper = np.bitwise_count(tables), tables & 2**32 - 1, tables >> 32
    for level in range(7):
        ones = np.bincount(weights, tables >> 2**level - 1 & 1) * comb(6, level)
        assert monotone.ones_by_weight(6, level) == tuple(ones)
    assert monotone.edges_by_weight(6, 1) == tuple(
        np.bincount(weights, np.bitwise_count(lower ^ upper)) * 6
    )


@pytest.mark.slow
def test_seven_inputs_against_published_counts():
    """A monotone function that is on at one input alone is that input OR any of the others."""
    assert sum(monotone.ones_by_weight(7, 1)) == 7 * 7828354  # OEIS A000372
    levels = np.sum([monotone.ones_by_weight(7, level) for level in range(8)], axis=0)
    assert levels.tolist() == [w * each for w, each in enumerate(monotone.monotone_by_weight(7))]
    drawn = cp.classify(cp.sample(8, 0.45, 3000, signs="++--++??", rng=0), detailed=True)[
        "sensitivity"
    ]
    exact = float(cp.mean_sensitivity(8, 0.45, signs="++--++??"))
    assert abs(drawn.mean() - exact) < 4.5 * drawn.sem() < 0.02


def test_signs_change_no_mean_of_nested_functions():
    for mean in (cp.mean_sensitivity, cp.mean_bias):
        assert mean(50, 0.4, kind="nested", signs="+-" * 25) == mean(50, 0.4, kind="nested")
    assert cp.critical_bias(9, kind="nested", unate=True) == cp.critical_bias(9, kind="nested")


def test_the_critical_bias_with_signs_is_where_the_listed_functions_cross():
    tables = oracle.tables(4)[oracle.has_signs("++-?")]
    found = Fraction(cp.critical_bias(4, kind="any", signs="++-?", digits=20))
    below, above = (
        mean_over(tables, found + Fraction(way, 2 * 10**20), changes(tables, 1)) / 16
        for way in (-1, 1)
    )
    assert below < 1 < above
    assert cp.critical_bias(2, unate=True) is None


def test_limits_and_commands(cli):
    with pytest.raises(cp.InputError, match="the limit is 7"):
        cp.mean_sensitivity(9, unate=True)
    with pytest.raises(cp.InputError, match="the limit is 6"):
        cp.mean_c_sensitivity(8, c=2, unate=True)
    # Of the six monotone functions, four have the sensitivity 1.
    printed = cli("mean-sensitivity", 2, "--signs", "+-", "--digits", 3).stdout
    assert Decimal(printed) == Decimal("0.667")
