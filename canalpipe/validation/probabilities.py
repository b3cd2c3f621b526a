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

# A table, the key after n and p, and a column.
_Cell: TypeAlias = tuple[str, tuple[int, ...], str]
_Values: TypeAlias = Iterator[tuple[_Cell, Any]]


def by_direction_and_k(written: WrittenTables) -> None:
    _compare(written, _direction_and_k_values)


def by_depth(written: WrittenTables) -> None:
    _compare(written, _depth_values)


def _direction_and_k_values(formulas: Formulas, n: int) -> _Values:
    positive, negative = formulas.one_way_by_k(n, 1), formulas.one_way_by_k(n, 0)
    both = formulas.both_ways(n)
    yield ("probability", (), "canalizing"), formulas.canalizing(n)
    yield ("probability", (), "positive_only"), sum(positive.values())
    yield ("probability", (), "negative_only"), sum(negative.values())
    yield ("probability", (), "both_ways"), both
    yield ("probability", (), "non_canalizing"), formulas.non_canalizing(n)
    for k in range(1, n + 1):
        one_way = positive[k] + negative[k]
        yield ("probability_by_k", (k,), "positive_only"), positive[k]
        yield ("probability_by_k", (k,), "negative_only"), negative[k]
        yield ("probability_by_k", (k,), "total"), one_way + both if k == 1 else one_way


def _depth_values(formulas: Formulas, n: int) -> _Values:
    for depth, value in all_by_depth(formulas, n).items():
        yield ("probability_by_depth", (depth,), "probability"), value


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

    keys: dict[str, set[Key]] = defaultdict(set)
    for text, p in written.grid.items():
        names = MIRRORED if 2 * p < 1 else {}
        for (table, rest, column), expected in at(max(p, 1 - p)).items():
            key: Key = (text, *rest)
            keys[table].add(key)
            written.expect(table, key, names.get(column, column), expected)
    for table in keys:
        written.expect_no_others(table, keys[table])


@cache
def _context(digits: int) -> Any:
    mp = MPContext()
    mp.dps = digits
    return mp


def _leading_digits(mp: Any, value: Any, length: int) -> Scaled:
    shift = shift_for(mp.mag(value), length)
    return str(fmpz(int(value * mp.mpf(10) ** shift + 0.5))), -shift
