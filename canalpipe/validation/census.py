"""The census: every Boolean function of up to 5 variables, tested against the definition.

A function is a 32-bit word whose bit r is its value in row r.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Words: TypeAlias = NDArray[np.uint32]
_DIRECTIONS = ("none", "negative", "positive", "both")
_FIELDS = ("direction", "k", "depth", "essential", "weight")
_BATCH = 2**15


def take_census(n: int, shard: int = 0, shards: int = 1) -> list[dict[str, Any]]:
    """Tally one of `shards` disjoint shares of the functions of n variables.

    >>> sum(row["count"] for row in take_census(3) if row["k"] > 0)
    120
    """
    shape = (len(_DIRECTIONS), n + 1, n + 1, n + 1, 2**n + 1)
    tally = np.zeros(shape, np.int64)
    for singled_out, plain_by_weight in _screen(n, shard, shards):
        cells = np.ravel_multi_index(examine(singled_out, n), shape)
        tally += np.bincount(cells, minlength=tally.size).reshape(shape)
        tally[0, 0, 0, n] += plain_by_weight
    records = []
    for cell in np.argwhere(tally).tolist():
        values = [_DIRECTIONS[cell[0]], *cell[1:]]
        records.append(dict(zip(_FIELDS, values, strict=True), n=n, count=int(tally[*cell])))
    return records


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


def _screen(n: int, shard: int, shards: int) -> Iterator[tuple[_Words, NDArray[np.int64]]]:
    """Test every function, and yield those that canalize or ignore a variable.

    A claim holds for a function if it holds on both halves of its table, so one AND tests all the
    claims. With each batch comes the number of the other functions, by weight.
    """
    half_rows = 2 ** (n - 1)
    halves = np.arange(2**half_rows, dtype=np.uint32)
    lower, upper = (_half_verdicts(halves, n, top) for top in (0, 1))
    half_weights = np.bincount(np.bitwise_count(halves))
    batch: list[_Words] = []
    size, visited = 0, Counter[int]()
    share = range(shard, len(halves), shards)
    for high in share:
        special = (lower & upper[high]) != 0
        special[high] = True  # Equal halves ignore the top variable.
        batch.append(halves[special.nonzero()] | high << half_rows)
        size += len(batch[-1])
        visited[high.bit_count()] += 1
        if size >= _BATCH or high == share[-1]:
            functions = np.concatenate(batch)
            tested = np.convolve([visited[weight] for weight in range(half_rows + 1)], half_weights)
            yield functions, tested - np.bincount(np.bitwise_count(functions), minlength=2**n + 1)
            batch, size, visited = [], 0, Counter()


def examine(functions: _Words, n: int) -> tuple[NDArray[Any], ...]:
    """Direction, k, depth, essential variables and weight, each straight from its definition."""
    direction, k, essential = np.zeros((3, len(functions)), np.uint8)
    for bit in range(n):
        sides = [_rows_where(n, bit, value) for value in (0, 1)]
        forces_zero = (functions & sides[0] == 0) | (functions & sides[1] == 0)
        forces_one = (functions & sides[0] == sides[0]) | (functions & sides[1] == sides[1])
        direction |= forces_zero | forces_one * np.uint8(2)
        k += forces_zero | forces_one
        essential += ~_ignores(functions, n, bit)
    return direction, k, _depth(functions, n), essential, np.bitwise_count(functions)


def _depth(functions: _Words, n: int) -> NDArray[np.uint8]:
    """Peel off one canalizing variable at a time, until what is left is constant or has none."""
    depth = np.zeros(len(functions), np.uint8)
    left = np.full(len(functions), 2**2**n - 1, np.uint32)
    for _ in range(n):
        for bit, value in product(range(n), (0, 1)):
            rows = left & _rows_where(n, bit, value)
            ones, ones_left = functions & rows, functions & left
            peel = (rows != 0) & ((ones == 0) | (ones == rows))
            peel &= (ones_left != 0) & (ones_left != left)
            left ^= rows * peel
            depth += peel
    return depth
