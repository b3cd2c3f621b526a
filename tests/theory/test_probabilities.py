import decimal
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import comb

import flint
import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import canalpipe as cp
from canalpipe.theory import enclosures

NEAR_ONE = 1 - Fraction(1, 10**20)


@pytest.mark.slow
@pytest.mark.parametrize("p", [0, 1, "0.3", "1/3", NEAR_ONE])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_every_combination_of_filters_matches_enumeration(n, p):
    for filters in oracle.all_filters(n):
        assert cp.probability(n, p, **filters) == oracle.rounded(oracle.mass(n, p, **filters), 50)


@pytest.mark.parametrize("p", ["0.5", "0.1", "0.25", "0.95"])
def test_every_length_rounds_correctly_ties_included(p):
    for filters in ({}, {"k": 0}, {"k": 2}, {"k": 4, "direction": "positive"}, {"depth": 3}):
        for digits in range(1, 36):
            value = cp.probability(4, p, digits=digits, **filters)
            assert value == oracle.rounded(oracle.mass(4, p, **filters), digits)
            assert len(value.as_tuple().digits) == digits


@given(st.fractions(0, 1, max_denominator=10**30), st.integers(1, 200), st.integers(0, 3))
def test_any_bias_and_length(p, digits, k):
    assert cp.probability(3, p, k=k, digits=digits) == oracle.rounded(
        oracle.mass(3, p, k=k), digits
    )


@pytest.mark.parametrize("n", [12, 16, 28, 48])
def test_a_tie_far_beyond_the_reach_of_fractions(n):
    # The paper's wl5c at p = 1/10 is (9 * 2^n + 1) * 10^(-2^n), which for these n ends in 5.
    whole = 9 * 2**n + 1
    digits = len(str(whole)) - 1
    expected = Decimal(f"{round(Fraction(whole, 10))}e{1 - 2**n}")
    assert whole % 10 == 5
    assert cp.probability(n, 0.1, k=n, direction="positive", digits=digits) == expected


def test_cancellation_near_one():
    # The paper's wl5a, in exact fractions.
    expected = sum(
        comb(r, 2)
        * (-1) ** r
        * comb(8, r)
        * 2**r
        * (NEAR_ONE ** (256 - 2 ** (8 - r)) - NEAR_ONE**256)
        for r in range(2, 9)
    )
    assert cp.probability(8, NEAR_ONE, k=2, direction="positive") == oracle.rounded(expected, 50)


def test_too_low_a_starting_precision_is_raised(monkeypatch):
    monkeypatch.setattr(enclosures, "enough_bits", lambda p, digits: 8)
    assert cp.probability(4, NEAR_ONE, k=0) == oracle.rounded(oracle.mass(4, NEAR_ONE, k=0), 50)


def test_the_smallest_value_does_not_underflow():
    value = cp.probability(50, "1e-800", direction="positive", depth=0)
    assert value == Decimal(f"1e-{800 * 2**50}")


def test_the_errata_counter_examples():
    p, q = Fraction(3, 10), Fraction(7, 10)
    assert 4 * (q**3 - p**4) + q**4 == Fraction("1.5797")
    assert cp.probability(2, p, k=2, direction="negative") == Decimal("0.6517")
    assert 2 + 16 * (oracle.mass(2, "1/2", k=2)) == 12
    assert cp.count(2, k=2) == 10


def test_the_callers_settings_neither_matter_nor_change():
    before = flint.ctx.prec
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_UP, Emin=-5) as context:
        context.clear_flags()
        assert str(cp.probability(4, 0.5, digits=13)) == "0.05361938476562"
        assert not any(context.flags.values())
    assert flint.ctx.prec == before


@pytest.mark.parametrize("arguments", [{"n": 51}, {"digits": 0}, {"digits": 1001}, {"p": 2}])
def test_limits_are_named(arguments):
    with pytest.raises(ValueError, match=f"^{next(iter(arguments))} is"):
        cp.probability(**{"n": 3, "p": 0.5, **arguments})


@pytest.mark.parametrize("p", [0, 1, "0.3"])
def test_every_weight_matches_enumeration(p):
    for filters, weight in product(oracle.all_filters(3)[::7], range(9)):
        expected = oracle.rounded(oracle.mass(3, p, weight=weight, **filters), 7)
        assert cp.probability(3, p, weight=weight, digits=7, **filters) == expected


def test_a_tie_by_weight():
    assert cp.probability(2, 0.5, weight=0, digits=2) == Decimal("0.062")


def test_an_array_of_biases_keeps_its_shape():
    texts = [["0.1", "1/3", "0.1"], ["0", "1", "0.7"]]
    expected = [[oracle.rounded(oracle.mass(3, p), 50) for p in row] for row in texts]
    assert cp.probability(3, texts).tolist() == expected
    assert cp.probability(3, np.float32([0.1, 0.7])).tolist() == [expected[0][0], expected[1][2]]
    for shape in ((), (0,), (2, 0), (2, 1, 2)):
        assert cp.probability(3, np.zeros(shape)).shape == shape
    with pytest.raises(ValueError, match=r"^p\[1, 0\] is 2, but"):
        cp.probability(3, [[0.5], [2]])
