"""The number of multistate functions of each kind."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from math import comb, prod

from flint import fmpz

from canalpipe.arguments import integer, one_of
from canalpipe.errors import InputError
from canalpipe.multistate.peeling import KINDS, Kind, Shape, end_nested, peelings
from canalpipe.theory.counts import LongInt

MAX_LEVELS = 20
MAX_ROWS = 100_000


def count(levels: Iterable[int], outputs: int, *, kind: Kind = "canalizing") -> int:
    """Return the exact number of multistate functions of a kind.

    Parameters
    ----------
    levels : sequence of int
        The number of levels of each input, from 2 to 20. Their product, the number of rows of the
        table, is at most 100,000.
    outputs : int
        The number of values that the output may take, from 2 to 20. A function need not take all.
    kind : {"canalizing", "end_canalizing", "end_nested", "strictly_nested"}
        See `help(canalpipe.multistate)`. The first three include the constants, and functions that
        ignore some inputs.

    Returns
    -------
    int

    Raises
    ------
    InputError
        If an argument is out of range.

    References
    ----------
    D. Murrugarra and R. Laubenbacher, "The number of multistate nested canalyzing functions",
    arXiv:1108.0206, for the strictly nested functions.

    Examples
    --------
    >>> count((3, 3), 3), count((3, 3), 3, kind="strictly_nested")
    (9933, 192)
    """
    shape, outputs = _shape(levels), integer("outputs", outputs, 2, MAX_LEVELS)
    if one_of("kind", kind, KINDS) == "strictly_nested":
        found = prod(each - 1 for each in shape) * _nested_using_all(len(shape), outputs)
    elif kind == "end_nested":
        found = _nested(shape, outputs)
    else:
        found = _with_constant_slice(shape, outputs, ends=kind == "end_canalizing")
    return LongInt(found)


def _shape(levels: Iterable[int]) -> Shape:
    if isinstance(levels, str | Mapping | Set) or not isinstance(levels, Iterable):
        raise TypeError(
            f"levels must have a number for each input, as in (3, 3), not {type(levels).__name__}."
        )
    shape: list[int] = []
    for place, each in enumerate(levels, 1):
        shape.append(integer(f"the number of levels of input {place}", each, 2, MAX_LEVELS))
        if prod(shape) > MAX_ROWS:
            raise InputError(
                f"the first {place} inputs give a table of {prod(shape):,} rows, "
                f"but the limit is {MAX_ROWS:,}."
            )
    if not shape:
        raise InputError("levels is empty, but it needs a number for each input.")
    return tuple(sorted(shape))


def _with_constant_slice(shape: Shape, outputs: int, ends: bool) -> int:
    by_free_values = Counter[int]()
    for ways, pieces, inner in peelings(shape, ends=ends):
        by_free_values[len(pieces) + prod(inner)] += ways
    return int(sum(ways * fmpz(outputs) ** free for free, ways in by_free_values.items()))


def _nested(shape: Shape, outputs: int) -> int:
    return int(end_nested(shape, 1, lambda total, _: total * outputs))


def _nested_using_all(n: int, outputs: int) -> int:
    """The end-nested functions of n two-valued inputs that depend on all of them."""
    return sum((-1) ** (n - m) * comb(n, m) * _nested((2,) * m, outputs) for m in range(n + 1))
