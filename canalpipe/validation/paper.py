"""The paper's inclusion-exclusion formulas, corrected, and a sum over layer sizes for depth.

They take any number type. Where the paper uses p + (1 - p) = 1, the factor is written out, so
that they also give counts and weight polynomials. Equations are named by the preprint's labels.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from functools import cache
from math import comb
from typing import Any, TypeVar

K = TypeVar("K", bound=Hashable)


class Formulas:
    """The formulas for one weighting of the rows. `output` 1 is positive, 0 negative."""

    def __init__(self, one: Any, zero: Any) -> None:
        self.one, self.zero = one, zero
        self._power = cache(lambda output, exponent: (zero, one)[output] ** exponent)
        self._free = cache(lambda rows: (one + zero) ** rows)
        self._non_canalizing: dict[int, Any] = {}

    def constant(self, n: int, output: int) -> Any:
        return self._power(output, 2**n)

    def both_ways(self, n: int) -> Any:
        """PrBC."""
        return 2 * n * self.constant(n - 1, 1) * self.constant(n - 1, 0)

    def _forced(self, n: int, r: int, output: int) -> Any:
        return self._power(output, 2**n - 2 ** (n - r)) * self._free(2 ** (n - r))

    def canalizing(self, n: int) -> Any:
        """The equation `final`."""
        series = sum(
            (-1) ** (k + 1) * comb(n, k) * 2**k * (self._forced(n, k, 1) + self._forced(n, k, 0))
            for k in range(1, n + 1)
        )
        return (-1) ** n * (self.constant(n, 1) + self.constant(n, 0)) - self.both_ways(n) + series

    def non_canalizing(self, n: int) -> Any:
        if n not in self._non_canalizing:
            self._non_canalizing[n] = self._free(2**n) - self.canalizing(n)
        return self._non_canalizing[n]

    def one_way_by_k(self, n: int, output: int) -> dict[int, Any]:
        """PCE_k or NCE_k, for k from 1 to n: wl5a to wl6n, with wl5d corrected."""
        on_a_set = {
            r: comb(n, r) * 2**r * (self._forced(n, r, output) - self.constant(n, output))
            for r in range(1, n + 1)
        }
        exactly = {
            k: sum((-1) ** (r - k) * comb(r, k) * on_a_set[r] for r in range(k, n + 1))
            for k in range(1, n + 1)
        }
        exactly[1] -= self.both_ways(n)
        exactly[n] += self.constant(n, output)
        return exactly

    def by_k(self, n: int) -> dict[int, Any]:
        """c(k): Pck<n and P1=k<n, which hold at k = n too."""
        positive, negative = self.one_way_by_k(n, 1), self.one_way_by_k(n, 0)
        return {k: positive[k] + negative[k] + (k == 1) * self.both_ways(n) for k in positive}

    def by_depth(self, n: int, first_layer: int | None = None) -> dict[int, Any]:
        """The non-constant canalizing functions of each depth, with a given k if one is given.

        Sums over ordered layer sizes, from the outside in. Outputs alternate from layer to layer,
        and the innermost layer holds a non-canalizing function or, if it has two variables or
        more, the opposite constant.
        """
        depths = dict.fromkeys(range(1, n + 1), 0 * self.one)
        if first_layer in (None, 1):
            depths[1] = self.both_ways(n)
        shells: dict[tuple[int, int], Any] = {(0, 0): 1, (0, 1): 1}
        for depth in range(1, n + 1):
            rest = n - depth
            for output in (0, 1):
                endings = {
                    size: shells[depth - size, 1 - output]
                    * (comb(rest + size, size) * 2**size)
                    * self._power(output, 2 ** (rest + size) - 2**rest)
                    for size in range(1, depth + 1)
                    if size < depth or first_layer in (None, size)
                }
                wide = sum(mass for size, mass in endings.items() if size > 1)
                shells[depth, output] = wide + endings.get(1, 0)
                depths[depth] = depths[depth] + wide * self.constant(rest, 1 - output)
                if rest >= 2:
                    depths[depth] += shells[depth, output] * self.non_canalizing(rest)
        return depths

    def nondegenerate(self, n: int, classes: Callable[["Formulas", int], dict[K, Any]]) -> Any:
        """Inclusion-exclusion over unused variables, for classes of non-constant functions."""
        totals: dict[K, Any] = defaultdict(lambda: 0 * self.one)
        for unused in range(n):
            repeated = Formulas(self._power(1, 2**unused), self._power(0, 2**unused))
            for key, mass in classes(repeated, n - unused).items():
                totals[key] += (-1) ** unused * comb(n, unused) * mass
        return totals


def non_constant_by_depth(formulas: Formulas, n: int) -> dict[int, Any]:
    return {0: formulas.non_canalizing(n), **formulas.by_depth(n)}


def all_by_depth(formulas: Formulas, n: int) -> dict[int, Any]:
    depths = non_constant_by_depth(formulas, n)
    depths[0] = depths[0] + formulas.constant(n, 0) + formulas.constant(n, 1)
    return depths


def non_constant_by_k_and_depth(formulas: Formulas, n: int) -> dict[tuple[int, int], Any]:
    classes = {(0, 0): formulas.non_canalizing(n)}
    for k in range(1, n + 1):
        classes |= {(k, depth): mass for depth, mass in formulas.by_depth(n, k).items()}
    return classes
