"""The monotone functions: listed up to 6 variables, and at 7 summed over intervals."""

from itertools import permutations
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from canalpipe.validation.census import examine

_Words: TypeAlias = NDArray[np.uint32]


def tally_up_to(n_max: int) -> list[dict[str, Any]]:
    """For each n from 0: the counts by weight, and up to n = 5 the facts of every function."""
    records: list[dict[str, Any]] = []
    for n in range(n_max + 1):
        if n <= 5:
            functions = listed(n)
            _, k, depth, _, essential, weight = examine(functions, n) if n else [[0, 1]] * 6
            kinds, counts = np.unique([weight, k, depth, essential], axis=1, return_counts=True)
            facts = np.vstack([kinds, counts]).T.tolist()
            records.append({"n": n, "by_weight": np.bincount(weight).tolist(), "facts": facts})
        else:
            by_weight = by_halves(functions) if n == 6 else by_intervals(functions, 5)
            records.append({"n": n, "by_weight": by_weight})
    return records


def listed(n: int) -> _Words:
    """Row by row: a row may be 0 only if no row just below it is 1. In ascending order.

    >>> listed(2).tolist()
    [0, 8, 10, 12, 14, 15]
    """
    functions = np.zeros(1, np.uint32)
    for row in range(2**n):
        below = sum(1 << (row ^ 1 << bit) for bit in range(n) if row >> bit & 1)
        functions = np.concatenate([functions[functions & below == 0], functions | 1 << row])
    return np.sort(functions)


def by_halves(functions: _Words) -> list[int]:
    """The counts by weight at one variable more: every pair of halves, one within the other."""
    weights = np.bitwise_count(functions)
    counts = np.zeros(2 * int(weights.max()) + 1, np.int64)
    for place, high in enumerate(functions, 1):
        within = functions[:place] | high == high
        counts += np.bincount(weights[:place][within] + weights[place - 1], minlength=len(counts))
    return counts.tolist()


def by_intervals(functions: _Words, n: int) -> list[int]:
    """The counts at two variables more: the middle quarters lie between the first and the last."""
    rows, weights = 2**n, np.bitwise_count(functions)
    bits = functions[:, None] >> np.arange(rows, dtype=np.uint32) & 1
    cube = 2.0 ** np.arange(rows).reshape((2,) * n)
    images = bits @ np.array([cube.transpose(order).ravel() for order in permutations(range(n))]).T
    firsts, orbits = np.unique(images.min(axis=1).astype(np.uint32), return_counts=True)

    # between[d, a, w] starts as d alone. Letting d drop one row after another, from the top down,
    # makes it count the functions of weight w from a to d.
    between = np.zeros((len(functions), len(firsts), rows + 1), np.uint16)
    lasts, starts = np.nonzero(functions[:, None] & firsts == firsts)
    between[lasts, starts, weights[lasts]] = 1
    for row in reversed(range(rows)):
        less = functions & ~np.uint32(1 << row)
        places = functions.searchsorted(less)
        for place in np.flatnonzero((less != functions) & (functions[places] == less)):
            between[place] += between[places[place]]

    counts = np.zeros(4 * rows + 1, np.int64)
    outer = weights[lasts] + np.bitwise_count(firsts)[starts]
    for weight in np.unique(outer).tolist():
        chosen = outer == weight
        middles = between[lasts[chosen], starts[chosen]].astype(float)
        # These sums stay below 2^53, so floats hold them exactly.
        pairs = (middles.T * orbits[starts[chosen]] @ middles).astype(np.int64)
        for second, by_third in enumerate(pairs):
            counts[weight + second : weight + second + rows + 1] += by_third
    return counts.tolist()
