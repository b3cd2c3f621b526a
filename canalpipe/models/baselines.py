"""What chance alone would give: exact shares among nondegenerate functions."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from canalpipe.theory.counts import MassCounter, WeightCounter
from canalpipe.theory.families import family
from canalpipe.theory.probabilities import rounding

MAX_INPUTS = 16
DIGITS = 17


class Chance(NamedTuple):
    """Shares of all functions, and for k = 1, 2, ... shares of the canalizing ones (if any)."""

    canalizing: Decimal
    nested: Decimal
    by_k: tuple[float, ...]


class Baselines:
    """Computes each share once."""

    def __init__(self) -> None:
        self._any_weight, self._by_weight = MassCounter(1, 1), WeightCounter()
        self.chance = cache(self._chance)

    def _chance(self, n: int, weight: int | None) -> Chance:
        """Among the nondegenerate functions of n inputs: those of one weight, or all for None."""
        if n == 0:
            return Chance(Decimal(1), Decimal(1), ())

        def size(k: int | None = None, depth: int | None = None) -> int:
            parts = family(n, k=k, depth=depth)
            if weight is None:
                return self._any_weight.mass(parts, nondegenerate=True)
            return self._by_weight.count(parts, weight, nondegenerate=True)

        others, *by_k = (size(k=k) for k in range(n + 1))
        canalizing = sum(by_k)
        total = Decimal(others + canalizing)
        return Chance(
            rounding(DIGITS).divide(canalizing, total),
            rounding(DIGITS).divide(size(depth=n), total),
            tuple(each / max(canalizing, 1) for each in by_k),
        )
