import decimal
import sys
from collections import Counter
from math import comb

import numpy as np
import oracle
import pytest
from flint import fmpz

import canalpipe as cp
from canalpipe.validation.literature import A000371, A005612, A102449


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_every_combination_of_filters_matches_enumeration(n):
    tally = Counter(fact for _, fact in oracle.everything(n))
    for filters in oracle.all_filters(n):
        for nondegenerate in (False, True):
            by_weight = Counter()
            for fact, count in tally.items():
                if oracle.passes(fact, **filters) and (fact.essential == n or not nondegenerate):
                    by_weight[fact.weight] += count
            query = {**filters, "nondegenerate": nondegenerate}
            assert cp.count(n, **query) == by_weight.total(), query
            assert cp.count_text(n, **query) == str(by_weight.total()), query
            for weight in range(2**n + 1):
                assert cp.count(n, weight=weight, **query) == by_weight[weight], (weight, query)


def test_oeis_sequences():
    assert tuple(cp.count(n) for n in range(1, 9)) == A102449
    assert tuple(cp.count(n, depth=n) for n in range(1, 18)) == A005612
    totals = [
        cp.count(n, nondegenerate=True) + cp.count(n, k=0, nondegenerate=True) for n in range(1, 7)
    ]
    assert tuple(totals) == A000371


@pytest.mark.parametrize("n", [14, 15, 20])
def test_long_counts_match_the_papers_equation(n):
    series = sum((-1) ** (k + 1) * comb(n, k) << k + 1 + 2 ** (n - k) for k in range(1, n + 1))
    expected = 2 * ((-1) ** n - n) + series
    assert cp.count(n) == expected
    assert cp.count_text(n) == str(fmpz(expected))


@pytest.mark.parametrize(("n", "weight"), [(16, 3), (16, 4097), (16, 30000), (24, 100)])
def test_a_single_count_by_weight_at_large_n(n, weight):
    # Inclusion-exclusion: the ones lie within a subcube that fixes r variables.
    terms = ((-1) ** (r + 1) * comb(n, r) * 2**r * comb(2 ** (n - r), weight) for r in range(1, n))
    assert cp.count(n, weight=weight) == cp.count(n, weight=2**n - weight) == sum(terms)


def test_only_the_literals_are_balanced_and_canalizing():
    assert cp.count(16, weight=2**15) == 32


def test_numpy_scalars_are_accepted():
    assert cp.count(np.int64(4), k=np.uint8(4), nondegenerate=np.True_) == 2**5


def test_the_callers_settings_neither_matter_nor_change():
    limit = sys.get_int_max_str_digits()
    with decimal.localcontext(prec=3, traps=[decimal.Inexact]) as context:
        context.clear_flags()
        assert cp.count_text(8) == str(A102449[7])
        assert (context.prec, any(context.flags.values())) == (3, False)
    assert sys.get_int_max_str_digits() == limit


@pytest.mark.parametrize(
    ("arguments", "error", "name"),
    [
        ({"n": 0}, ValueError, "n"),
        ({"n": 31}, ValueError, "n"),
        ({"n": 3.0}, TypeError, "n"),
        ({"n": True}, TypeError, "n"),
        ({"n": 3, "k": 4}, ValueError, "k"),
        ({"n": 3, "depth": -1}, ValueError, "depth"),
        ({"n": 3, "weight": 9}, ValueError, "weight"),
        ({"n": 25, "weight": 9}, ValueError, "n"),
        ({"n": 3, "direction": "up"}, ValueError, "direction"),
        ({"n": 3, "direction": 1}, TypeError, "direction"),
        ({"n": 3, "nondegenerate": "no"}, TypeError, "nondegenerate"),
    ],
)
@pytest.mark.parametrize("function", [cp.count, cp.count_text])
def test_bad_arguments_are_named(function, arguments, error, name):
    with pytest.raises(error, match=f"^{name} "):
        function(**arguments)
