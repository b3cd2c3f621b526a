"""As much of the tables as a page can hold, packed. data.js unpacks it."""

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import TypeAlias

from canalpipe.arguments import bias_text
from canalpipe.config.keys import Config
from canalpipe.dataset.schema import COMPUTED, TABLES, Table
from canalpipe.dataset.streaming import abridged, read_columns
from canalpipe.presentation.shown_biases import thinned

Rows: TypeAlias = Iterable[list[str]]

# The bytes for all values, and for those of one table without p.
_ROOM, _TABLE_ROOM = 2_750_000, 500_000
# No more CSV than this could fit, however well it packs.
_CSV_BYTES = 12_000_000
# Counts double in length with each n. Past this n, they keep all digits only if they are short.
_WHOLE_N, _SHORT = 16, 100
_NIBBLES = bytes.maketrans(b".e+-,@", b"abcdef")
_TRAILING_ZEROS = re.compile("0000*e")


@dataclass
class Excerpt:
    """The packed rows of each table and n. They give a bias or a text by its place in a list."""

    biases: list[str]
    texts: list[str] = field(default_factory=list)
    rows: dict[str, dict[str, str]] = field(default_factory=dict)
    # The first n that a table has and the page has not.
    cut_at: dict[str, int] = field(default_factory=dict)
    omissions: list[str] = field(default_factory=list)

    @property
    def size(self) -> int:
        """About how many bytes it takes in the page."""
        packed = sum(len(text) for by_n in self.rows.values() for text in by_n.values())
        return packed + sum(len(p) + 3 for p in self.biases)


def take_excerpt(folder: Path, config: Config) -> Excerpt:
    """Read each table once, and hold no more of it than could fit."""
    held = Excerpt([bias_text(p) for p in config.p_grid])
    tables = [TABLES[name] for name in COMPUTED]
    by_p = [table for table in tables if table.declared[1].kind == "bias"]
    for table in tables:
        if table not in by_p:
            _add_while_it_fits(held, table, _read(folder, table))
    if config.n_max > _WHOLE_N:
        held.omissions.append(
            f"From n = {_WHOLE_N + 1}, a count of over {_SHORT} digits has its first digits only."
        )
    _add_at_some_biases(held, by_p, folder)
    if len(held.biases) < len(config.p_grid):
        held.omissions.append(
            f"Of the {len(config.p_grid):,} values of p, it holds {len(held.biases):,}."
        )
    return held


def _read(folder: Path, table: Table) -> Rows:
    return read_columns(folder, table.name, *(column.name for column in table.declared))


def _add_while_it_fits(held: Excerpt, table: Table, rows: Rows) -> None:
    room = _TABLE_ROOM
    by_n = held.rows[table.name] = {}
    for n, packed in _packed_by_n(held, table, map(_shortened, rows)):
        if (room := room - len(packed)) < 0:
            held.cut_at[table.name] = int(n)
            held.omissions.append(f"It leaves out {table.name} from n = {n}.")
            return
        by_n[n] = packed


def _shortened(row: list[str]) -> list[str]:
    if int(row[0]) <= _WHOLE_N:
        return row
    return [abridged(c, len(c)) if len(c) > _SHORT and c.isdigit() else c for c in row]


def _add_at_some_biases(held: Excerpt, tables: Sequence[Table], folder: Path) -> None:
    written = sum((folder / table.path("csv")).stat().st_size for table in tables)
    held.biases = thinned(held.biases, _CSV_BYTES / written)
    rows = [_read(folder, table) for table in tables]
    while True:
        kept = set(held.biases)
        rows = [[row for row in each if row[1] in kept] for each in rows]
        for table, each in zip(tables, rows, strict=True):
            held.rows[table.name] = dict(_packed_by_n(held, table, each))
        if held.size <= _ROOM or len(kept) == 1:
            return
        held.biases = thinned(held.biases, 0.9 * _ROOM / held.size)


def _packed_by_n(held: Excerpt, table: Table, rows: Rows) -> Iterator[tuple[str, str]]:
    places = {p: str(place) for place, p in enumerate(held.biases)}
    for n, group in groupby(rows, key=itemgetter(0)):
        columns: list[Sequence[str]] = [*zip(*group, strict=True)]
        del columns[0]
        for place, column in enumerate(table.declared[1:]):
            if column.kind == "bias":
                columns[place] = [places[p] for p in columns[place]]
            elif column.kind in ("text", "boolean"):
                held.texts += sorted(set(columns[place]) - set(held.texts))
                columns[place] = [str(held.texts.index(text)) for text in columns[place]]
        yield n, _packed([cell for column in columns for cell in column])


def _packed(numbers: list[str]) -> str:
    """Half a byte for each character, in base64.

    A number that came before, as most do at 1 - p, is written as @ and the place where it stood.
    The zeros that end a mantissa are dropped.
    """
    first: dict[str, int] = {}
    text = ",".join(
        [
            f"@{earlier}"
            if len(cell) > 8 and (earlier := first.setdefault(cell, at)) < at
            else cell
            for at, cell in enumerate(numbers)
        ]
    )
    nibbles = _TRAILING_ZEROS.sub("e", text).encode().translate(_NIBBLES).decode()
    # "e" is the comma, which at the end adds nothing.
    return b64encode(bytes.fromhex(nibbles + "e" * (len(nibbles) % 2))).decode()
