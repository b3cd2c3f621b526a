"""Drawing non-canalizing functions, at any bias or weight, with a bounded number of rejections.

Plain rejection stalls when rows of the rarer value are few, because few rows seldom take both
values of every variable. Then the w rare rows are drawn as a matrix with a column for each of the
m variables, every column one of the 2^w - 2 that are not constant. Each non-canalizing function
with w rare rows is w! such matrices, so rejecting the others leaves them equally likely. At a bias,
weighting w by (2^w - 2)^m r^w / w!, with r the odds of the rarer value, gives Pr_p.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import factorial, perm

import numpy as np
from flint import arb
from numpy.random import Generator
from numpy.typing import NDArray

from canalpipe.functions.coins import Coins
from canalpipe.functions.packed import (
    Literals,
    Words,
    essential_count,
    pack,
    span,
    subcube,
    unpack,
    word_count,
)
from canalpipe.theory.families import family
from canalpipe.theory.masses import Masses

# A column must fit a word. Where matrices are used, more rare rows have a chance below 1e-30.
_MAX_RARE_ROWS = 62


def cumulative(masses: Sequence[arb]) -> NDArray[np.float64]:
    """Thresholds that turn a uniform float into a choice, however small the masses are."""
    total = sum(masses, arb(0))
    sums = np.cumsum([float(mass / total) for mass in masses])
    return sums / sums[-1]


@dataclass(frozen=True)
class CoreSampler:
    """Draws non-canalizing functions, each within a subcube of a table of n variables.

    `propose` takes the subcubes and their rows. `proposed` is the mass, or with a given weight the
    number, of what it draws from, against which the cores' own gives the rate of acceptance.
    """

    n: int
    nondegenerate: bool
    propose: Callable[[Generator, Literals, Words], Words]
    proposed: arb

    def draw(self, rng: Generator, cubes: Literals) -> Words:
        """A table for each subcube: non-canalizing on it, and 0 off it."""
        n = self.n
        cores = np.empty((word_count(n), len(cubes)), np.uint64)
        pending = np.arange(len(cubes))
        while len(pending):
            rows = subcube(cubes, n)
            cores[:, pending] = words = self.propose(rng, cubes, rows)
            rejected = span(words, n) & span(words ^ rows, n) != cubes
            if self.nondegenerate:
                # The zeros off the subcube make the variables that it fixes essential.
                rejected |= essential_count(words, n) < n
            pending, cubes = pending[rejected], cubes[rejected]
        return cores


def biased_cores(
    n: int, m: int, p: Fraction, masses: Masses[arb], nondegenerate: bool
) -> CoreSampler:
    """Cores of m variables under Pr_p. Call it inside the precision of `masses`."""
    coins = Coins(p)
    rare, common = (masses.rows(0, coins.minority ^ flip) for flip in (0, 1))
    proposals = [
        common**2**m * (rare / common) ** w * (2**w - 2) ** m / factorial(w)
        for w in range(2, min(2**m - 2, _MAX_RARE_ROWS) + 1)
    ]
    proposed = sum(proposals, arb(0))
    if float(masses.of(family(m, k=0))) < 0.5 and float(proposed) < 1:
        matrices = partial(_matrices, n, cumulative(proposals), coins.minority)
        return CoreSampler(n, nondegenerate, matrices, proposed)
    return CoreSampler(
        n, nondegenerate, lambda rng, cubes, rows: coins.tables(rng, n, len(cubes)) & rows, arb(1)
    )


def cores_of_weight(n: int, m: int, weight: int, nondegenerate: bool) -> CoreSampler:
    """Uniform cores of m variables with `weight` ones."""
    rare = min(weight, 2**m - weight)
    if rare <= _MAX_RARE_ROWS and (matrices := (2**rare - 2) ** m) < perm(2**m, rare):
        always = np.arange(2, rare + 1) // float(rare)
        propose = partial(_matrices, n, always, int(rare == weight))
        return CoreSampler(n, nondegenerate, propose, arb(matrices) / factorial(rare))
    return CoreSampler(n, nondegenerate, partial(_shuffles, n, m, weight), arb.bin_uiui(2**m, rare))


def _shuffles(n: int, m: int, weight: int, rng: Generator, cubes: Literals, rows: Words) -> Words:
    # NumPy shuffles items of a word's size twice as fast as bytes.
    values = np.tile((np.arange(2**m) < weight).astype(np.intp), (len(cubes), 1))
    bits = np.zeros((len(cubes), 2**n), np.uint8)
    bits[unpack(rows, n).view(bool)] = rng.permuted(values, axis=1, out=values).ravel()
    return pack(bits, n)


def _matrices(
    n: int,
    thresholds: NDArray[np.float64],
    minority: int,
    rng: Generator,
    cubes: Literals,
    rows: Words,
) -> Words:
    """`thresholds` choose among 2, 3, ... rare rows. A repeated row gives a constant."""
    bits = np.arange(n)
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
    words *= np.bitwise_count(words).sum(axis=0) == sizes
    return words if minority else words ^ rows
