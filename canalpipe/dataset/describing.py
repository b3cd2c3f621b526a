"""The last files of a staged dataset: the validation table, b-files, data card and manifest."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, takewhile
from pathlib import Path
from string import Template
from typing import Any

from canalpipe.arguments import bias_text
from canalpipe.config.keys import Config
from canalpipe.dataset import contents, schema
from canalpipe.dataset.manifest import PAPER, write_manifest
from canalpipe.dataset.streaming import records
from canalpipe.dataset.writing import write_table
from canalpipe.files import write_text
from canalpipe.theory.counts import DecimalCounter
from canalpipe.theory.families import family

_B_FILE_DIGITS = 1000


def describe(folder: Path, config: Config, reports: Iterable[Path]) -> None:
    """Finish the dataset in `folder`, given the reports of the checks that its tables passed."""
    checks = sorted(
        (record for report in reports for record in json.loads(report.read_bytes())),
        key=lambda record: (record["check"], record["n"]),
    )
    table = schema.TABLES["validation"]
    rows = (tuple(record[column.name] for column in table.declared) for record in checks)
    write_table(table, rows, config, folder)
    _write_b_files(folder)
    write_text(folder / contents.CARD, _card(config, checks))
    write_manifest(folder, config.recorded(), config.fingerprint())


def _write_b_files(folder: Path) -> None:
    """From the validated tables. They start at n = 1, and A102449 at the two constants of n = 0."""
    counts, by_depth = (
        records(folder / schema.TABLES[name].path("parquet"))
        for name in ("counts", "counts_by_depth")
    )
    canalizing = [(0, DecimalCounter().text(family(0)))]
    canalizing += takewhile(
        lambda term: len(term[1]) < _B_FILE_DIGITS,
        ((row["n"], row["count"]) for row in counts),
    )
    nested = [(row["n"], row["count"]) for row in by_depth if row["depth"] == row["n"]]
    for path, terms in ((contents.CANALIZING_B_FILE, canalizing), (contents.NESTED_B_FILE, nested)):
        write_text(folder / path, "".join(f"{n} {term}\n" for n, term in terms))


def _card(config: Config, checks: Sequence[dict[str, Any]]) -> str:
    template = Template(Path(__file__).with_name("card.md").read_text(encoding="utf-8"))
    return template.substitute(
        config.recorded(),
        paper=PAPER,
        fingerprint=config.fingerprint(),
        points=len(config.p_grid),
        grid=_grid_summary(config),
        comparisons=f"{sum(record['values'] for record in checks):,}",
        checks="\n".join(_check_lines(checks)),
        tables="\n\n".join(map(_table_section, schema.TABLES.values())),
        plots="\n".join(
            f"| [{name}](plots/{name}.png) ([PDF](plots/{name}.pdf)) | {caption} |"
            for name, caption in contents.PLOTS.items()
        ),
    )


def _grid_summary(config: Config) -> str:
    """Every p, with each long run of equal steps written as a range."""
    grid, pieces, start = config.p_grid, [], 0
    while start < len(grid):
        end = start + 1
        while end + 1 < len(grid) and grid[end + 1] - grid[end] == grid[start + 1] - grid[start]:
            end += 1
        if end - start >= 4:
            step = grid[start + 1] - grid[start]
            pieces.append("{} to {} by {}".format(*map(bias_text, (grid[start], grid[end], step))))
            start = end + 1
        else:
            pieces.append(bias_text(grid[start]))
            start += 1
    return ", ".join(pieces)


def _check_lines(checks: Sequence[dict[str, Any]]) -> Iterator[str]:
    for name, group in groupby(checks, key=lambda record: record["check"]):
        passes = list(group)
        first, values = passes[0], sum(record["values"] for record in passes)
        yield (
            f"| `{name}` | {first['n']} to {passes[-1]['n']} | {first['compared']} "
            f"| {first['against']} | {values:,} |"
        )


def _table_section(table: schema.Table) -> str:
    key = ", ".join(f"`{column.name}`" for column in table.key)
    lines = [f"### {table.name}", "", f"{table.description} Key: {key}.", ""]
    lines += ["| column | kind | meaning | float beside it |", "| --- | --- | --- | --- |"]
    for column in table.declared:
        beside = f"`{column.companion.name}`" if column.companion else ""
        lines.append(f"| `{column.name}` | {column.kind} | {column.description} | {beside} |")
    return "\n".join(lines)
