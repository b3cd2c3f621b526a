"""Every published count, computed again from the paper's formulas, and the sums among them."""

from collections import Counter
from collections.abc import Iterator
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from functools import reduce
from math import comb
from typing import Any

from flint import fmpz, fmpz_mod_ctx, fmpz_poly

from canalpipe.validation import paper
from canalpipe.validation.sheet import Key, Sheet

# Up to this n a count has at most 617 digits, and is compared whole.
_WHOLE_N_MAX = 11
_PRIMES = {"2^255 - 19": 2**255 - 19, "2^130 - 5": 2**130 - 5}
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)


def _number(sheet: Sheet, table: str, key: Key, column: str) -> Decimal:
    text = sheet.cell(table, key, column)
    if not text.encode().isdigit() or (text[0] == "0" and text != "0"):
        sheet.require(False, table, key, column, text, "plain digits")
    return Decimal(text)


def _formula_values(one: Any, n: int) -> Iterator[tuple[str, Key, str, Any]]:
    formulas = paper.Formulas(one, one)
    yield "counts", (), "count", formulas.canalizing(n)
    yield "counts", (), "upper_bound", 4 * n * (one + one) ** 2 ** (n - 1)
    for k, value in formulas.by_k(n).items():
        yield "counts_by_k", (k,), "count", value
    nondegenerate = formulas.nondegenerate(n, paper.non_constant_by_depth)
    for depth, value in paper.all_by_depth(formulas, n).items():
        yield "counts_by_depth", (depth,), "count", value
        yield "counts_by_depth", (depth,), "nondegenerate", nondegenerate[depth]


def by_formula(sheet: Sheet) -> None:
    if sheet.n <= _WHOLE_N_MAX:
        for table, key, column, value in _formula_values(fmpz(1), sheet.n):
            sheet.expect(table, key, column, value)
        return
    for name, prime in _PRIMES.items():
        for table, key, column, value in _formula_values(fmpz_mod_ctx(prime)(1), sheet.n):
            residue = int(_EXACT.remainder(_number(sheet, table, key, column), prime))
            found, expected = (f"{int(each)} modulo {name}" for each in (residue, value))
            sheet.require(found == expected, table, key, column, found, expected)


def by_weight_formula(sheet: Sheet) -> None:
    n, table = sheet.n, "counts_by_weight"
    if n > sheet.config["weight_n_max"]:
        return
    formulas = paper.Formulas(fmpz_poly([0, 1]), fmpz_poly([1]))
    classes = paper.non_constant_by_k_and_depth(formulas, n)
    classes[n, 0] = formulas.constant(n, 0) + formulas.constant(n, 1)
    nondegenerate = formulas.nondegenerate(n, paper.non_constant_by_k_and_depth)
    unexplained = set(sheet.rows(table))
    for (k, depth), polynomial in classes.items():
        for weight, count in enumerate(polynomial.coeffs()):
            if count:
                key = weight, k, depth
                sheet.expect(table, key, "count", count)
                sheet.expect(table, key, "nondegenerate", nondegenerate[k, depth][weight])
                unexplained.remove(key)
    for extra in sorted(unexplained):
        sheet.require(False, table, extra, "count", sheet.cell(table, extra, "count"), "no row")


def sums(sheet: Sheet) -> None:
    """The c(k) sum to |C|, which is also the two constants and every depth above 0."""
    above_zero = range(1, sheet.n + 1)
    for table, start in (("counts_by_k", 0), ("counts_by_depth", 2)):
        terms = (_number(sheet, table, (each,), "count") for each in reversed(above_zero))
        sheet.expect("counts", (), "count", reduce(_EXACT.add, terms, Decimal(start)))


def weight_sums(sheet: Sheet) -> None:
    """Summing the table by weight gives the counts by k and by depth, and C(2^n, weight)."""
    n, table = sheet.n, "counts_by_weight"
    if n > sheet.config["weight_n_max"]:
        return
    totals: Counter[tuple[str, int | str, str]] = Counter()
    for key in sheet.rows(table):
        weight, k, depth = key
        count = int(_number(sheet, table, key, "count"))
        totals[table, weight, "count"] += count
        totals["counts_by_k", k, "count"] += count
        totals["counts_by_depth", depth, "count"] += count
        nondegenerate = int(_number(sheet, table, key, "nondegenerate"))
        totals["counts_by_depth", depth, "nondegenerate"] += nondegenerate
    for (other, place, column), total in totals.items():
        if other == table:
            binomial = comb(2**n, int(place))
            sheet.require(total == binomial, table, (place,), "count (summed)", total, binomial)
        elif (other, place) != ("counts_by_k", 0):
            sheet.expect(other, (place,), column, total)


def brackets(sheet: Sheet) -> None:
    """The paper's partial sums of S_k: an odd number of terms lies above |C|, an even below."""
    n = sheet.n
    count = _number(sheet, "counts", (), "count")
    powers = [Decimal(2)]
    while len(powers) < n:
        powers.append(_EXACT.multiply(powers[-1], powers[-1]))
    # The partial sum less the count, which shrinks as fast as the terms do.
    gap = _EXACT.subtract(2 * ((-1) ** n - n), count)
    for k in range(1, n + 1):
        gap = _EXACT.fma((-1) ** (k + 1) * comb(n, k) * 2 ** (k + 1), powers[n - k], gap)
        holds, relation = (gap >= 0, "at most") if k % 2 else (gap <= 0, "at least")
        bound = "" if holds else f"{relation} {_EXACT.add(count, gap)}"
        sheet.require(holds, "counts", (), "count", count, bound)
