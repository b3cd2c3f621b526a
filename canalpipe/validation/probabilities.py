"""Every published probability, computed again in mpmath from the paper's formulas."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpz
from mpmath import MPContext

from canalpipe.validation.paper import Formulas, all_by_depth
from canalpipe.validation.rounding import is_halfway, round_scaled, shift_for
from canalpipe.validation.sheet import Sheet

# A table, the key after n and p, a column, and the value.
_Values: TypeAlias = Iterator[tuple[str, tuple[int, ...], str, Any]]


def by_direction_and_k(sheet: Sheet) -> None:
    _compare(sheet, _direction_and_k_values)


def by_depth(sheet: Sheet) -> None:
    _compare(sheet, _depth_values)


def _direction_and_k_values(formulas: Formulas, n: int) -> _Values:
    positive, negative = formulas.one_way_by_k(n, 1), formulas.one_way_by_k(n, 0)
    both = formulas.both_ways(n)
    yield "probability", (), "canalizing", formulas.canalizing(n)
    yield "probability", (), "positive_only", sum(positive.values())
    yield "probability", (), "negative_only", sum(negative.values())
    yield "probability", (), "both_ways", both
    yield "probability", (), "non_canalizing", formulas.non_canalizing(n)
    for k in range(1, n + 1):
        yield "probability_by_k", (k,), "positive_only", positive[k]
        yield "probability_by_k", (k,), "negative_only", negative[k]
        yield "probability_by_k", (k,), "total", positive[k] + negative[k] + (k == 1) * both


def _depth_values(formulas: Formulas, n: int) -> _Values:
    for depth, value in all_by_depth(formulas, n).items():
        yield "probability_by_depth", (depth,), "probability", value


def _compare(sheet: Sheet, values: Callable[[Formulas, int], _Values]) -> None:
    mp = MPContext()
    for text, p in sheet.grid.items():
        places = p.denominator.bit_length() // 3 + 1
        # What still looks like a tie with this many more digits is rounded as one.
        for guard in (20, 20 + 4 * (sheet.digits + places)):
            # The alternating sums cancel a factor of at most 100^n / min(p, 1-p)^4.
            mp.dps = sheet.digits + guard + 4 * places + 2 * sheet.n + 20
            cells = list(_scaled(mp, values, sheet.n, p, sheet.digits + guard))
            if not any(is_halfway(scaled, sheet.digits) for *_, scaled, _ in cells):
                break
        for table, key, column, scaled, shift in cells:
            expected = round_scaled(scaled, -shift, sheet.digits) if scaled else "0"
            sheet.expect(table, (text, *key), column, expected)


def _scaled(
    mp: Any, values: Callable[[Formulas, int], _Values], n: int, p: Fraction, length: int
) -> Iterator[tuple[str, tuple[int, ...], str, fmpz, int]]:
    """Each value as a whole number of about `length` digits, with the power of ten applied."""
    one, zero = (mp.mpf(each.numerator) / each.denominator for each in (p, 1 - p))
    # A class with even one function in it is twice as likely as this.
    negligible = min(one, zero) ** 2**n / 2
    ten = mp.mpf(10)
    for table, key, column, value in values(Formulas(one, zero), n):
        if abs(value) <= negligible:
            yield table, key, column, fmpz(0), 0
        else:
            shift = shift_for(mp.mag(value), length)
            yield table, key, column, fmpz(int(value * ten**shift + 0.5)), shift
