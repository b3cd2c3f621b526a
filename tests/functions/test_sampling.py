import random
from fractions import Fraction
from functools import cache

import numpy as np
import oracle
import pytest
from scipy import stats

import canalpipe as cp
from canalpipe.functions.cores import CoreSampler
from canalpipe.functions.union import UnionSampler
from canalpipe.theory.enclosures import enclosed_masses, precision

# Each test is seeded. A correct sampler would fail one at a new seed this rarely.
LEVEL = 1e-6


def fit(observed, chances):
    """The p-value of a chi-squared test, with the cells too rare for it pooled."""
    observed, expected = np.asarray(observed), np.asarray(chances, float)
    assert not observed[expected == 0].any(), "an impossible outcome was drawn"
    expected = expected / expected.sum() * observed.sum()
    order = np.argsort(expected)[np.count_nonzero(expected == 0) :]
    _, pools = np.unique(np.cumsum(expected[order]) // 10, return_inverse=True)
    pools = np.maximum(pools - 1, 0)
    if pools.max() == 0:
        return 1.0
    return stats.chisquare(
        *(np.bincount(pools, each[order]) for each in (observed, expected))
    ).pvalue


@cache
def members(n, **filters):
    return np.array([oracle.passes(fact, **filters) for _, fact in oracle.everything(n)])


def fit_of_every_function(tables, n, p, **filters):
    weights, inside = np.bitwise_count(np.arange(2**2**n)), members(n, **filters)
    by_weight = [oracle.chance(n, weight, p) for weight in range(2**n + 1)]
    top = max(by_weight[weight] for weight in set(weights[inside]))
    chances = np.array([float(min(each / top, 1)) for each in by_weight])[weights] * inside
    numbers = np.asarray(tables) @ (1 << np.arange(2**n)[::-1])
    return fit(np.bincount(numbers, minlength=2**2**n), chances)


@pytest.mark.parametrize("p", ["0.5", "0.3", "0.9", "1/3", "0.999", "0.02"])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_frequency_of_every_canalizing_function(n, p):
    assert fit_of_every_function(cp.sample(n, p, 400_000, rng=n), n, p) > LEVEL


@pytest.mark.parametrize("p", ["0.5", "0.2", "0.93", "1e-30"])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_frequency_of_every_function_under_every_filter(n, p):
    rng = np.random.default_rng(n)
    for filters in oracle.all_filters(n):
        if members(n, **filters).any():
            size = int(np.clip(30 * members(n, **filters).sum(), 4000, 200_000))
            tables = cp.sample(n, p, size, rng=rng, **filters)
            assert fit_of_every_function(tables, n, p, **filters) > LEVEL, filters
        else:
            with pytest.raises(ValueError, match="class is empty"):
                cp.sample(n, p, **filters)


def printed_generator(n, p, size):
    """The preprint's CanalizingFunctionGenerator, given the correct class probabilities."""
    rng = random.Random(0)
    canalizing = [(table, fact) for table, fact in oracle.everything(n) if fact.k]
    chances = [oracle.chance(n, fact.weight, p) for _, fact in canalizing]
    for table, fact in rng.choices(canalizing, list(map(float, chances)), k=size):
        if fact.direction != "both":
            signature = {bit: rng.randrange(2) for bit in rng.sample(range(n), fact.k)}
            forced = [
                any(row >> bit & 1 == s for bit, s in signature.items()) for row in range(2**n)
            ]
            output = int(fact.direction == "positive")
            table = None
            while table is None or oracle.facts(table)[:2] != fact[:2]:
                table = tuple(output if each else int(rng.random() < float(p)) for each in forced)
        yield table


@pytest.mark.parametrize(
    ("n", "p", "printed", "true"), [(2, "0.5", 5 / 14, 2 / 14), (3, "0.9", 0.766, 0.451)]
)
def test_the_generator_as_printed_fails_the_same_test(n, p, printed, true):
    theirs = np.array(list(printed_generator(n, p, 20_000)))
    ours = cp.sample(n, p, 20_000, rng=0)
    assert fit_of_every_function(theirs, n, p) < LEVEL < fit_of_every_function(ours, n, p)
    for tables, constants in ((theirs, printed), (ours, true)):
        assert np.mean(tables.min(axis=1) == tables.max(axis=1)) == pytest.approx(
            constants, abs=0.012
        )


def shares(values):
    top = max(values)
    return [float(value / top) for value in values]


@pytest.mark.parametrize(
    "filters", [{}, {"direction": "negative"}, {"k": 2}, {"depth": 3}], ids=str
)
@pytest.mark.parametrize(
    ("n", "p"), [(5, "0.5"), (6, "0.9"), (7, "0.03"), (8, "0.99"), (8, "0.4"), (10, "0.002")]
)
def test_k_depth_and_mean_weight_follow_theory(n, p, filters):
    drawn = cp.classify(cp.sample(n, p, 20_000, rng=1, **filters))
    for name in {"k", "depth"} - set(filters):
        theory = [cp.probability(n, p, **filters, **{name: each}) for each in range(n + 1)]
        if not filters:
            theory[0] -= cp.probability(n, p, k=0)
        assert fit(np.bincount(drawn[name], minlength=n + 1), shares(theory)) > LEVEL
    # The mean weight is 2^n p + p (1 - p) d/dp log Pr_p(class).
    exact, step = Fraction(p), Fraction(1, 10**12)
    above, below = (cp.probability(n, exact + sign * step, **filters).ln() for sign in (1, -1))
    mean = 2**n * exact + exact * (1 - exact) * Fraction(above - below) / (2 * step)
    assert abs(drawn["weight"].mean() - float(mean)) < 5 * drawn["weight"].sem() + 1e-3


@pytest.mark.parametrize("p", ["0.5", "0.999999", "1e-400", "1/4096", "0.999"])
@pytest.mark.parametrize("n", [8, 12, 20])
def test_hard_requests_finish_within_their_class(n, p):
    for filters in ({"k": 0}, {"k": 1}, {"k": 2}, {"depth": 1}, {"depth": n - 1}, {"depth": n}):
        drawn = cp.classify(cp.sample(n, p, 2 if n == 20 else 100, rng=0, **filters))
        assert all((drawn[name] == value).all() for name, value in filters.items())


def test_at_the_ends_only_a_constant_is_possible():
    assert not cp.sample(5, 0, 10).any()
    assert cp.sample(7, 1, 10, k=7).all()
    with pytest.raises(ValueError, match="probability 0"):
        cp.sample(5, 1, k=2)


def test_shapes_and_type():
    assert (cp.sample(3).shape, cp.sample(3).dtype) == ((8,), np.uint8)
    assert [cp.sample(1, size=size).shape for size in (0, 1, 5)] == [(0, 2), (1, 2), (5, 2)]


@pytest.mark.parametrize("filters", ["", "depth=4"])
def test_a_seed_gives_the_same_draws_in_another_process(run, filters):
    call = f"cp.sample(6, 0.8, 50, rng=7, {filters}).tobytes().hex()"
    outputs = {
        run(
            "python", "-c", f"import canalpipe as cp; print({call})", env={"PYTHONHASHSEED": s}
        ).stdout
        for s in "12"
    }
    assert [len(output) for output in outputs] == [50 * 64 * 2 + 1]


def test_a_generator_with_32_bit_output_works_and_advances():
    rng = np.random.Generator(np.random.MT19937(0))
    first, second = (cp.sample(3, 0.3, 50_000, rng=rng) for _ in range(2))
    assert (first != second).any()
    assert fit_of_every_function(first, 3, "0.3") > LEVEL


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"n": 25}, ValueError, "^n is 25"),
        ({"n": 24, "size": 10**9}, ValueError, "^size is .*memory"),
        ({"n": 3, "size": -1}, ValueError, "^size is"),
        ({"n": 3, "size": 1e3}, TypeError, "^size must"),
        ({"n": 3, "rng": "seed"}, TypeError, "^rng must"),
        ({"n": 3, "rng": -1}, ValueError, "^rng is"),
    ],
)
def test_bad_requests_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        cp.sample(**arguments)


@pytest.mark.parametrize("n", range(2, 25))
def test_rejection_accepts_at_least_a_third(n):
    for step in range(-15, 30):
        p = min(Fraction(1, 2), Fraction(6, 5) ** step / 2**n)
        with precision(500):
            assert CoreSampler(n, n, p, enclosed_masses(p)).acceptance > 1 / 3
        assert UnionSampler(n, p).acceptance > 1 / 3
