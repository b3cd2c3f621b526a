"""One multistate table: its reduced form, and the kinds that it belongs to."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from canalpipe.errors import InputError
from canalpipe.multistate.peeling import KINDS

MAX_ROWS = 1_000_000


class Reduced(NamedTuple):
    """A table in which neighbouring slices differ, and whose outputs are 0, 1, ... with no gap.

    `kept` has, for each input, the lowest level of each run of equal slices. An input with one run
    has no axis in `table`.
    """

    table: NDArray[Any]
    kept: list[list[int]]


def classify(table: ArrayLike) -> pd.Series:
    """Tell which kinds of canalizing function a multistate table belongs to.

    Parameters
    ----------
    table : array of int
        The outputs, with an axis for each input: `table[2][0]` is the output where the first input
        has level 2 and the second has level 0. It has at most 1,000,000 values.

    Returns
    -------
    pandas.Series
        True or False under `canalizing`, `end_canalizing`, `end_nested` and `strictly_nested`; see
        `help(canalpipe.multistate)`. `levels` has, for each input, the number of levels that the
        table tells apart (1 for an input that it ignores). `outputs` is the number of distinct
        outputs.

    Raises
    ------
    InputError
        If the table is ragged or too large, an input has one level, or a value is no whole number.

    Examples
    --------
    The middle level of the first input forces the output 2, and no lowest or highest level does:

    >>> found = classify([[0, 1], [2, 2], [1, 0]])
    >>> found["canalizing"], found["end_canalizing"]
    (True, False)
    """
    smaller = reduced(_checked(table))
    levels = tuple(map(len, smaller.kept))
    facts = {**kinds(smaller), "levels": levels, "outputs": int(smaller.table.max()) + 1}
    return pd.Series(facts, dtype=object)


def reduced(table: NDArray[Any]) -> Reduced:
    """Merge neighbouring levels with equal slices, drop unused inputs, and renumber the outputs.

    >>> reduced(np.array([[0, 0], [2, 2], [2, 2]]))
    Reduced(table=array([0, 1]), kept=[[0, 1], [0]])
    """
    kept = []
    for axis in range(table.ndim):
        slices = _slices(table, axis)
        kept.append([0, *(1 + np.flatnonzero((slices[1:] != slices[:-1]).any(axis=1))).tolist()])
        table = table.take(kept[-1], axis)
    return Reduced(np.searchsorted(np.unique(table), table.squeeze()), kept)


def kinds(smaller: Reduced) -> dict[str, bool]:
    """Whether a table is of each kind. Reducing a table changes none of the first three."""
    table = np.asarray(smaller.table)
    canalizing = not table.ndim or any(
        _constant(_slices(table, axis)).any() for axis in range(table.ndim)
    )
    inner = _peeled(table)
    end_canalizing = not table.ndim or inner.size < table.size
    nested = not table.ndim or not inner.size
    strict = nested and all(len(levels) == 2 for levels in smaller.kept)
    return dict(zip(KINDS, (canalizing, end_canalizing, nested, strict), strict=True))


def _peeled(table: NDArray[Any]) -> NDArray[Any]:
    """What is left once no end slice is constant."""
    size = None
    while size != (size := table.size):
        for axis in range(table.ndim):
            if not table.size:
                return table
            varying = np.flatnonzero(~_constant(_slices(table, axis)))
            inner = range(varying[0], varying[-1] + 1) if len(varying) else range(0)
            table = table[(slice(None),) * axis + (slice(inner.start, inner.stop),)]
    return table


def _slices(table: NDArray[Any], axis: int) -> NDArray[Any]:
    """A row for each level of an input, which holds that slice."""
    return np.moveaxis(table, axis, 0).reshape(table.shape[axis], -1)


def _constant(slices: NDArray[Any]) -> NDArray[np.bool_]:
    return np.asarray((slices == slices[:, :1]).all(axis=1))


def _checked(table: ArrayLike) -> NDArray[Any]:
    try:
        values = np.asarray(table)
    except ValueError:
        raise InputError("table is ragged, but its parts must have equal lengths.") from None
    if not values.ndim:
        raise TypeError(f"table must be an array or a list, not {type(table).__name__}.")
    if values.size > MAX_ROWS:
        raise InputError(f"table has {values.size:,} values, but the limit is {MAX_ROWS:,}.")
    if min(values.shape) < 2:
        raise InputError(f"table has shape {values.shape}, but an input has at least 2 levels.")
    if values.dtype.kind in "OUT":
        numbers = pd.to_numeric(values.ravel(), errors="coerce").reshape(values.shape)
    else:
        numbers = values
    if numbers.dtype.kind not in "biuf":
        raise TypeError(f"table must hold whole numbers, not {values.dtype}.")
    if len(wrong := np.argwhere(~np.isfinite(numbers) | (numbers != np.trunc(numbers * 1)))):
        place = tuple(wrong[0].tolist())
        raise InputError(
            f"table has {values.item(place)!r} at {place}, but a level is a whole number."
        )
    return np.asarray(numbers)
