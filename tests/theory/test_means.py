from decimal import Context, Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np
import oracle
import pytest
from flint import fmpz_poly

import canalpipe as cp
from canalpipe.theory.families import family
from canalpipe.theory.masses import Masses
from canalpipe.theory.moments import Moments


def sensitivity(n, p, **filters):
    edges = oracle.mass(n, p, lambda fact: fact.edges, **filters)
    return edges / oracle.mass(n, p, **filters) / 2 ** (n - 1)


def bias(n, p, **filters):
    ones = oracle.mass(n, p, lambda fact: fact.weight, **filters)
    return ones / oracle.mass(n, p, **filters) / 2**n


def agree(n, p, digits, **filters):
    for function, exact in ((cp.mean_sensitivity, sensitivity), (cp.mean_bias, bias)):
        if oracle.mass(n, p, **filters):
            expected = oracle.rounded(exact(n, p, **filters), digits)
            assert function(n, p, digits=digits, **filters) == expected, filters
        else:
            cause = "probability 0" if oracle.members(n, **filters) else "class is empty"
            with pytest.raises(ValueError, match=cause):
                function(n, p, **filters)


@pytest.mark.slow
@pytest.mark.parametrize(("p", "digits"), [(0, 5), (1, 5), ("0.3", 50), ("0.5", 2), ("1e-30", 1)])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_every_combination_of_filters_matches_enumeration(n, p, digits):
    for filters in oracle.all_filters(n)[:: 1 + 2 * (n == 4)]:
        agree(n, p, digits, **filters)


@pytest.mark.slow
@pytest.mark.parametrize("weight", range(17))
def test_every_weight_matches_enumeration(weight):
    for filters in oracle.all_filters(4)[weight::17]:
        agree(4, "0.3", 2, weight=weight, **filters)
    agree(4, 0, 2, weight=weight)


@pytest.mark.slow
@pytest.mark.parametrize("n", [10, 26, 50])
def test_a_mean_next_to_a_tie_rounds_to_its_side(n):
    # The mean tends to (n + 1) / 4, which ends in 75 here. Inclusion-exclusion takes off the
    # functions with two forcing literals, whose mean is (n + 2) / 8, so it comes from above.
    limit = Decimal(n + 1) / 4
    digits = len(limit.as_tuple().digits) - 1
    assert cp.mean_sensitivity(n, digits=digits) == limit + Decimal("0.05")


def test_near_ties_where_rounding_to_even_would_be_wrong():
    # Likewise the share of ones comes to p / 2 from above, and the critical bias to 1 / (n - 1)
    # from below. Among all functions the mean is exactly 2 n p (1 - p).
    assert cp.mean_bias(30, "0.25", digits=2) == Decimal("0.13")
    assert cp.critical_bias(17, digits=2) == Decimal("0.062")
    assert cp.mean_sensitivity(25, digits=2, k=range(26)) == 12
    assert cp.mean_sensitivity(27, digits=2, k=range(28)) == 14


@pytest.mark.slow
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_mean_c_sensitivity_matches_enumeration(n):
    tables, rows, (facts, which) = oracle.tables(n), np.arange(2**n), oracle.kinds(n)
    for c in range(n + 1):
        flips = [flip for flip in range(2**n) if flip.bit_count() == c]
        changes = sum((tables != tables[:, rows ^ flip]).sum(axis=1) for flip in flips)
        by_fact = dict(zip(facts, np.bincount(which, changes).astype(int).tolist(), strict=True))
        weights = [{"kind": "any", "weight": each} for each in range(0, 2**n, 3)]
        for place, filters in enumerate(oracle.all_filters(n)[c::3] + weights):
            p, digits = (("0.3", 50), ("0.5", 2), ("1e-30", 3))[place % 3]
            if members := oracle.members(n, **filters):
                total = sum(by_fact[fact] * oracle.chance(n, fact.weight, p) for fact in members)
                exact = total / oracle.mass(n, p, **filters) / (len(flips) << n)
                found = cp.mean_c_sensitivity(n, p, c=c, digits=digits, **filters)
                assert found == oracle.rounded(exact, digits), (c, p, filters)


def test_the_mean_c_sensitivity_at_large_n():
    # Among all functions, two rows are independent. One flip is the sensitivity over n.
    assert cp.mean_c_sensitivity(50, 0.3, c=17, kind="any") == Decimal("0.42")
    one_flip = cp.mean_c_sensitivity(40, 0.2, c=1, nondegenerate=True, digits=60)
    assert oracle.rounded(Fraction(one_flip) * 40, 50) == cp.mean_sensitivity(
        40, 0.2, nondegenerate=True
    )
    with pytest.raises(cp.InputError, match="c is 5, but it must lie between 0 and 4"):
        cp.mean_c_sensitivity(4, c=5)


def test_nested_functions_approach_their_limit():
    context = Context(30)
    limit = context.divide(context.ln(2), context.subtract(2, context.sqrt(2)))
    assert abs(cp.mean_sensitivity(50, depth=50) - limit) < Decimal("1e-14")


def test_an_array_of_biases_keeps_its_shape():
    expected = [[oracle.rounded(bias(3, p), 50)] for p in ("0.1", "0.6")]
    assert cp.mean_bias(3, np.array([[0.1], [0.6]])).tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_critical_bias_lies_between_a_change_of_sign(n):
    grid = [Fraction(each, 100) for each in (1, 5, 10, 20, 30, 40, 49)]
    for filters in oracle.all_filters(n)[::3]:
        if not oracle.members(n, **filters):
            continue
        value = cp.critical_bias(n, digits=12, **filters)
        if value is None:
            assert len({np.sign(sensitivity(n, p, **filters) - 1) for p in grid}) == 1, filters
        else:
            ends = (Fraction(value + Context(12).next_toward(value, way)) / 2 for way in (0, 1))
            low, high = (sensitivity(n, min(p, Fraction(1, 2)), **filters) - 1 for p in ends)
            assert low * high <= 0 != low, filters


@pytest.mark.parametrize("n", [2, 3, 9, 50])
def test_unrestricted_functions_have_the_known_critical_line(n):
    # 2 n p (1 - p) = 1
    wide = Context(80)
    root = wide.divide(wide.subtract(1, wide.sqrt(wide.divide(n - 2, n))), 2)
    assert cp.critical_bias(n, k=range(n + 1)) == Context(50).plus(root)


def test_a_mean_that_does_not_depend_on_p_has_no_crossing():
    assert cp.critical_bias(2, depth=2) is cp.critical_bias(4, weight=3) is None
    with pytest.raises(ValueError, match="class is empty"):
        cp.critical_bias(4, depth=3, nondegenerate=True)


@pytest.mark.parametrize("n", range(3, 13))
def test_each_ensemble_crosses_once(n):
    """Descartes' rule of signs, for the excess of edges as a polynomial in z = p / (1 - p).

    Dividing by 1 - z keeps the roots in (0, 1) and turns the coefficients into partial sums. The
    rule holds for such a series too, and after a few such steps one change of sign is left.
    """
    moments = Moments(Masses(fmpz_poly([0, 1]), fmpz_poly([1])))
    for parts, nondegenerate in (
        (family(n), False),
        (family(n), True),
        (family(n, depth=n), False),
    ):
        moment = moments.among(nondegenerate).of(parts)
        terms = (moment.edges - moment.mass * 2 ** (n - 1)).coeffs()
        changes = []
        for _ in range(4):
            terms = list(accumulate(terms))
            signs = [each > 0 for each in terms if each]
            changes.append(sum(a != b for a, b in pairwise(signs)))
            # The coefficients past the end keep this sign.
            assert signs[-1]
        assert changes[-1] == 1
