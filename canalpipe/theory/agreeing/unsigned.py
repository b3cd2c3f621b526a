"""The canalizing functions, or all functions, that agree best with observations.

A *box* is the functions that have one output outside a subcube, and any outputs within it. Its
rows are independent, so its members are easily counted by their errors. All functions are one box.
The canalizing ones are the union of 4n boxes, counted by the paper's inclusion-exclusion, and a
second inclusion-exclusion takes out the functions that ignore a variable.
"""

from collections.abc import Iterator, Set
from functools import cache, cached_property
from itertools import count, product
from math import comb, prod
from random import Random
from typing import TypeAlias

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from canalpipe.errors import InputError
from canalpipe.theory.agreeing.candidates import Observed, rows_where

# For each output, and with an axis for each variable: the errors of giving it in a row.
_Costs: TypeAlias = NDArray[np.int32]
# The bound on the work, when the best functions all ignore a variable and worse ones are sought.
MAX_EXTRA_ERRORS = 1000


class _Box:
    """The members of a box with a given number of errors, in a fixed order."""

    def __init__(self, costs: _Costs, inside: NDArray[np.bool_], output: int, errors: int) -> None:
        if_zero, if_one = costs.reshape(2, -1)
        best = np.where(inside, if_one < if_zero, output)
        gaps = abs(if_one - if_zero)
        self.fewest = int(np.where(best, if_one, if_zero).sum())
        self._best, self._extra = _number(best), errors - self.fewest
        self._free = np.flatnonzero(inside & (gaps == 0)).tolist()
        # The rows that a member can afford to get wrong, with what each costs.
        dear = np.flatnonzero(inside & (gaps > 0) & (gaps <= self._extra))
        self._dear = list(zip(dear.tolist(), gaps[dear].tolist(), strict=True))
        # Item i has, by their cost, the ways to choose among the first i of those rows.
        self._ways = [fmpz_poly(1)]
        for _, gap in self._dear:
            more = self._ways[-1] + self._ways[-1].left_shift(gap)
            self._ways.append(more.truncate(self._extra + 1))
        self.size = int(self._ways[-1][self._extra]) << len(self._free) if self._extra >= 0 else 0

    def member(self, index: int) -> int:
        index, flips = divmod(index, 1 << len(self._free))
        table = self._best | sum(1 << row for i, row in enumerate(self._free) if flips >> i & 1)
        extra = self._extra
        for (row, gap), ways in zip(self._dear[::-1], self._ways[-2::-1], strict=True):
            if index >= ways[extra]:
                table, index, extra = table ^ 1 << row, index - int(ways[extra]), extra - gap
        return table


class Unsigned:
    """The `Candidates` among the canalizing functions, or among all."""

    def __init__(
        self, n: int, canalizing: bool, optional: Set[int], observed: Observed, exact: bool
    ) -> None:
        self._n, self._canalizing = n, canalizing
        self._required = [i for i in range(n) if i not in optional]
        # The series has a term for each set of required variables. Those of the canalizing
        # functions each sum over all subcubes.
        terms, subcubes = 2 ** len(self._required), 3 ** len(optional) * 4 ** len(self._required)
        self.effort = 60 * terms + subcubes // 200 if canalizing else 2 * terms
        costs = np.zeros((2, 2**n), np.int32)
        for (row, output), times in observed.items():
            costs[1 - output, row] += times
        self._costs = costs.reshape((2,) * (n + 1))
        self._literals = list(product(range(n), (0, 1), (0, 1))) if canalizing else []
        fewest = 0 if exact else min(box.fewest for box in self._boxes_with(0))
        for self.errors in count(fewest):
            is_reached = any(box.size for box in self._boxes_with(self.errors))
            self.count = self._count(self._costs, self._required) if is_reached else 0
            if self.count or exact:
                break
            if self.errors - fewest >= MAX_EXTRA_ERRORS:
                raise InputError(
                    f"a rule that uses every input needs over {MAX_EXTRA_ERRORS:,} more errors "
                    "than one that does not, which is the limit. Allow rules that ignore inputs."
                )

    def __iter__(self) -> Iterator[int]:
        for place, box in enumerate(self._boxes):
            members = map(box.member, range(box.size))
            yield from (table for table in members if self._is_kept(table, place))

    def draw(self, rng: Random, size: int) -> list[int]:
        """Draw from all the boxes, and keep a function only if it came from its first."""
        drawn: list[int] = []
        while len(drawn) < size:
            index, place = rng.randrange(sum(box.size for box in self._boxes)), 0
            while index >= self._boxes[place].size:
                index, place = index - self._boxes[place].size, place + 1
            if self._is_kept(table := self._boxes[place].member(index), place):
                drawn.append(table)
        return drawn

    def giving_one(self, row: int) -> int:
        """Make a 0 there cost more than any best function can afford."""
        costs = self._costs.copy()
        costs.reshape(2, -1)[0, row] += self.errors + 1
        return self._count(costs, self._required)

    def ignoring(self, variable: int) -> int:
        return self._count_without(variable, self._costs, self._required)

    @cached_property
    def _boxes(self) -> list[_Box]:
        return self._boxes_with(self.errors)

    def _boxes_with(self, errors: int) -> list[_Box]:
        """A box for each way to force an output, or the box of all functions."""
        values = np.indices((2,) * self._n).reshape(self._n, -1)
        insides = [(values[i] != value, output) for i, value, output in self._literals]
        everything = [(np.ones(2**self._n, bool), 0)]
        return [
            _Box(self._costs, inside, output, errors) for inside, output in insides or everything
        ]

    def _is_kept(self, table: int, place: int) -> bool:
        n = self._n
        for i, value, output in self._literals[:place]:
            if table & (rows := rows_where(n, i, value)) == rows * output:
                return False
        return all(
            (table ^ table >> 2 ** (n - 1 - i)) & rows_where(n, i, 0) for i in self._required
        )

    def _count(self, costs: _Costs, required: list[int]) -> int:
        """Inclusion-exclusion takes out the functions that ignore a required variable."""
        fewest = costs.min(axis=0)
        if fewest.sum() > self.errors:
            return 0
        if self._canalizing:
            total = _canalizing(costs, self.errors)
        else:
            total = _ways(abs(costs[0] - costs[1]), self.errors - int(fewest.sum()))
        for place, variable in enumerate(required):
            total -= self._count_without(variable, costs, required[place + 1 :])
        return total

    def _count_without(self, variable: int, costs: _Costs, required: list[int]) -> int:
        renumbered = [each - 1 if each > variable else each for each in required]
        return self._count(costs.sum(axis=1 + variable, dtype=np.int32), renumbered)


def _canalizing(costs: _Costs, errors: int) -> int:
    """The canalizing functions with that many errors, by the paper's formula for |C|."""
    m, gaps = costs.ndim - 1, abs(costs[0] - costs[1])
    # A variable or its negation forces both outputs, and is in the series twice.
    halves = (np.moveaxis(costs, axis, 1).reshape(2, 2, -1).sum(axis=2) for axis in range(1, m + 1))
    total = -sum(int(each[0, v] + each[1, 1 - v] == errors) for each in halves for v in (0, 1))
    for output in (0, 1):
        constant = int(costs[output].sum())
        if constant == errors:
            total += (-1) ** m
        # The errors that each box can still afford. The last subcube is the whole table.
        spare = (errors - constant + _in_subcubes(costs[output] - costs.min(axis=0)))[:-1]
        for place, times in _distinct_boxes(gaps, spare):
            sides = np.unravel_index(place, (3,) * m)
            inside = gaps[tuple(slice(None) if side == 2 else side for side in sides)]
            total += times * _ways(inside, int(spare[place]))
    return total


def _distinct_boxes(gaps: NDArray[np.int32], spare: NDArray[np.int32]) -> Iterator[tuple[int, int]]:
    """One subcube of each kind, and the sum of the signs that its kind has in the series.

    Boxes are of one kind if they can afford as many errors, and have as many rows of each gap.
    """
    if not len(places := np.flatnonzero(spare >= 0)):
        return
    kinds = spare[places].astype(np.int64)
    for gap in np.unique(gaps[gaps <= spare.max()]):
        rows = _in_subcubes(np.asarray(gaps == gap, np.int32))[places]
        kinds = np.unique(kinds * (gaps.size + 1) + rows, return_inverse=True)[1]
    examples = np.zeros(kinds.max() + 1, np.int64)
    examples[kinds] = places
    sums = np.bincount(kinds, np.where(_fixes_odd(gaps.ndim)[places], 1, -1)).astype(np.int64)
    yield from zip(examples[sums != 0].tolist(), sums[sums != 0].tolist(), strict=True)


def _in_subcubes(values: NDArray[np.int32]) -> NDArray[np.int32]:
    """The sum over each of the 3^m subcubes. On each axis come 0, then 1, then either."""
    sums = np.ravel(values)
    for done in range(np.ndim(values)):
        pairs = sums.reshape(-1, 2, 3**done)
        sums = np.concatenate([pairs, pairs[:, :1] + pairs[:, 1:]], axis=1).ravel()
    return sums


@cache
def _fixes_odd(m: int) -> NDArray[np.bool_]:
    """Whether each subcube fixes an odd number of variables."""
    return (
        np.logical_xor.outer([True, True, False], _fixes_odd(m - 1)).ravel()
        if m
        else np.zeros(1, bool)
    )


def _ways(gaps: NDArray[np.int32], extra: int) -> int:
    """The ways to fill rows with `extra` errors over the fewest. A row's gap is what it can add."""
    free, *dear = np.bincount(np.ravel(gaps[gaps <= extra]), minlength=1).tolist()
    factors = (
        fmpz_poly([comb(rows, wrong) for wrong in range(extra // gap + 1)]).inflate(gap)
        for gap, rows in enumerate(dear, 1)
        if rows
    )
    return int(prod(factors, start=fmpz_poly(1))[extra]) << free


def _number(bits: NDArray[np.int_]) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
