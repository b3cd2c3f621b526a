"""As much of the tables as a page can hold, as compressed CSV. data.js reads it back."""

import gzip
from base64 import b64encode
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from io import BytesIO
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from canalpipe.arguments import bias_text
from canalpipe.config.keys import Config
from canalpipe.dataset.declarations import Table
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.streaming import abridged, read_columns
from canalpipe.presentation.shown_biases import thinned

# The bytes of CSV that a page takes from all the tables with p, and from each of the others.
_ROOM_WITH_P, _TABLE_ROOM = 12_000_000, 800_000
# Counts double in length with each n. Past this n, they keep all digits only if they are short.
_WHOLE_N, _SHORT = 16, 100


@dataclass
class Excerpt:
    """The biases and the rows that a page holds, and what it leaves out."""

    biases: list[str]
    packed: dict[str, str] = field(default_factory=dict)
    # The first n that a table has and the page has not.
    cut_at: dict[str, int] = field(default_factory=dict)
    omissions: list[str] = field(default_factory=list)


def take_excerpt(folder: Path, config: Config) -> Excerpt:
    """Read each table once, and hold no more of it than fits."""
    tables = [TABLES[name] for name in config.tables if TABLES[name].is_on_page]
    by_p = [table for table in tables if table.has_grid]
    written = sum((folder / table.path("csv")).stat().st_size for table in by_p)
    held = Excerpt(thinned([bias_text(p) for p in config.p_grid], _ROOM_WITH_P / max(written, 1)))
    for table in tables:
        rows = read_columns(folder / table.path("csv"), *(each.name for each in table.declared))
        lines = _at_biases(rows, held.biases) if table in by_p else _that_fit(rows, table, held)
        held.packed[table.name] = _compressed("".join(lines))
    of_counts = [table for table in tables if table.values[0].kind == "count"]
    if any(config.reach(table) > _WHOLE_N for table in of_counts):
        held.omissions.append(
            f"From n = {_WHOLE_N + 1}, a count of over {_SHORT} digits has its first digits only."
        )
    if len(held.biases) < len(config.p_grid):
        held.omissions.append(
            f"Of the {len(config.p_grid):,} values of p, it holds {len(held.biases):,}."
        )
    return held


def _that_fit(rows: Iterable[list[str]], table: Table, held: Excerpt) -> Iterator[str]:
    room = _TABLE_ROOM
    for n, group in groupby(rows, key=itemgetter(0)):
        text = "".join(",".join(_shortened(row)) + "\n" for row in group)
        if (room := room - len(text)) < 0:
            held.cut_at[table.name] = int(n)
            held.omissions.append(f"It leaves out {table.name} from n = {n}.")
            return
        yield text


def _shortened(row: list[str]) -> list[str]:
    if int(row[0]) <= _WHOLE_N:
        return row
    return [abridged(c, len(c)) if len(c) > _SHORT and c.isdigit() else c for c in row]


def _at_biases(rows: Iterable[list[str]], biases: list[str]) -> Iterator[str]:
    """The rows at p stand next to those at 1 - p, which have the same digits and so compress."""
    nearness = {p: float(abs(2 * Fraction(p) - 1)) for p in biases}
    kept = (row for row in rows if row[1] in nearness)
    for row in sorted(kept, key=lambda row: (int(row[0]), nearness[row[1]])):
        yield ",".join(row) + "\n"


def _compressed(text: str) -> str:
    data = BytesIO()
    # The header that gzip.compress writes differs between versions of Python.
    with gzip.GzipFile(fileobj=data, mode="wb", compresslevel=6, mtime=0) as file:
        file.write(text.encode())
    return b64encode(data.getvalue()).decode()
