"""Inclusion-exclusion over the sets of constant slices of a table.

A shape is the sorted numbers of levels of the inputs. Slices of two inputs meet, so if both are
constant they share their value. Slices of one input do not meet, and each has a value of its own.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from math import comb, prod
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

Kind: TypeAlias = Literal["canalizing", "end_canalizing", "end_nested", "strictly_nested"]
KINDS: tuple[Kind, ...] = get_args(Kind)
Shape: TypeAlias = tuple[int, ...]
# The shape of a table with no row left. The shape () has one row.
EMPTY: Shape = (0,)


class Peeling(NamedTuple):
    """A signed number of ways to remove slices that leave the shape `inner`.

    `pieces` has the number of removed rows for each value that is chosen freely.
    """

    ways: int
    pieces: tuple[int, ...]
    inner: Shape


def peelings(shape: Shape, *, ends: bool) -> Iterator[Peeling]:
    """The terms of the sum over the non-empty sets of slices, or of end slices."""
    if not shape:
        yield Peeling(1, (1,), EMPTY)
        return
    rows, shared = prod(shape), _signed_sets(shape, ends).copy()
    del shared[shape]
    for place, levels in enumerate(shape):
        slices = 2 if ends else levels
        for taken in range(2, slices + 1):
            inner = _with(shape[:place] + shape[place + 1 :], levels - taken)
            signed = (-1) ** taken * comb(slices, taken)
            shared[inner] -= signed
            yield Peeling(-signed, (rows // levels,) * taken, inner)
    for inner, signed in shared.items():
        if signed:
            yield Peeling(-signed, (rows - prod(inner),), inner)


def end_nested(shape: Shape, start: Any, fill: Callable[[Any, int], Any]) -> Any:
    """The total over the ways to peel a table to nothing, which counts each end-nested one once.

    What is left of an end-nested table is end-nested, whichever constant end slices go first.
    `fill(total, rows)` carries a total over the choice of one value for that many rows.
    """
    totals = {shape: start}
    # A shape's total is complete once every larger shape has been peeled.
    while totals and (largest := max(totals, key=prod)) != EMPTY:
        filled = {(): totals.pop(largest)}
        for ways, pieces, inner in peelings(largest, ends=True):
            if total := _filled(filled, pieces, fill):
                totals[inner] = totals.get(inner, 0) + ways * total
    return totals.get(EMPTY, 0)


def _filled(known: dict[Any, Any], pieces: tuple[int, ...], fill: Callable[[Any, int], Any]) -> Any:
    if pieces not in known:
        known[pieces] = fill(_filled(known, pieces[1:], fill), pieces[0])
    return known[pieces]


@lru_cache(maxsize=4096)
def _signed_sets(shape: Shape, ends: bool) -> Counter[Shape]:
    """By the shape that is left: the sets of slices, with a minus for those of odd size."""
    if not shape:
        return Counter({(): 1})
    levels, found = shape[-1], Counter[Shape]()
    slices = 2 if ends else levels
    for taken in range(slices + 1):
        signed = (-1) ** taken * comb(slices, taken)
        for inner, ways in _signed_sets(shape[:-1], ends).items():
            found[_with(inner, levels - taken)] += signed * ways
    return found


def _with(shape: Shape, levels: int) -> Shape:
    """A shape with one more input. An input with a single level changes nothing."""
    if not levels or shape == EMPTY:
        return EMPTY
    return shape if levels == 1 else tuple(sorted((*shape, levels)))
