"""Which checks compared which columns, and the rule that none may go unchecked."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from canalpipe.dataset.schema import COMPUTED, TABLES
from canalpipe.dataset.streaming import row_groups

# The report of one check at one n.
Report: TypeAlias = Mapping[str, Any]
# For a table and a column, the n at which each check compared it.
Coverage: TypeAlias = dict[tuple[str, str], dict[str, list[int]]]


def coverage(reports: Iterable[Report]) -> Coverage:
    """Turn the reports round, to be looked up by column."""
    covered: Coverage = {}
    for report in reports:
        for table, column in report["covers"]:
            checks = covered.setdefault((table, column), {})
            checks.setdefault(report["check"], []).append(report["n"])
    return covered


def require_coverage(folder: Path, covered: Coverage) -> None:
    """Raise InputError if a table has values in some column, at some n, that no check compared."""
    for name in COMPUTED:
        groups = row_groups(folder / TABLES[name].path("parquet"), ["n"])
        sizes = {n for group in groups for n in group["n"].to_pylist()}
        for column in TABLES[name].values:
            if missed := sizes.difference(*covered.get((name, column.name), {}).values()):
                raise ValueError(
                    f"{name}, column {column.name}: no check compared it at n = "
                    f"{', '.join(map(str, sorted(missed)))}, and no value is published unchecked. "
                    "Add a check to canalpipe/validation/checks.py."
                )
