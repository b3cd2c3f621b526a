"""Choosing some of a grid's biases to show. They are texts, in rising order."""

from fractions import Fraction
from itertools import pairwise


def representative(biases: list[str]) -> list[str]:
    """Those nearest to 0.1, 0.3 and 0.5.

    >>> representative(["0", "1/3", "0.9"])
    ['0', '1/3']
    """
    values = [Fraction(p) for p in biases]
    aims = (Fraction(tenths, 10) for tenths in (1, 3, 5))
    nearest = {min(values, key=lambda p: abs(p - aim)) for aim in aims}
    return [p for p, value in zip(biases, values, strict=True) if value in nearest]


def thinned(biases: list[str], share: float) -> list[str]:
    """A share of the biases: the roundest of each equal stretch.

    >>> thinned(["0.1", "0.15", "0.25", "0.3"], 0.5)
    ['0.1', '0.3']
    """
    count = max(1, int(len(biases) * min(1, share)))
    ends = (len(biases) * part // count for part in range(count + 1))
    stretches = (biases[start:end] for start, end in pairwise(ends))
    return [min(stretch, key=lambda p: ("/" in p, len(p))) for stretch in stretches]


def brief(p: str) -> str:
    """Short enough for a heading."""
    return p if len(p) <= 14 else f"{p[:8]}...{p[-3:]}"
