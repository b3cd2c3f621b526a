"""Comparing the tables with tallies of functions: the census, the row walk, the table by weight."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import product
from typing import Any

from flint import fmpq, fmpz, fmpz_poly

from canalpipe.validation.rounding import round_rational
from canalpipe.validation.written_tables import Key, Mismatch, WrittenTables

_COLUMNS = {
    "positive": "positive_only",
    "negative": "negative_only",
    "both": "both_ways",
    "none": "non_canalizing",
}


def _evidence(written: WrittenTables, limit: str) -> list[dict[str, Any]]:
    """The tally for the current n, which must account for every function."""
    if written.n > written.config[limit]:
        return []
    tally = [record for record in written.evidence if record["n"] == written.n]
    if sum(fmpz(record["count"]) for record in tally) != fmpz(2) ** 2**written.n:
        raise Mismatch(f"{written.check} did not cover the 2^(2^n) functions at n={written.n}.")
    return tally


def walk_counts(written: WrittenTables) -> None:
    if tally := _evidence(written, "definition_n_max"):
        by_k = {record["k"]: fmpz(record["count"]) for record in tally if record["k"] > 0}
        written.expect("counts", (), "count", sum(by_k.values()))
        for k, count in by_k.items():
            written.expect("counts_by_k", (k,), "count", count)


def census_counts(written: WrittenTables) -> None:
    n = written.n
    totals: Counter[tuple[str, Key, str]] = Counter()
    for record in _evidence(written, "census_n_max"):
        k, depth, count = record["k"], record["depth"], record["count"]
        if k > 0:
            totals["counts", (), "count"] += count
            totals["counts_by_k", (k,), "count"] += count
        places: list[tuple[str, Key]] = [
            ("counts_by_depth", (depth,)),
            ("counts_by_layers", (depth, record["layers"])),
        ]
        if n <= written.config["weight_n_max"]:
            places.append(("counts_by_weight", (record["weight"], k, depth)))
        for table, key in places:
            totals[table, key, "count"] += count
            totals[table, key, "nondegenerate"] += count * (record["essential"] == n)
    for (table, key, column), total in totals.items():
        written.expect(table, key, column, total)


def census_probabilities(written: WrittenTables) -> None:
    if tally := _evidence(written, "census_n_max"):
        _compare_probabilities(written, tally)


def census_means(written: WrittenTables) -> None:
    """Each mean is a ratio of two polynomials in p, whose coefficients the census has tallied."""
    n, config = written.n, written.config
    sums: dict[tuple[str, str | int], list[fmpz_poly]] = defaultdict(
        lambda: [fmpz_poly() for _ in range(3)]
    )
    for record in _evidence(written, "census_n_max"):
        k, weight, count = record["k"], record["weight"], record["count"]
        ensembles = {
            "canalizing": k > 0,
            "nested": record["depth"] == n,
            "nondegenerate_canalizing": k > 0 and record["essential"] == n,
        }
        classes: list[tuple[str, str | int]] = [("means_by_k", k)] * (n <= config["weight_n_max"])
        if n <= config["means_n_max"]:
            classes += [("means", name) for name, holds in ensembles.items() if holds]
        for each in classes:
            for total, term in zip(
                sums[each], (count << n, count * weight, 2 * record["edges"]), strict=True
            ):
                total[weight] += term
    for ((table, label), polynomials), (text, p) in product(sums.items(), written.grid.items()):
        rows, ones, edges = (_evaluate(each, n, p) for each in polynomials)
        if rows:
            for column, above in (("sensitivity", edges), ("bias", ones)):
                written.expect(
                    table, (text, label), column, round_rational(above / rows, written.digits)
                )


def weight_probabilities(written: WrittenTables) -> None:
    if written.n <= written.config["weight_n_max"]:
        _compare_probabilities(written, _weight_tally(written))


def _weight_tally(written: WrittenTables) -> Iterator[dict[str, Any]]:
    """The counts by weight of each class. A canalizing function's weight tells its direction."""
    half = 2 ** (written.n - 1)
    for record in written.rows("counts_by_weight").values():
        entry = {name: int(fmpz(record[name])) for name in ("weight", "k", "depth", "count")}
        way = ("both", "positive", "negative")[(entry["weight"] > half) - (entry["weight"] < half)]
        yield {**entry, "direction": way if entry["k"] else "none"}


def _compare_probabilities(written: WrittenTables, tally: Iterable[Mapping[str, Any]]) -> None:
    """Evaluate each class's weight polynomial exactly at each p, and compare every digit."""
    n = written.n
    polynomials: dict[tuple[str, Key, str], fmpz_poly] = defaultdict(fmpz_poly)
    for record in tally:
        way, k = _COLUMNS[record["direction"]], record["k"]
        cells: list[tuple[str, Key, str]] = [
            ("probability", (), way),
            ("probability_by_depth", (record["depth"],), "probability"),
        ]
        if k > 0:
            cells += [("probability", (), "canalizing"), ("probability_by_k", (k,), "total")]
            cells += [("probability_by_k", (k,), way)] if way != "both_ways" else []
        for cell in cells:
            polynomials[cell][record["weight"]] += record["count"]
    for table in ("probability", "probability_by_k", "probability_by_depth"):
        for (p, *rest), row in written.rows(table).items():
            for column in row:
                if f"log10_{column}" in row:
                    value = _evaluate(
                        polynomials[table, tuple(rest), column], n, written.grid[str(p)]
                    )
                    written.expect(table, (p, *rest), column, round_rational(value, written.digits))


def _evaluate(by_weight: fmpz_poly, n: int, p: Fraction) -> fmpq:
    """The sum of by_weight[w] p^w (1 - p)^(2^n - w)."""
    if p == 1:
        return fmpq(by_weight[2**n])
    one = fmpq(p.numerator, p.denominator)
    return fmpq(by_weight(one / (1 - one))) * (1 - one) ** 2**n
