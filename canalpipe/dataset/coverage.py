"""Which checks compared which values, and which values were left out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeAlias

from canalpipe.dataset.declarations import Column, Table
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.streaming import row_groups

# The report of one check at one n.
Report: TypeAlias = Mapping[str, Any]
# For a table and a column, the n at which each check read it.
Coverage: TypeAlias = dict[tuple[str, str], dict[str, list[int]]]


def combined(records: Iterable[Mapping[str, Any]]) -> list[Report]:
    """One report for each check and n, in that order, from the records of each table and shard."""
    reports: list[Report] = []
    for _, group in groupby(sorted(records, key=itemgetter("check", "n")), itemgetter("check")):
        of_check = list(group)
        first, tables = of_check[0], sorted({record["table"] for record in of_check})
        texts = {name: first[name] for name in ("check", "against", "sentence")}
        texts |= {"tables": tables, "compared": first["compared"].format(" and ".join(tables))}
        for n, at_n in groupby(of_check, itemgetter("n")):
            reports.append({**texts, "n": n, "passed": True, **_summed(list(at_n))})
    return reports


def _summed(records: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """No two shards share a row, so what they compared adds up."""
    rows: Counter[tuple[str, str]] = Counter()
    for record in records:
        rows.update({(table, column): count for table, column, count in record["recomputed"]})
    return {
        "values": sum(record["values"] for record in records),
        "covers": sorted({tuple(column) for record in records for column in record["covers"]}),
        "recomputed": sorted([*column, count] for column, count in rows.items()),
    }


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


def gaps(folder: Path, tables: Iterable[str], reports: Sequence[Report]) -> Iterator[str]:
    """Name each column and n with an exact value not recomputed, or a float not compared."""
    found, covered = recomputed(reports), coverage(reports)
    for table in map(TABLES.__getitem__, tables):
        for column, n, rows in _filled_cells(folder, table):
            place, checks = (table.name, column.name), covered.get((table.name, column.name), {})
            is_value = column in table.values and column.kind != "float"
            if is_value and found[*place, n] < rows:
                yield f"{table.name}, column {column.name}: no check recomputed all of n = {n}"
            elif column.kind == "float" and not any(n in each for each in checks.values()):
                yield f"{table.name}, column {column.name}: no check compared it at n = {n}"


def _filled_cells(folder: Path, table: Table) -> Iterator[tuple[Column, int, int]]:
    """For each column and n, the number of rows, less those that may be empty and are."""
    optional = [column.name for column in table.columns if column.may_be_empty]
    sizes, empty = Counter[int](), Counter[tuple[str, int]]()
    for group in row_groups(folder / table.path("parquet"), ["n", *optional]):
        sizes.update(group["n"].to_pylist())
        for name in optional:
            empty.update((name, n) for n in group["n"].filter(group[name].is_null()).to_pylist())
    for column in table.columns:
        yield from ((column, n, rows - empty[column.name, n]) for n, rows in sizes.items())
