"""The tail of a sum of independent trials, each with a chance of its own."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal

from flint import arb, arb_poly

from canalpipe.models.baselines import DIGITS, Ratio
from canalpipe.theory.enclosures import precision, rounded_ends, rounding

_BITS = 160


def at_least(successes: int, chances: Iterable[Ratio]) -> Decimal:
    """The probability of that many successes or more, to DIGITS digits, however small it is.

    The coefficient of x^j in the product of all (chance + (1 - chance) x) is that of j failures.

    >>> at_least(2, [Ratio(1, 2), Ratio(1, 2), Ratio(1, 4)]), at_least(4000, [Ratio(1, 10)] * 4000)
    (Decimal('0.375'), Decimal('1E-4000'))
    """
    trials = Counter(chances)
    length = trials.total() - successes + 1
    with precision(_BITS):
        factors = [_failures(chance, times, length) for chance, times in trials.items()]
        while len(factors) > 1:
            factors.sort(key=len, reverse=True)
            factors.append(arb_poly((factors.pop() * factors.pop()).coeffs()[:length]))
        tail = factors[0](1) if factors else arb(1)
        # Only positive terms are added, so twice DIGITS digits hold, and an exact tie shows as one.
        value, _ = rounded_ends(tail, rounding(2 * DIGITS), _BITS)
    return rounding(DIGITS).normalize(value)


def _failures(chance: Ratio, times: int, length: int) -> arb_poly:
    """The binomial distribution, up to `length` terms."""
    if chance.above == 0:
        return arb_poly([0] * times + [1])
    odds = arb(chance.below - chance.above) / chance.above
    terms = [(arb(chance.above) / chance.below) ** times]
    for j in range(1, min(times + 1, length) if odds else 1):
        terms.append(terms[-1] * odds * (times + 1 - j) / j)
    return arb_poly(terms)
