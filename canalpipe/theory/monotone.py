"""The monotone functions of up to 7 variables, counted by weight, with their ones and edges."""

from functools import cache
from math import comb
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Tables: TypeAlias = NDArray[np.uint32]
_LISTED_QUICKLY = 5


@cache
def monotone_by_weight(n: int) -> tuple[int, ...]:
    """How many monotone functions of n variables have 0, 1, ... 2^n ones.

    >>> monotone_by_weight(3)
    (1, 1, 3, 3, 4, 3, 3, 1, 1)
    """
    if n <= _LISTED_QUICKLY:
        return _by_weight(monotone_tables(n), None)
    return _by_quarters(n - 2, np.ones(len(_quarters(n - 2).tables)))


@cache
def ones_by_weight(n: int, level: int) -> tuple[int, ...]:
    """For each weight, those functions' ones in all the rows that have `level` inputs on.

    >>> ones_by_weight(2, 1)  # x and y have one each, and x | y and the constant 1 have two
    (0, 0, 2, 2, 2)
    """
    if 2 * level > n:
        # Negating the inputs and the output mirrors both the levels and the weights.
        zeros = reversed(ones_by_weight(n, n - level))
        pairs = zip(monotone_by_weight(n), zeros, strict=True)
        return tuple(comb(n, level) * functions - each for functions, each in pairs)
    if n <= _LISTED_QUICKLY:
        tables = monotone_tables(n)
        return _by_weight(tables, np.bitwise_count(tables & _rows_at(n, level)))
    # All rows of a level are alike, so those in the first quarter stand for the rest.
    ones = np.bitwise_count(_quarters(n - 2).tables & _rows_at(n - 2, level))
    return tuple(each * comb(n, level) // comb(n - 2, level) for each in _by_quarters(n - 2, ones))


def edges_by_weight(n: int, c: int) -> tuple[int, ...]:
    """For each weight, their pairs of rows that differ in c inputs and in their value.

    For c above 1, n is at most 6.

    >>> edges_by_weight(2, 1)
    (0, 2, 4, 2, 0)
    """
    if c == 0:
        return ()
    if c > 1:
        return _listed_edges(n)[c - 1]
    # Each step up from a 1 leads to a 1. So the edges are the steps down less the steps up.
    steps = np.array([(2 * level - n) for level in range(n + 1)])
    return tuple((steps @ [ones_by_weight(n, level) for level in range(n + 1)]).tolist())


@cache
def _listed_edges(n: int) -> list[tuple[int, ...]]:
    """For c from 1 to n. All sets of c inputs are alike, so the first c stand for the rest."""
    tables = flipped = monotone_tables(n)
    found = []
    for bit in range(n):
        off = sum(1 << row for row in range(2**n) if not row >> bit & 1)
        flipped = (flipped & off) << 2**bit | flipped >> 2**bit & off
        pairs = _by_weight(tables, np.bitwise_count(tables ^ flipped) // 2)
        found.append(tuple(each * comb(n, bit + 1) for each in pairs))
    return found


def _rows_at(n: int, level: int) -> int:
    return sum(1 << row for row in range(2**n) if row.bit_count() == level)


def _by_weight(tables: NDArray[np.uint64], values: NDArray[Any] | None) -> tuple[int, ...]:
    """The sum of the values of the tables of each weight; for None, their number."""
    return tuple(map(int, np.bincount(np.bitwise_count(tables), values)))


def monotone_tables(n: int) -> NDArray[np.uint64]:
    """All monotone functions of up to 6 variables, in ascending order. Bit r is row r.

    A monotone table is two monotone halves, one below the other.
    """
    tables = np.array([0, 1], np.uint64)
    for m in range(n):
        tables = np.concatenate([high << 2**m | tables[tables & ~high == 0] for high in tables])
    return tables


def _classes(tables: _Tables, n: int) -> NDArray[np.intp]:
    """For each table, the position of the least that a permutation of the variables makes of it."""
    swaps = []
    for bit in range(n - 1):
        moved = sum(1 << row for row in range(2**n) if row >> bit & 3 == 1)
        differ = (tables ^ tables >> 2**bit) & moved
        swaps.append(tables.searchsorted(tables ^ differ ^ differ << 2**bit))
    least = np.arange(len(tables))
    while ((lower := np.minimum(least, least[np.array(swaps)].min(axis=0))) < least).any():
        least = lower
    return least


class _Quarters(NamedTuple):
    """A table of m + 2 variables is four quarters a <= b, c <= d, each one of these tables.

    Given b and c, a is any table below their meet and d any above their join. The weights of the
    meet and the join add up to those of b and c, so only the classes of these two matter. `meets`
    has a table of each class, and `partners` counts its ways for b, c and d, by the weight of the
    join plus that of d.
    """

    tables: _Tables
    meets: _Tables
    partners: NDArray[np.int64]


@cache
def _quarters(m: int) -> _Quarters:
    tables = monotone_tables(m).astype(np.uint32)
    weights, length = np.bitwise_count(tables), 2 ** (m + 1) + 1
    firsts, class_of, sizes = np.unique(
        _classes(tables, m), return_inverse=True, return_counts=True
    )
    pairs = np.zeros(len(firsts) ** 2, np.int64)
    above = np.zeros((len(firsts), length), np.int64)
    for index, b in enumerate(tables[firsts]):
        meets, joins = tables & b, tables | b
        meet, join = (class_of[tables.searchsorted(each)] for each in (meets, joins))
        pairs += sizes[index] * np.bincount(meet * len(firsts) + join, minlength=len(pairs))
        above[index] = np.bincount(weights[meets == b] + np.bitwise_count(b), minlength=length)
    return _Quarters(tables, tables[firsts], pairs.reshape(len(firsts), -1) @ above)


def _by_quarters(m: int, values: NDArray[Any]) -> tuple[int, ...]:
    """For each weight at m + 2 variables, the sum of the values of the first quarters.

    Tables that differ only by a permutation of the variables must have the same value.
    """
    tables, meets, partners = _quarters(m)
    weights, sums = np.bitwise_count(tables), np.zeros(2 ** (m + 2) + 1, np.int64)
    for meet, ways in zip(meets, partners, strict=True):
        is_below = tables | meet == meet
        below = np.bincount(weights[is_below] + np.bitwise_count(meet), values[is_below], len(ways))
        sums += np.convolve(below.astype(np.int64), ways)
    return tuple(sums.tolist())
