"""Every published count, computed again from the paper's formulas, and the sums among them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from functools import reduce
from math import comb, prod
from typing import Any, TypeAlias

from flint import fmpz, fmpz_mod_ctx, fmpz_poly

from canalpipe.validation import paper_formulas
from canalpipe.validation.written_tables import Key, WrittenTables

# The key after n, a column, and the value.
_Cell: TypeAlias = tuple[Key, str, Any]
_Cells: TypeAlias = Iterator[_Cell]

# Up to this n a count has at most 617 digits, and is compared whole.
_WHOLE_N_MAX = 11
_PRIMES = {"2^255 - 19": 2**255 - 19, "2^130 - 5": 2**130 - 5}
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)


def _number(written: WrittenTables, table: str, key: Key, column: str) -> Decimal:
    text = written.cell(table, key, column)
    if not text.encode().isdigit() or (text[0] == "0" and text != "0"):
        written.require(False, table, key, column, text, "plain digits")
    return Decimal(text)


def _totals(one: Any, n: int) -> _Cells:
    yield (), "count", paper_formulas.Formulas(one, one).canalizing(n)
    yield (), "upper_bound", 4 * n * (one + one) ** 2 ** (n - 1)


def _by_k(one: Any, n: int) -> _Cells:
    for k, value in paper_formulas.Formulas(one, one).by_k(n).items():
        yield (k,), "count", value


def _by_depth(one: Any, n: int) -> _Cells:
    formulas = paper_formulas.Formulas(one, one)
    nondegenerate = formulas.nondegenerate(n, paper_formulas.non_constant_by_depth)
    for depth, value in paper_formulas.all_by_depth(formulas, n).items():
        yield (depth,), "count", value
        yield (depth,), "nondegenerate", nondegenerate[depth]


def _by_layers(one: Any, n: int) -> _Cells:
    """He and Macauley's formula: the layers are an ordered partition of the variables in them."""
    cores = [0, *map(paper_formulas.Formulas(one, one).non_canalizing, range(1, n + 1))]
    whole = [sum((-1) ** j * comb(m, j) * cores[m - j] for j in range(m)) for m in range(n + 1)]
    yield (0, 0), "count", cores[n] + 2
    yield (0, 0), "nondegenerate", whole[n]
    for depth in range(1, n + 1):
        ways, rest = comb(n, depth) * 2 ** (depth + 1), n - depth
        for layers in range(1, depth + 1):
            any_end = _onto(depth, layers)
            # Around a constant, a last layer of one variable belongs to the layer before it.
            wide_end = ways * (any_end - depth * _onto(depth - 1, layers - 1))
            if depth == 1:
                wide_end += 2 * n  # The single variables and their negations.
            if wide_end or rest >= 2:
                key, around = (depth, layers), one * (ways * any_end)
                yield key, "count", around * cores[rest] + wide_end
                nondegenerate = around * whole[rest] + (0 if rest else wide_end)
                yield key, "nondegenerate", nondegenerate


def _onto(items: int, places: int) -> int:
    """The ways to put things into ordered places so that no place is empty."""
    return sum((-1) ** j * comb(places, j) * (places - j) ** items for j in range(places + 1))


def by_formula(written: WrittenTables) -> None:
    formulas = {"counts": _totals, "counts_by_k": _by_k, "counts_by_depth": _by_depth}
    compare(written, formulas[written.table])


def by_layers_formula(written: WrittenTables) -> None:
    compare(written, _by_layers)


def compare(written: WrittenTables, formula: Callable[[Any, int], Iterable[_Cell]]) -> None:
    """Whole while the counts are short, and then modulo two primes."""
    whole = written.n <= _WHOLE_N_MAX
    modulus = prod(_PRIMES.values())
    one = fmpz(1) if whole else fmpz_mod_ctx(modulus)(1)
    table, keys = written.table, set()
    for key, column, value in formula(one, written.n):
        keys.add(key)
        if whole:
            written.expect(table, key, column, value)
            continue
        residue = int(_EXACT.remainder(_number(written, table, key, column), modulus))
        for name, prime in _PRIMES.items():
            found, expected = (f"{int(each) % prime} modulo {name}" for each in (residue, value))
            written.require(found == expected, table, key, column, found, expected)
    written.expect_no_others(table, keys)


def weight_rows(formulas: paper_formulas.Formulas, n: int) -> dict[Key, dict[str, fmpz]]:
    """The rows by weight, k and depth, from formulas over polynomials."""
    classes = paper_formulas.non_constant_by_k_and_depth(formulas, n)
    classes[n, 0] = formulas.constant(n, 0) + formulas.constant(n, 1)
    nondegenerate = formulas.nondegenerate(n, paper_formulas.non_constant_by_k_and_depth)
    return {
        (weight, *key): {"count": count, "nondegenerate": nondegenerate[key][weight]}
        for key, polynomial in classes.items()
        for weight, count in enumerate(polynomial.coeffs())
        if count
    }


def by_weight_formula(written: WrittenTables) -> None:
    formulas = paper_formulas.Formulas(fmpz_poly([0, 1]), fmpz_poly([1]))
    written.expect_rows("counts_by_weight", weight_rows(formulas, written.n))


def sums(written: WrittenTables) -> None:
    """The c(k) sum to |C|, which is also the two constants and every depth above 0."""
    above_zero = range(1, written.n + 1)
    for table, start in (("counts_by_k", 0), ("counts_by_depth", 2)):
        terms = (_number(written, table, (each,), "count") for each in reversed(above_zero))
        written.expect("counts", (), "count", reduce(_EXACT.add, terms, Decimal(start)))


def weight_sums(written: WrittenTables) -> None:
    """Summing the table by weight gives the counts by k and by depth, and C(2^n, weight)."""
    n, table = written.n, "counts_by_weight"
    totals: Counter[tuple[str, int | str, str]] = Counter()
    for key in written.rows(table):
        weight, k, depth = key
        count = int(_number(written, table, key, "count"))
        totals[table, weight, "count"] += count
        totals["counts_by_k", k, "count"] += count
        totals["counts_by_depth", depth, "count"] += count
        nondegenerate = int(_number(written, table, key, "nondegenerate"))
        totals["counts_by_depth", depth, "nondegenerate"] += nondegenerate
    for (other, place, column), total in totals.items():
        if other == table:
            binomial = comb(2**n, int(place))
            written.require(total == binomial, table, (place,), "count (summed)", total, binomial)
        elif (other, place) != ("counts_by_k", 0):
            written.expect(other, (place,), column, total)


def brackets(written: WrittenTables) -> None:
    """The paper's partial sums of S_k: an odd number of terms lies above |C|, an even below."""
    n = written.n
    count = _number(written, "counts", (), "count")
    powers = [Decimal(2)]
    while len(powers) < n:
        powers.append(_EXACT.multiply(powers[-1], powers[-1]))
    # The partial sum less the count, which shrinks as fast as the terms do.
    gap = _EXACT.subtract(2 * ((-1) ** n - n), count)
    for k in range(1, n + 1):
        gap = _EXACT.fma((-1) ** (k + 1) * comb(n, k) * 2 ** (k + 1), powers[n - k], gap)
        holds, relation = (gap >= 0, "at most") if k % 2 else (gap <= 0, "at least")
        bound = "" if holds else f"{relation} {_EXACT.add(count, gap)}"
        written.require(holds, "counts", (), "count", count, bound)
