"""`kind`, `signs` and `unate` in counts and probabilities."""

from collections import Counter
from fractions import Fraction
from itertools import compress
from math import comb

import oracle
import pytest

import canalpipe as cp
from canalpipe.validation.literature import A000372, A005612, A245079

SIGNS = ("+", "?", "-+", "?-", "??", "--+", "?+?", "???", "++++", "-?++", "+-??", "??-?", "????")


def signed_facts(signs):
    facts = (fact for _, fact in oracle.everything(len(signs)))
    return Counter(compress(facts, oracle.has_signs(signs)))


@pytest.mark.slow
@pytest.mark.parametrize("signs", SIGNS)
def test_every_combination_of_filters_matches_enumeration(signs):
    n, facts = len(signs), signed_facts(signs)
    for place, filters in enumerate(oracle.all_filters(n)):
        by_weight = Counter()
        for fact, count in facts.items():
            by_weight[fact.weight] += count * oracle.passes(n, fact, **filters)
        query = filters | {"signs": signs}
        assert cp.count_text(n, **query) == str(by_weight.total()), query
        for weight in range(place % 3, 2**n + 1, 3) if by_weight.total() else [1]:
            assert cp.count(n, weight=weight, **query) == by_weight[weight], (weight, query)
        p = (0, "0.3", "1e-30", 1, "1/2")[place % 5]
        exact = sum(count * oracle.chance(n, weight, p) for weight, count in by_weight.items())
        assert cp.probability(n, p, digits=9, **query) == oracle.rounded(exact, 9), (p, query)


@pytest.mark.parametrize("kind", ["canalizing", "nested", "any"])
def test_a_kind_combines_with_every_filter_or_says_that_it_cannot(kind):
    for filters in oracle.all_filters(4):
        expected = sum(oracle.members(4, kind=kind, **filters).values())
        try:
            assert cp.count(4, kind=kind, **filters) == expected, filters
        except cp.InputError as error:
            assert (expected, str(error).startswith(f"kind is {kind!r}")) == (0, True), filters


def test_the_monotone_and_the_unate_functions_of_the_oeis():
    for n in range(1, 8):
        assert cp.count(n, kind="any", signs=("+-" * 4)[:n]) == A000372[n]
        assert cp.count(n, kind="any", unate=True) == A245079[n]


def test_nested_functions_go_to_the_usual_limits():
    # Every nested function is unate, and negating inputs gives each pattern of signs equally often.
    assert cp.count(17, kind="nested", signs="+-?" * 5 + "++") == A005612[16] // 2**12
    unsigned = Fraction(cp.probability(12, "1/3", kind="nested", digits=1000))
    assert cp.probability(12, "1/3", kind="nested", signs="-" * 12) == oracle.rounded(
        unsigned / 2**12, 50
    )
    assert cp.probability(50, 0.3, kind="nested", unate=True) == cp.probability(50, 0.3, depth=50)


def test_an_unused_input_without_a_given_sign_counts_once():
    assert cp.count(30, direction="both", signs="+" * 10 + "?" * 20) == 10 + 2 * 20
    assert cp.count(30, k=30, depth=0, unate=True) == 2


def test_the_canalizing_monotone_functions_of_8_inputs():
    # An input forces 1, or 0; inclusion-exclusion over such inputs leaves any monotone function.
    one_way = sum((-1) ** (r + 1) * comb(8, r) * A000372[8 - r] for r in range(1, 9))
    assert cp.count(8, signs="+" * 8) == 2 * one_way - 8


@pytest.mark.parametrize("function", [cp.mean_sensitivity, cp.mean_bias, cp.critical_bias])
def test_the_means_say_that_they_take_no_known_outputs(function):
    with pytest.raises(cp.InputError, match="given is not offered here"):
        function(2, given="0??1")
