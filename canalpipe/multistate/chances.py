"""The chance that a table is of a kind, among those of its shape that take each output as often.

A polynomial has a variable for each output, whose exponent is the number of rows that must still
take that output.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from math import prod

from flint import fmpz, fmpz_mpoly, fmpz_mpoly_ctx

from canalpipe.multistate.peeling import Shape, end_nested, peelings

MAX_ROWS = 100_000
# The number of terms that the polynomials of one table may have in all.
MAX_TERMS = 300_000_000


class _PastBound(Exception):
    """The polynomials have grown past MAX_TERMS."""


@cache
def chances(shape: Shape, counts: tuple[int, ...]) -> tuple[int, int | None, int]:
    """The end-canalizing tables, the end-nested ones, and all, with these numbers of each output.

    The number of end-nested tables is None if finding it is past the bound on the work.

    >>> chances((2, 3), (2, 4))
    (13, 9, 15)
    """
    shape = tuple(sorted(shape))
    ring = fmpz_mpoly_ctx.get(("x", len(counts)), "lex")
    start, terms = ring.from_dict({counts: 1}), 0

    def fill(total: fmpz_mpoly, rows: int) -> fmpz_mpoly:
        # Dividing by a power drops the terms in which too few rows of that output are left.
        return sum((total // output**rows for output in ring.gens()), ring.constant(0))

    def fill_within_bound(total: fmpz_mpoly, rows: int) -> fmpz_mpoly:
        nonlocal terms
        if (terms := terms + len(total) * len(counts)) > MAX_TERMS:
            raise _PastBound
        return fill(total, rows)

    canalizing = 0
    for ways, pieces, _ in peelings(shape, ends=True):
        left = start
        for rows in pieces:
            left = fill(left, rows)
        canalizing += ways * sum(int(times) * _arrangements(each) for each, times in left.terms())
    try:
        # With no row left, the total is a constant.
        nested = int(
            (ring.constant(0) + end_nested(shape, start, fill_within_bound))(*[0] * len(counts))
        )
    except _PastBound:
        nested = None
    return canalizing, nested, _arrangements(counts)


def _arrangements(counts: Sequence[int]) -> int:
    """The tables with these numbers of each output."""
    return int(prod(map(fmpz.bin_uiui, accumulate(counts), counts)))
