"""Measured states of genes, with the genes in the columns or in the rows."""

import difflib
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import zip_longest
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import Row, binary, counts_up, is_missing
from canalpipe.wording import listed


class State(NamedTuple):
    """The genes' values, None where missing, and the cells under each of the other titles."""

    place: str
    values: dict[str, int | None]
    others: list[str]


class StateTable(NamedTuple):
    """`titles` go with each state's `others`. A header that comes again starts a new block."""

    titles: list[str]
    blocks: list[list[State]]
    notes: list[str]

    @property
    def states(self) -> list[State]:
        """Those of all blocks."""
        return [state for block in self.blocks for state in block]

    def label(self, state: State) -> str:
        """The text that the table calls a state by, if any."""
        return next((cell for cell in state.others[:1] if _is_text(cell)), "")


def read_states(table: Iterable[Row], genes: Collection[str], unit: str = "line") -> StateTable:
    """The states of some genes in a table, whose rows a message calls `unit`."""
    rows = list(table)
    data = [row for row in rows if not row.is_comment]
    if not data:
        raise InputError("it has no states")
    # A program may write the header as a comment, just above the values.
    candidates = data + [row for row in rows if row.line < data[0].line][-1:]
    header = max(candidates, key=lambda row: len(set(row.cells) & set(genes)))
    columns = list(zip_longest(*(row.cells for row in data), fillvalue=""))
    names = max(range(len(columns)), key=lambda i: len(set(columns[i]) & set(genes)))
    across, down = (len(set(cells) & set(genes)) for cells in (header.cells, columns[names]))
    if not across and not down:
        _check_present(genes, [cell for row in data for cell in row.cells])
    is_named = any(cell and binary(cell) is None for cell in header.cells[names + 1 :])
    if across > down or (across == down and (is_named or not any(header.cells[names + 1 :]))):
        return _genes_in_columns(header, data, genes, unit)
    return _genes_in_rows(data, names, genes, unit)


def _genes_in_columns(
    header: Row, data: list[Row], genes: Collection[str], unit: str
) -> StateTable:
    _check_present(genes, header.cells)
    below = [row for row in data if row.line > header.line]
    titles = _aligned(header, [row for row in below if row.cells != header.cells])
    width = max(len(titles), *(len(row.cells) for row in below), 0)
    titles += [""] * (width - len(titles))
    others = [i for i, title in enumerate(titles) if title not in genes]
    blocks: list[list[State]] = [[]]
    for row in below:
        if row.filled == header.filled:
            blocks.append([])
            continue
        cells, place = row.cells + [""] * (width - len(row.cells)), f"{unit} {row.line}"
        pairs = zip(titles, cells, strict=True)
        values = {gene: _value(cell, place, gene) for gene, cell in pairs if gene in genes}
        blocks[-1].append(State(place, values, [cells[i] for i in others]))
    notes = _skipped([row for row in data if row.line < header.line], unit)
    return _finished([titles[i] for i in others], blocks, notes)


def _genes_in_rows(data: list[Row], names: int, genes: Collection[str], unit: str) -> StateTable:
    def name_of(row: Row) -> str:
        return "".join(row.cells[names : names + 1])

    first = next(i for i, row in enumerate(data) if name_of(row) in genes)
    width = max(len(row.cells) for row in data[first:])
    above = [row for row in data[:first] if len(row.filled) > 1 or width == names + 2]
    notes = _skipped([row for row in data[:first] if row not in above], unit)
    if above:
        above[0] = above[0]._replace(cells=_aligned(above[0], data[first:]))
    rows = above + data[first:]
    _check_present(genes, [*map(name_of, rows)])
    others = [row for row in rows if name_of(row) not in genes]
    states, remarks = [], []
    for i in (i for i in range(width) if i != names and not (i < names and _numbers_rows(data, i))):
        cells = {name_of(row): "".join(row.cells[i : i + 1]) for row in rows}
        filled = [cells[gene] for gene in genes if not is_missing(cells[gene])]
        if not filled and not any(cells.values()):
            continue
        if filled and all(binary(cell) is None and _is_text(cell) for cell in filled):
            remarks.append(f"column {i + 1}")
            continue
        values = {
            name_of(row): _value(
                cells[name_of(row)], f"{unit} {row.line}, column {i + 1}", name_of(row)
            )
            for row in rows
            if name_of(row) in genes
        }
        states.append(
            State(f"column {i + 1}", values, ["".join(row.cells[i : i + 1]) for row in others])
        )
    if remarks:
        notes.append(f"ignored as text, not a state: {listed(remarks)}.")
    return _finished([*map(name_of, others)], [states], notes)


def _numbers_rows(rows: list[Row], column: int) -> bool:
    """Whether a column only counts the rows. With a title, 0 and 1 alone are a state."""
    cells = ["".join(row.cells[column : column + 1]) for row in rows]
    numbers = [cell for cell in cells if cell.isdecimal()]
    return counts_up(numbers) and ("2" in numbers or not _is_text(cells[0]))


def _is_text(cell: str) -> bool:
    return any(map(str.isalpha, cell.lower().replace("e", "")))


def _aligned(header: Row, below: list[Row]) -> list[str]:
    """The titles. R's write.table gives the column of row names none."""
    is_longer = bool(below) and all(len(row.cells) == len(header.cells) + 1 for row in below)
    names = [row.cells[0] for row in below]
    if is_longer and any(row.cells[-1] for row in below):
        ends_in_values = all(binary(row.cells[-1]) is not None for row in below)
        if ends_in_values or any(name and binary(name) is None for name in names):
            return ["", *header.cells]
    return list(header.cells)


def _skipped(titles: list[Row], unit: str) -> list[str]:
    lines = [f"{unit} {row.line}" for row in titles]
    return [f"skipped as a title: {listed(lines)}."] if lines else []


def _finished(titles: list[str], blocks: list[list[State]], notes: list[str]) -> StateTable:
    table = StateTable(titles, [block for block in blocks if block], notes)
    if not table.blocks:
        raise InputError("it names the genes, but has no states")
    if gaps := [state.place for state in table.states if None in state.values.values()]:
        notes.append(f"values are missing in {listed(gaps)}; what needs them is left out.")
    return table


def _check_present(genes: Collection[str], titles: list[str]) -> None:
    times = Counter(titles)
    if repeated := [gene for gene in genes if times[gene] > 1]:
        raise InputError(f"it names {listed(repeated)} twice; keep one")
    if lacking := [gene for gene in genes if not times[gene]]:
        spellings = {
            title.casefold(): title for title in titles if title not in genes and _is_text(title)
        }
        nearest = difflib.get_close_matches(lacking[0].casefold(), spellings, 1, 0.45)
        hint = (
            f"; the nearest name to {shorten(lacking[0])} there is {spellings[nearest[0]]}"
            if nearest
            else ""
        )
        raise InputError(f"the wiring needs {listed(lacking)}, which these data lack{hint}")


def _value(cell: str, place: str, gene: str) -> int | None:
    if (value := binary(cell)) is None and not is_missing(cell):
        raise InputError(
            f"{place} has {shorten(cell)!r} for {shorten(gene)}, but a value is 0 or 1, or NA if "
            "it is missing; binarize the data first"
        )
    return value
