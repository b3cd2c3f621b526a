"""Drawing non-canalizing functions, at any bias, with a bounded number of rejections.

Plain rejection stalls when rows of the rarer value are few, because few rows seldom take both
values of every variable. Then the w rare rows are drawn as a matrix with a column for each of the
m variables, every column one of the 2^w - 2 that are not constant. Weighting w by
(2^w - 2)^m r^w / w!, with r the odds of the rarer value, and rejecting matrices with a repeated row
or a canalizing result, leaves each function in proportion to r^w, as Pr_p has it.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial

import numpy as np
from flint import arb
from numpy.typing import NDArray

from canalpipe.functions.coins import Coins
from canalpipe.functions.packed import Literals, Words, span, subcube, word_count
from canalpipe.theory.families import family
from canalpipe.theory.masses import Masses

# A column must fit a word. Where matrices are used, more rare rows have a chance below 1e-30.
_MAX_RARE_ROWS = 62


def cumulative(masses: Sequence[arb]) -> NDArray[np.float64]:
    """Thresholds that turn a uniform float into a choice, however small the masses are."""
    total = sum(masses, arb(0))
    sums = np.cumsum([float(mass / total) for mass in masses])
    return sums / sums[-1]


class CoreSampler:
    """Draws non-canalizing functions of m variables, each within a subcube of a table of n."""

    def __init__(self, n: int, m: int, p: Fraction, masses: Masses[arb]) -> None:
        self._n, self._coins = n, Coins(p)
        rare, common = (masses.rows(0, self._coins.minority ^ flip) for flip in (0, 1))
        proposals = [
            common**2**m * (rare / common) ** w * (2**w - 2) ** m / factorial(w)
            for w in range(2, min(2**m - 2, _MAX_RARE_ROWS) + 1)
        ]
        proposed, wanted = sum(proposals, arb(0)), masses.of(family(m, k=0))
        by_matrix = float(wanted) < 0.5 and float(proposed) < 1
        self._rare_rows = cumulative(proposals) if by_matrix else None
        self.acceptance = float(wanted / proposed if by_matrix else wanted)

    def draw(self, rng: np.random.Generator, cubes: Literals) -> Words:
        """A table for each subcube: non-canalizing on it, and 0 off it."""
        n = self._n
        cores = np.empty((word_count(n), len(cubes)), np.uint64)
        pending = np.arange(len(cubes))
        while len(pending):
            rows = subcube(cubes[pending], n)
            if self._rare_rows is None:
                words = self._coins.tables(rng, n, len(pending)) & rows
            else:
                words = self._from_matrices(rng, cubes[pending], self._rare_rows)
                words = words if self._coins.minority else words ^ rows
            cores[:, pending] = words
            pending = pending[span(words, n) & span(words ^ rows, n) != cubes[pending]]
        return cores

    def _from_matrices(
        self, rng: np.random.Generator, cubes: Literals, thresholds: NDArray[np.float64]
    ) -> Words:
        """The rare rows. A matrix with a repeated row gives none, and so is rejected."""
        n, bits = self._n, np.arange(self._n)
        sizes = 2 + thresholds.searchsorted(rng.random(len(cubes)), side="right")
        all_ones = (1 << sizes[:, None]) - 1
        # Per variable: 1 if the subcube fixes it at 0, 2 if at 1, 3 if it is free.
        allowed = cubes.view(np.int64)[:, None] >> 2 * bits & 3
        free_columns = rng.integers(1, all_ones, allowed.shape)
        columns = np.where(allowed == 3, free_columns, all_ones * (allowed == 2))
        words = np.zeros((word_count(n), len(cubes)), np.uint64)
        for place in range(sizes.max()):
            tables = np.flatnonzero(sizes > place)
            row = (columns[tables] >> place & 1) @ (1 << bits)
            words[row >> 6, tables] |= 1 << (row & 63).astype(np.uint64)
        return words * (np.bitwise_count(words).sum(axis=0) == sizes)
