import decimal
import sys
from collections import Counter
from math import comb

import numpy as np
import oracle
import pytest
from flint import fmpz

import canalpipe as cp
from canalpipe.theory.monotone import monotone_by_weight
from canalpipe.validation.literature import (
    A000371,
    A000372,
    A000616,
    A005612,
    A102449,
    A109460,
    A109462,
    A245079,
)


@pytest.mark.slow
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_every_combination_of_filters_matches_enumeration(n):
    for filters in oracle.all_filters(n):
        members = oracle.members(n, **filters)
        for unate in (False, True):
            by_weight = Counter()
            for fact, count in members.items():
                by_weight[fact.weight] += count * (fact.unate or not unate)
            query = {**filters, "unate": unate}
            assert cp.count(n, **query) == by_weight.total(), query
            assert cp.count_text(n, **query) == str(by_weight.total()), query
            for weight in range(2**n + 1) if members else [1]:
                assert cp.count(n, weight=weight, **query) == by_weight[weight], (weight, query)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_counts_up_to_symmetry_match_the_listed_classes(n):
    tables, facts = zip(*oracle.everything(n), strict=True)
    rows, places = np.arange(2**n).reshape((2,) * n), 1 << np.arange(2**n)[::-1]
    swaps = [rows.swapaxes(i, i + 1).ravel() for i in range(n - 1)]
    images = [np.array(tables)[:, move] @ places for move in [*swaps, np.flip(rows, 0).ravel()]]
    images.append(np.arange(len(tables))[::-1])
    for up_to, moves in (("permutation", n - 1), ("np", n), ("npn", n + 1)):
        least = np.arange(len(tables))
        for _ in range(30):
            least = np.min([least, *(least[image] for image in images[:moves])], axis=0)
        classes = Counter(facts[each] for each in np.unique(least))
        for shape in oracle.shapes(n):
            if up_to != "npn" or shape.get("direction") not in ("positive", "negative"):
                listed = sum(
                    many for fact, many in classes.items() if oracle.passes(n, fact, **shape)
                )
                assert cp.count(n, up_to=up_to, **shape) == listed, (up_to, shape)


def test_oeis_sequences_of_unate_functions_and_of_classes():
    assert [cp.count(n, k=range(n + 1), unate=True) for n in range(1, 8)] == [*A245079[1:]]
    assert tuple(sum(monotone_by_weight(n)) for n in range(8)) == A000372
    # A269699
    assert monotone_by_weight(6)[1:10] == (1, 6, 15, 35, 75, 156, 306, 605, 1110)
    for up_to, terms in (("permutation", A109460[1:]), ("np", A109462[1:]), ("npn", A000616)):
        assert tuple(cp.count(n + 1, up_to=up_to) for n in range(len(terms))) == terms
    assert [cp.count(n, k=range(n + 1), up_to="np") for n in range(1, 7)] == [*A000616[1:]]


def test_any_iterable_gives_several_values():
    for values in (range(1, 3), [2, 1, 2], {1, 2}, iter((1, 2)), np.array([1, 2])):
        assert cp.count(4, k=values) == 3080 + 336
    assert cp.count(4, k=[]) == 0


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
        ({"n": 3, "k": range(10**12)}, ValueError, "k"),
        ({"n": 3, "k": np.array(2)}, TypeError, "k"),
        ({"n": 3, "layers": "12"}, TypeError, "layers"),
        ({"n": 3, "depth": [1.5]}, TypeError, "depth"),
        ({"n": 3, "layer_sizes": 3}, TypeError, "layer_sizes"),
        ({"n": 3, "layer_sizes": {1, 2}}, TypeError, "layer_sizes"),
        ({"n": 3, "layer_sizes": (2, 2)}, ValueError, "layer_sizes"),
        ({"n": 3, "layer_sizes": (0, 2)}, ValueError, "a size in layer_sizes"),
        ({"n": 3, "wieght": 2}, TypeError, "unexpected keyword"),
        ({"n": 9, "unate": True}, ValueError, "n is 9, .* depth of at least 2, or n up"),
        ({"n": 8, "kind": "any", "signs": "+" * 8}, ValueError, "n is 8, .* would"),
        ({"n": 3, "signs": "++"}, ValueError, "signs has 2 characters, but n is"),
        ({"n": 3, "signs": "+a-"}, ValueError, "signs has 'a' for input 2,"),
        ({"n": 3, "signs": 1}, TypeError, "signs"),
        ({"n": 3, "kind": "ncf"}, ValueError, "kind"),
        ({"n": 3, "kind": "nested", "depth": 2}, ValueError, "kind .* has depth 2."),
        ({"n": 3, "kind": "nested", "layer_sizes": (1,)}, ValueError, "kind .* has layer"),
        ({"n": 3, "kind": "canalizing", "k": 0}, ValueError, "kind .* has k 0."),
        ({"n": 3, "kind": "canalizing", "direction": "none"}, ValueError, "kind .* has direction"),
        ({"n": 3, "up_to": "np", "signs": "+++"}, ValueError, "up_to .* not offered"),
        ({"n": 3, "unate": "yes"}, TypeError, "unate"),
        ({"n": 21, "up_to": "np"}, ValueError, "n"),
        ({"n": 3, "up_to": "pn"}, ValueError, "up_to"),
        ({"n": 3, "up_to": "np", "weight": 0}, ValueError, "up_to .* not offered"),
        ({"n": 3, "up_to": "np", "unate": True}, ValueError, "up_to .* not offered"),
        ({"n": 3, "up_to": "np", "nondegenerate": True}, ValueError, "up_to .* not offered"),
        ({"n": 3, "up_to": "npn", "direction": "positive"}, ValueError, "up_to .* not offered"),
    ],
)
@pytest.mark.parametrize("function", [cp.count, cp.count_text])
def test_bad_arguments_are_named(function, arguments, error, name):
    with pytest.raises(error, match=f"^{name} "):
        function(**arguments)
