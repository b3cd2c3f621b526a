"""The census: every Boolean function of up to 5 variables, tested against the definition.

A function is a 32-bit word whose bit r is its value in row r.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Words: TypeAlias = NDArray[np.uint32]
_DIRECTIONS = ("none", "negative", "positive", "both")
_FIELDS = ("direction", "k", "depth", "layers", "essential", "weight")
_BATCH = 2**15


def tally_up_to(n_max: int) -> list[dict[str, Any]]:
    """The census for each n from 1."""
    return [record for n in range(1, n_max + 1) for record in take_census(n)]


def take_census(n: int) -> list[dict[str, Any]]:
    """Tally the functions of n variables, and their edges.

    >>> sum(row["count"] for row in take_census(3) if row["k"] > 0)
    120
    """
    halves = np.arange(2**2 ** (n - 1), dtype=np.uint32)
    shape = (len(_DIRECTIONS), n + 1, n + 1, n + 1, n + 1, 2**n + 1)
    tally = np.zeros((2, prod(shape)), np.int64)
    lower, upper = _half_verdicts(halves, n, 0), _half_verdicts(halves, n, 1)
    for singled_out in _screen(n, halves, lower, upper):
        cells = np.ravel_multi_index(examine(singled_out, n), shape)
        np.add.at(tally[0], cells, 1)
        np.add.at(tally[1], cells, _edges(singled_out, n))
    counts, edges = tally = tally.reshape(2, *shape)
    # A function for which no claim holds does not canalize, and uses every variable.
    tally[:, 0, 0, 0, 0, n] += _unclaimed(n, halves, lower, upper)
    return [
        dict(zip(_FIELDS, [_DIRECTIONS[cell[0]], *cell[1:]], strict=True))
        | {"n": n, "count": int(counts[*cell]), "edges": int(edges[*cell])}
        for cell in np.argwhere(counts).tolist()
    ]


@cache
def _rows_where(n: int, bit: int, value: int) -> int:
    return sum(1 << row for row in range(2**n) if row >> bit & 1 == value)


def _ignores(functions: _Words, n: int, bit: int) -> NDArray[np.bool_]:
    return np.equal((functions ^ functions >> 2**bit) & _rows_where(n, bit, 0), 0)


def _half_verdicts(halves: _Words, n: int, top: int) -> _Words:
    """A bit for each claim that holds on the half of the rows whose top variable is `top`.

    The claims are "this value of this variable forces this output" and "this variable is unused".
    """
    shift = top * 2 ** (n - 1)
    in_half = _rows_where(n, n - 1, top)
    placed = halves << shift
    claims = [_ignores(placed, n, bit) for bit in range(n - 1)]
    for bit, value, output in product(range(n), (0, 1), (0, 1)):
        rows = _rows_where(n, bit, value) & in_half
        claims.append(placed & rows == rows * output)
    return np.array(sum(claim.astype(np.uint32) << place for place, claim in enumerate(claims)))


def _screen(n: int, halves: _Words, lower: _Words, upper: _Words) -> Iterator[_Words]:
    """Test every function, and yield those for which a claim holds.

    A claim holds for a function if it holds on both halves of its table, so one AND tests all the
    claims. Upper halves with the same verdicts get the same answers, and are tested together.
    """
    for verdicts in np.unique(upper):
        highs, lows = halves[upper == verdicts], halves[lower & verdicts != 0]
        for some in np.array_split(highs, 1 + len(highs) * len(lows) // _BATCH):
            yield (some[:, None] << 2 ** (n - 1) | lows).ravel()
        # Equal halves ignore the top variable.
        twins = highs[lower[highs] & verdicts == 0]
        yield twins << 2 ** (n - 1) | twins


def _edges(functions: _Words, n: int) -> NDArray[np.int64]:
    """The pairs of rows that differ in one variable and in their value."""
    edges = np.zeros(len(functions), np.int64)
    for bit in range(n):
        edges += np.bitwise_count((functions ^ functions >> 2**bit) & _rows_where(n, bit, 0))
    return edges


def _unclaimed(n: int, halves: _Words, lower: _Words, upper: _Words) -> NDArray[np.int64]:
    """By weight, the number of functions for which no claim holds, and of their edges.

    They are counted from their halves, not as what is left over, so that the census's total can
    show a function that was missed. An edge lies within a half, or joins a row that is on in one
    half and off in the other.
    """
    rows, weights = 2 ** (n - 1), np.bitwise_count(halves)
    on = [halves >> row & 1 for row in range(rows)]
    facts = np.array([np.ones(len(halves)), _edges(halves, n - 1), *on], np.int64).T

    def by_verdicts(verdicts: _Words) -> tuple[_Words, NDArray[np.int64]]:
        """The distinct verdicts, and the sums of the facts by verdicts and weight."""
        distinct, places = np.unique(verdicts, return_inverse=True)
        sums = np.zeros((len(distinct), rows + 1, facts.shape[1]), np.int64)
        np.add.at(sums, (places, weights), facts)
        return distinct, sums

    totals = np.zeros((2, 2 * rows + 1), np.int64)
    low_verdicts, low_sums = by_verdicts(lower)
    for verdicts, high in zip(*by_verdicts(upper), strict=True):
        low = low_sums[low_verdicts & verdicts == 0].sum(axis=0)
        totals[0] += np.convolve(high[:, 0], low[:, 0])
        totals[1] += np.convolve(high[:, 1:].sum(axis=1), low[:, 0])
        totals[1] += np.convolve(high[:, 0], low[:, 1:].sum(axis=1))
        totals[1] -= 2 * sum(map(np.convolve, high.T[2:], low.T[2:]))
    # Equal halves were among those pairs, but they ignore the top variable.
    twins = lower & upper == 0
    np.subtract.at(totals.T, 2 * weights[twins], facts[twins, :2] * [1, 2])
    return totals


def examine(functions: _Words, n: int) -> tuple[NDArray[Any], ...]:
    """Direction, k, depth, layers, essential variables and weight, each from its definition."""
    direction, k, essential = np.zeros((3, len(functions)), np.uint8)
    for bit in range(n):
        sides = [_rows_where(n, bit, value) for value in (0, 1)]
        forces_zero = (functions & sides[0] == 0) | (functions & sides[1] == 0)
        forces_one = (functions & sides[0] == sides[0]) | (functions & sides[1] == sides[1])
        direction |= forces_zero | forces_one * np.uint8(2)
        k += forces_zero | forces_one
        essential += ~_ignores(functions, n, bit)
    return direction, k, *_peel(functions, n), essential, np.bitwise_count(functions)


def _peel(functions: _Words, n: int) -> NDArray[np.uint8]:
    """Peel off one canalizing variable at a time, until what is left is constant or has none.

    Gives the depth and the number of layers. A layer begins where the forced output changes, except
    at a last variable that forces both.
    """
    results = np.zeros((2, len(functions)), np.uint8)
    places = np.arange(len(functions))
    left = np.full(len(functions), 2**2**n - 1, np.uint32)
    depth, layers, last = np.zeros((3, len(functions)), np.uint8)
    while len(places):
        before = depth.copy()
        for bit, value in product(range(n), (0, 1)):
            rows = left & _rows_where(n, bit, value)
            ones, ones_left = functions & rows, functions & left
            peel = (rows != 0) & ((ones == 0) | (ones == rows))
            peel &= (ones_left != 0) & (ones_left != left)
            both = (ones_left == rows) | (ones_left == left ^ rows)
            output = (ones != 0).view(np.uint8)
            layers += peel & ((depth == 0) | (output != last) & ~both)
            last ^= (last ^ output) * peel
            left ^= rows * peel
            depth += peel
        results[:, places] = depth, layers
        go_on = np.flatnonzero(depth > before)
        places, functions, left = places[go_on], functions[go_on], left[go_on]
        depth, layers, last = depth[go_on], layers[go_on], last[go_on]
    return results
