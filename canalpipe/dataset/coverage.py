"""Which checks compared which values, and which values were left out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, TypeAlias

from canalpipe.dataset.schema import COMPUTED, TABLES
from canalpipe.dataset.streaming import row_groups

# The report of one check at one n.
Report: TypeAlias = Mapping[str, Any]
# For a table and a column, the n at which each check read it.
Coverage: TypeAlias = dict[tuple[str, str], dict[str, list[int]]]


def coverage(reports: Iterable[Report]) -> Coverage:
    """For each column of each table, the checks that read it."""
    covered: Coverage = {}
    for report in reports:
        for table, column in report["covers"]:
            checks = covered.setdefault((table, column), {})
            checks.setdefault(report["check"], []).append(report["n"])
    return covered


def recomputed(reports: Iterable[Report]) -> Counter[tuple[str, str, int]]:
    """By table, column and n, the values found again. One that two checks found counts once."""
    most: Counter[tuple[str, str, int]] = Counter()
    for report in reports:
        for table, column, rows in report["recomputed"]:
            most[table, column, report["n"]] = max(most[table, column, report["n"]], rows)
    return most


def gaps(folder: Path, reports: Sequence[Report]) -> Iterator[str]:
    """Name each column and n with an exact value not recomputed, or a float not compared."""
    found, covered = recomputed(reports), coverage(reports)
    for table in map(TABLES.__getitem__, COMPUTED):
        groups = row_groups(folder / table.path("parquet"), ["n"])
        sizes = Counter(n for group in groups for n in group["n"].to_pylist())
        for column, (n, rows) in product(table.columns, sizes.items()):
            place, checks = (table.name, column.name), covered.get((table.name, column.name), {})
            is_value = column.is_exact or (column.kind == "text" and column in table.values)
            if is_value and found[*place, n] < rows:
                yield f"{table.name}, column {column.name}: no check recomputed all of n = {n}"
            elif column.kind == "float" and not any(n in each for each in checks.values()):
                yield f"{table.name}, column {column.name}: no check compared it at n = {n}"
