"""The data card: card.md, filled in."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from pathlib import Path
from string import Template

from canalpipe.arguments import bias_text
from canalpipe.config.keys import Config
from canalpipe.dataset import contents, schema
from canalpipe.dataset.coverage import Report, recomputed
from canalpipe.dataset.manifest import PAPER
from canalpipe.dataset.streaming import read_columns
from canalpipe.presentation.shown_biases import brief, representative
from canalpipe.theory import unate
from canalpipe.theory.enclosures import rounding

# The paper's table runs to this n, and gives counts of over 41 digits to ten.
_PAPER_N_MAX = 10
_NO_PLOTS = "This dataset was built with `plots: false`, so it has none."


def card(folder: Path, config: Config, checks: Sequence[Report]) -> str:
    """The card of the dataset in `folder`. `checks` is sorted by name and n."""
    template = Template(Path(__file__).with_name("card.md").read_text(encoding="utf-8"))
    return template.substitute(
        config.recorded(),
        **_example(folder, config),
        counts=_papers_table(folder),
        probabilities=_some_probabilities(folder, config),
        unate_n_max=min(config.n_max, unate.MAX_CORE),
        b_files="\n".join(_b_file_lines(folder)),
        paper=PAPER,
        fingerprint=config.fingerprint(),
        points=len(config.p_grid),
        grid=_grid_summary(config),
        recomputed=f"{recomputed(checks).total():,}",
        recomputations="\n".join(_check_lines(each for each in checks if each["recomputed"])),
        other_checks="\n".join(_check_lines(each for each in checks if not each["recomputed"])),
        tables="\n\n".join(map(_table_section, schema.TABLES.values())),
        plots="\n".join(_plot_lines()) if config.plots else _NO_PLOTS,
    )


def _plot_lines() -> Iterator[str]:
    yield from ("| plot | shows |", "| --- | --- |")
    for name, caption in contents.PLOTS.items():
        yield f"| [{name}](plots/{name}.png) ([PDF](plots/{name}.pdf)) | {caption} |"


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---:"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _rounded(text: str, digits: int) -> str:
    """For reading.

    >>> _rounded("2.794030622e-2", 4), _rounded("1.4852e-615", 4)
    ('0.02794', '1.485e-615')
    """
    value = rounding(digits).plus(Decimal(text))
    return f"{value:f}" if -4 <= value.adjusted() <= 0 else f"{value:e}"


def _example(folder: Path, config: Config) -> dict[str, str]:
    """The value that the card looks up: at n = 4 and p = 0.3, or as near as the dataset comes."""
    n, p = min(4, config.n_max), bias_text(min(config.p_grid, key=lambda p: abs(10 * p - 3)))
    rows = read_columns(folder, "probability", "n", "p", "canalizing", n_max=n)
    value = next(row[2] for row in rows if row[:2] == [str(n), p])
    about = "0" if value == "0" else f"about {_rounded(value, 4)}"
    return {"example_n": str(n), "example_p": p, "example_value": about}


def _papers_table(folder: Path) -> str:
    rows = (
        (n, f"{int(count):,}" if len(count) <= 41 else _rounded(count, 10))
        for n, count in read_columns(folder, "counts", "n", "count", n_max=_PAPER_N_MAX)
    )
    return _markdown(("n", "canalizing functions"), rows)


def _some_probabilities(folder: Path, config: Config) -> str:
    shown = representative([bias_text(p) for p in config.p_grid])
    found = read_columns(folder, "probability", "n", "p", "canalizing", n_max=8)
    rows = (
        (n, *(_rounded(value, 4) for _, p, value in group if p in shown))
        for n, group in groupby(found, key=lambda row: row[0])
    )
    return _markdown(("n", *(f"p = {brief(p)}" for p in shown)), rows)


def _b_file_lines(folder: Path) -> Iterator[str]:
    for number, path in contents.B_FILES.items():
        sizes = (folder / path).read_text(encoding="ascii").split()[::2]
        yield f"| [{number}]({path}) | {contents.SEQUENCES[number]} | {sizes[0]} to {sizes[-1]} |"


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


def _check_lines(checks: Iterable[Report]) -> Iterator[str]:
    for name, group in groupby(checks, key=lambda record: record["check"]):
        passes = list(group)
        first = passes[0]
        values = recomputed(passes).total() or sum(record["values"] for record in passes)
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
