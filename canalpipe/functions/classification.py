"""What kind of function a truth table is."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from canalpipe.arguments import flag
from canalpipe.errors import InputError
from canalpipe.functions.packed import (
    MAX_N,
    Literals,
    Words,
    all_literals,
    all_rows,
    any_row,
    essential_count,
    flips,
    span,
    subcube,
    variable_count,
)
from canalpipe.functions.table_arguments import Tables, as_many, batches
from canalpipe.theory.families import DIRECTION_CODES


@dataclass(frozen=True)
class Layer:
    """Variable `variables[i]`, set to `inputs[i]`, forces `output` unless an outer layer has.

    Variables are numbered from 0, which is the top bit of the row number.
    """

    variables: tuple[int, ...]
    inputs: tuple[int, ...]
    output: int


def classify(tables: Tables, *, detailed: bool = False) -> pd.DataFrame:
    """A row for each truth table: canalizing, direction, k, depth, essential and weight.

    Args:
        tables: one table or many. A table is a string of 0s and 1s, a list or an array, with 2^n
            values; row r is the input that spells r in binary, first variable in the top bit. It
            may also be a rule such as "A & (B | !C)", with its variables in order of first mention.
        detailed: add `layer_sizes`, `unate` and `sensitivity`. The last is not divided by n, and
            is exact: a float holds it.

    >>> classify(["00011111", "A xor B"])
       canalizing direction  k  depth  essential  weight
    0        True  positive  1      3          3       5
    1       False      none  0      0          2       2
    >>> classify("A & (B | !C)", detailed=True).iloc[:, -3:]
      layer_sizes  unate  sensitivity
    0      (1, 2)   True         1.25
    """
    many = as_many(tables, "tables")
    results = np.empty((8 if flag("detailed", detailed) else 5, len(many)), np.int64)
    for positions, n, words in batches(many):
        at = slice(positions.start, positions.stop) if isinstance(positions, range) else positions
        for result, values in zip(results, _measure(words, n, detailed), strict=True):
            result[at] = values
    direction, k, depth, essential, weight = results[:5]
    columns = {
        "canalizing": k > 0,
        "direction": pd.Categorical.from_codes(direction, pd.Index(DIRECTION_CODES)),
        "k": k,
        "depth": depth,
        "essential": essential,
        "weight": weight,
    }
    if detailed:
        ends, unate, edges = results[5:]
        columns["layer_sizes"], columns["unate"] = _layer_sizes(ends), unate > 0
        columns["sensitivity"] = edges / 2 ** (MAX_N - 1)
    return pd.DataFrame(columns, copy=False)


def layers(table: ArrayLike) -> list[Layer]:
    """The canalizing layers of one truth table or rule, outermost first.

    A constant or non-canalizing function has none. A lone variable canalizes with either value,
    and is listed with the input 0.

    >>> for layer in layers("00011111"):  # x0 or (x1 and x2)
    ...     print(layer)
    Layer(variables=(0,), inputs=(1,), output=1)
    Layer(variables=(1, 2), inputs=(0, 0), output=0)
    """
    many = as_many(table, "table")
    if len(many) != 1:
        raise InputError(f"table holds {len(many)} truth tables, but layers takes one.")
    _, n, words = next(batches(many))
    found = []
    for _, forces_zero, forces_one in _peel(words, n, span(words, n), span(words ^ all_rows(n), n)):
        forcing = int(forces_zero[0] | forces_one[0])
        # Per variable: 1 if its value 0 canalizes, 2 if its value 1 does, 3 if both do.
        codes = {i: code for i in range(n) if (code := forcing >> 2 * (n - 1 - i) & 3)}
        output = int(forces_one[0] & (forcing & -forcing) != 0)
        found.append(Layer(tuple(codes), tuple(int(code == 2) for code in codes.values()), output))
    return found


def _measure(words: Words, n: int, detailed: bool) -> tuple[NDArray[Any], ...]:
    """Direction, k, depth, essential and weight; then the layers' ends, unate and the edges."""
    around_ones, around_zeros = span(words, n), span(words ^ all_rows(n), n)
    forces_zero, forces_one = all_literals(n) ^ around_ones, all_literals(n) ^ around_zeros
    direction = (forces_zero != 0) + 2 * (forces_one != 0)
    k = variable_count(forces_zero | forces_one)
    # Bit d is set where a layer ends at depth d.
    depth, ends = np.zeros((2, words.shape[1]), np.int32)
    for tables, zero_forcing, one_forcing in _peel(words, n, around_ones, around_zeros):
        depth[tables] = reached = depth.take(tables) + variable_count(zero_forcing | one_forcing)
        if detailed:
            ends[tables] |= 1 << reached
    weight = np.bitwise_count(words).sum(axis=0, dtype=np.uint32)
    if not detailed:
        return direction, k, depth, essential_count(words, n), weight
    essential, unate, edges = _influences(words, n)
    return direction, k, depth, essential, weight, ends, unate, edges.astype(np.int64) << MAX_N - n


def _influences(words: Words, n: int) -> tuple[NDArray[Any], ...]:
    """The essential variables, whether none both raises and lowers the output, and the edges."""
    essential, unate = np.zeros(words.shape[1], np.uint8), np.ones(words.shape[1], bool)
    edges = np.zeros(words.shape, np.uint16)
    for low, changed in flips(words, n):
        edges[: len(changed)] += np.bitwise_count(changed)
        falling = changed & low
        changed ^= falling
        falls, rises = any_row(falling), any_row(changed)
        essential += falls | rises
        unate &= ~(falls & rises)
    return essential, unate, edges.sum(axis=0, dtype=np.uint32)


def _peel(
    words: Words, n: int, around_ones: Literals, around_zeros: Literals
) -> Iterator[tuple[NDArray[np.intp], Literals, Literals]]:
    """For each layer: the tables that have it, and its literals that force 0 and that force 1.

    It starts from the spans of the ones and of the zeros.
    """
    tables = np.arange(words.shape[1])
    left = np.full(len(tables), all_literals(n))
    ones, zeros = words, words ^ all_rows(n)
    while True:
        unforced = around_ones & around_zeros
        go_on = np.flatnonzero((unforced != left) & (around_ones != 0) & (around_zeros != 0))
        if not len(go_on):
            return
        tables, left = tables[go_on], left[go_on]
        yield tables, left ^ around_ones[go_on], left ^ around_zeros[go_on]
        left = unforced[go_on]
        rows = subcube(left, n)
        ones, zeros = ones.take(go_on, axis=1) & rows, zeros.take(go_on, axis=1) & rows
        around_ones, around_zeros = span(ones, n), span(zeros, n)


def _layer_sizes(ends: NDArray[np.int64]) -> NDArray[np.object_]:
    codes, masks = pd.factorize(ends)
    depths = ([0, *(d for d in range(MAX_N + 1) if mask >> d & 1)] for mask in masks.tolist())
    sizes = (tuple(inner - outer for outer, inner in pairwise(each)) for each in depths)
    return np.fromiter(sizes, object, len(masks)).take(codes)
