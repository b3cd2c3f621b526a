"""The subcubes on which a function is constant, from which every collective measure follows.

A subcube fixes some variables and leaves the others free. An array over the 3^n subcubes has, for
each variable, the places 0, 1 and "free". Its last axis runs over the functions of a batch.
"""

from collections.abc import Iterator
from functools import cache
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

MAX_N = 16
# A batch has about this many subcubes in all, so that it stays in the processor's cache.
_BATCH_SUBCUBES = 2**21


class Subcubes(NamedTuple):
    """Which subcubes are constant, and which of those lie in no larger one; a bit a function."""

    n: int
    size: int
    constant: NDArray[np.uint8]
    maximal: NDArray[np.uint8]

    def k_set_shares(self) -> NDArray[np.float64]:
        """A row for each k to n: the share of the ways to fix k variables that fix the output."""
        n, shares = self.n, []
        for k, places in enumerate(_by_fixed(n)):
            constant = self._unpacked(self.constant.take(places, axis=0))
            # Adding bytes is quick, and 255 of them cannot overflow.
            whole, rest = np.split(constant, [len(places) // 255 * 255])
            blocks = whole.reshape(-1, 255, self.size).sum(axis=1, dtype=np.uint8)
            counts = blocks.sum(axis=0) + rest.sum(axis=0, dtype=np.uint8)
            shares.append(counts / (comb(n, k) << k))
        return np.array(shares)

    def redundancy(self) -> NDArray[np.float64]:
        """The mean over the rows of the mean dimension of the maximal subcubes through a row."""
        # At most C(n, n/2) of them meet in a row, so one sum can hold their number in its low
        # bits, and their dimensions above.
        bits = comb(self.n, self.n // 2).bit_length()
        both: NDArray[Any] = _dimensions(self.n).astype(np.uint16 if self.n <= 8 else np.uint32)
        both = 1 + (both << bits)
        sums = _through_rows(self._unpacked(self.maximal) * both[:, None], self.n)
        return ((sums >> bits) / (sums & 2**bits - 1)).mean(axis=0)

    def effectiveness(self) -> NDArray[np.float64]:
        """A row for each variable: how often the maximal subcubes through a row fix it."""
        maximal = self._unpacked(self.maximal)
        counts = _through_rows(maximal.astype(np.uint16), self.n)
        shares = []
        for variable in range(self.n):
            fixing = maximal.astype(np.uint16)
            fixing.reshape(3**variable, 3, -1)[:, 2] = 0
            # A longer sum, so that variables with the same role get the same last digit.
            shares.append((_through_rows(fixing, self.n) / counts).mean(0, np.longdouble))
        return np.array(shares, np.float64)

    def _unpacked(self, bits: NDArray[np.uint8]) -> NDArray[np.uint8]:
        if self.size == 1:
            return bits & np.uint8(1)
        return np.unpackbits(bits, bitorder="little").reshape(len(bits), -1)[:, : self.size]


def subcubes_of(tables: NDArray[np.uint8], n: int) -> Iterator[Subcubes]:
    """The subcubes of some tables of 0s and 1s, in batches of bounded size."""
    step = max(1, _BATCH_SUBCUBES // 3**n // 8 * 8)
    for start in range(0, len(tables), step):
        batch = tables[start : start + step]
        ones = np.packbits(np.ascontiguousarray(batch.T), axis=1, bitorder="little")
        constant = _all_of(ones, n) | _all_of(~ones, n)
        in_larger = np.zeros_like(constant)
        for variable in range(n):
            sides, larger = (each.reshape(3**variable, 3, -1) for each in (in_larger, constant))
            sides[:, :2] |= larger[:, 2:]
        yield Subcubes(n, len(batch), constant, constant & ~in_larger)


def _all_of(rows: NDArray[np.uint8], n: int) -> NDArray[np.uint8]:
    """For each subcube, whether all of its rows are set."""
    found = rows
    for variable in reversed(range(n)):
        pairs = found.reshape(2**variable, 2, -1)
        found = np.concatenate([pairs, pairs[:, :1] & pairs[:, 1:]], axis=1)
    return found.reshape(3**n, -1)


def _through_rows(values: NDArray[Any], n: int) -> NDArray[Any]:
    """For each row, the sum over the subcubes that hold it."""
    for variable in range(n):
        sides = values.reshape(2**variable, 3, -1)
        values = sides[:, :2] + sides[:, 2:]
    return values.reshape(2**n, -1)


@cache
def _dimensions(n: int) -> NDArray[np.uint8]:
    """The number of free variables of each subcube."""
    free = np.array([0, 0, 1], np.uint8)
    return np.add.outer(free, _dimensions(n - 1)).ravel() if n else free[:1]


def _by_fixed(n: int) -> Iterator[NDArray[np.intp]]:
    return (np.flatnonzero(_dimensions(n) == n - k) for k in range(n + 1))
