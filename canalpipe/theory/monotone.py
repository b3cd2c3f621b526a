"""The monotone functions of up to 7 variables, counted by weight."""

from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Tables: TypeAlias = NDArray[np.uint32]


@cache
def monotone_by_weight(n: int) -> tuple[int, ...]:
    """How many monotone functions of n variables have 0, 1, ... 2^n ones.

    >>> monotone_by_weight(3)
    (1, 1, 3, 3, 4, 3, 3, 1, 1)
    """
    counts = np.bincount(np.bitwise_count(monotone_tables(n))) if n <= 5 else _by_quarters(n - 2)
    return tuple(counts.tolist())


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


def _by_quarters(m: int) -> NDArray[np.int64]:
    """The counts at m + 2 variables, whose tables are quarters a <= b, c <= d.

    Given b and c, a is any table below their meet and d any above their join. The weights of the
    meet and the join add up to those of b and c, so only the classes of these two matter.
    """
    tables = monotone_tables(m).astype(np.uint32)
    weights, length = np.bitwise_count(tables), 2 ** (m + 1) + 1
    firsts, class_of, sizes = np.unique(
        _classes(tables, m), return_inverse=True, return_counts=True
    )
    pairs = np.zeros(len(firsts) ** 2, np.int64)
    below, above = np.zeros((2, len(firsts), length), np.int64)
    for index, b in enumerate(tables[firsts]):
        meets, joins = tables & b, tables | b
        meet, join = (class_of[tables.searchsorted(each)] for each in (meets, joins))
        pairs += sizes[index] * np.bincount(meet * len(firsts) + join, minlength=len(pairs))
        for counts, bounded in ((below, joins == b), (above, meets == b)):
            counts[index] = np.bincount(weights[bounded] + np.bitwise_count(b), minlength=length)
    partners = pairs.reshape(len(firsts), -1) @ above
    return np.sum([np.convolve(*pair) for pair in zip(below, partners, strict=True)], axis=0)
