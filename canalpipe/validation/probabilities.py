"""Every published probability, computed again in mpmath from the paper's formulas."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from typing import Any, TypeAlias

from flint import fmpz
from mpmath import MPContext

from canalpipe.validation.digits import (
    GUARD,
    Scaled,
    kept,
    places,
    rounded,
    without_noise,
    working_digits,
)
from canalpipe.validation.identities import MIRRORED
from canalpipe.validation.paper_formulas import Formulas, all_by_depth
from canalpipe.validation.rounding import shift_for
from canalpipe.validation.written_tables import Key, WrittenTables

# The key after n and p, and a column.
_Cell: TypeAlias = tuple[tuple[int, ...], str]
_Values: TypeAlias = Iterator[tuple[_Cell, Any]]


def by_paper(written: WrittenTables) -> None:
    formulas = {"probability": _direction_values, "probability_by_k": _k_values}
    _compare(written, formulas[written.table])


def by_depth(written: WrittenTables) -> None:
    _compare(written, _depth_values)


def _direction_values(formulas: Formulas, n: int) -> _Values:
    yield ((), "canalizing"), formulas.canalizing(n)
    yield ((), "positive_only"), formulas.one_way(n, 1)
    yield ((), "negative_only"), formulas.one_way(n, 0)
    yield ((), "both_ways"), formulas.both_ways(n)
    yield ((), "non_canalizing"), formulas.non_canalizing(n)


def _k_values(formulas: Formulas, n: int) -> _Values:
    positive, negative = formulas.one_way_by_k(n, 1), formulas.one_way_by_k(n, 0)
    for k in range(1, n + 1):
        one_way = positive[k] + negative[k]
        yield ((k,), "positive_only"), positive[k]
        yield ((k,), "negative_only"), negative[k]
        yield ((k,), "total"), one_way + formulas.both_ways(n) if k == 1 else one_way


def _depth_values(formulas: Formulas, n: int) -> _Values:
    for depth, value in all_by_depth(formulas, n).items():
        yield ((depth,), "probability"), value


def _compare(written: WrittenTables, values: Callable[[Formulas, int], _Values]) -> None:
    """Compare at the greater of p and 1 - p, since the tables are computed at the lesser."""

    def scaled(p: Fraction, guard: int) -> dict[_Cell, Scaled]:
        mp = _context(working_digits(written, p, guard))
        weights = (mp.mpf(each.numerator) / each.denominator for each in (p, 1 - p))
        formulas = kept(written, p, guard, lambda: Formulas(*weights))
        clean = without_noise(formulas, written.n)
        return {
            cell: _leading_digits(mp, value, written.digits + guard) if clean(value) else None
            for cell, value in values(formulas, written.n)
        }

    @cache
    def at(p: Fraction) -> dict[_Cell, str]:
        return rounded(written, partial(scaled, p), GUARD + 4 * (written.digits + places(p)))

    rows: dict[Key, dict[str, str]] = defaultdict(dict)
    for text, p in written.grid.items():
        names = MIRRORED if 2 * p < 1 else {}
        for (rest, column), expected in at(max(p, 1 - p)).items():
            rows[text, *rest][names.get(column, column)] = expected
    written.expect_rows(written.table, rows)


@cache
def _context(digits: int) -> Any:
    mp = MPContext()
    mp.dps = digits
    return mp


def _leading_digits(mp: Any, value: Any, length: int) -> Scaled:
    shift = shift_for(mp.mag(value), length)
    return str(fmpz(int(value * mp.mpf(10) ** shift + 0.5))), -shift
