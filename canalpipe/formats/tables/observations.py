"""Measured states of genes, with the genes in the columns or in the rows."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import chain, islice, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import SAMPLE, Row, rows_of
from canalpipe.formats.tables.held_genes import Held, held_columns, held_in
from canalpipe.formats.tables.layouts import HELD_ROLES, SERIES_ROLES, Columns, titled
from canalpipe.formats.tables.reader import read_table
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.values import binary, counts_up, is_missing, is_word, text_of
from canalpipe.formats.text.source import Source
from canalpipe.wording import listed

MISSING = -1


@dataclass(frozen=True)
class States:
    """A sheet with a row for each state, and the `values` of the genes that it has.

    `others` are the columns of no gene. One of them may be the `label_column`. `held` has the
    genes that each state holds.
    """

    sheet: Sheet
    values: dict[str, NDArray[np.int8]]
    others: list[int]
    label_column: int | None
    held: list[Held]

    def label(self, state: int) -> str:
        """What the table calls a state, if anything."""
        if self.label_column is None:
            return ""
        return text_of(self.sheet.cells[state, self.label_column])


def read_sheet(source: Source, genes: Collection[str], columns: Columns, notes: list[str]) -> Sheet:
    """The table of states in a file, whichever way round it is."""
    names = {gene.casefold() for gene in genes}
    rows = rows_of(source.raw_lines(whole=True))
    start = list(islice(rows, SAMPLE))
    # With the genes in the rows, the row of the knock-outs names genes as a header would.
    rows_of_held = {
        row.line
        for above, row in pairwise(row for row in start if row.filled and not row.is_comment)
        if _has_role(row.filled[0], HELD_ROLES, columns) and len(above.cells) >= len(row.cells) - 1
        if len(above.filled) > 1 or _has_role(above.filled[0], HELD_ROLES, columns)
    }

    def known_titles(row: Row) -> int:
        found = names.intersection(map(str.casefold, row.cells))
        others = [cell for cell in row.filled if cell.casefold() not in found]
        is_row_of_a_gene = len(found) == 1 and not all(map(is_word, others))
        return 0 if is_row_of_a_gene or row.line in rows_of_held else len(found)

    def is_data(row: Row) -> bool:
        """With the genes in the rows, a row of times, series or held genes counts too."""
        has_values = not all(map(is_word, row.filled))
        orders_states = _has_role(row.filled[0], SERIES_ROLES, columns)
        return row.line in rows_of_held or (len(row.filled) > 1 and (has_values or orders_states))

    table = read_table(chain(start, rows), is_data, known_titles)
    notes += source.notes + table.notes
    return Sheet.of_table(table)


def _has_role(title: str, roles: Iterable[str], columns: Columns) -> bool:
    return any(columns.get(role) == title or titled([title], role) for role in roles)


def states_in(
    sheet: Sheet, genes: Collection[str], columns: Columns, notes: list[str], keeps_empty: bool
) -> States:
    """The values of those genes that a sheet has. An empty row may be kept, as a missing state."""
    if not sheet.titles:
        raise InputError("it is empty")
    lines = None
    if (names := _column_of_genes(sheet, genes, columns, notes)) is not None:
        sheet, lines = _turned(sheet, names, genes, notes)
    if not keeps_empty:
        sheet = sheet.without_empty_rows()
    places = _places(sheet.titles, genes, notes)
    if not places and titled(sheet.titles, "measured at", "measured value"):
        raise InputError(
            "it is in the MIDAS format of CellNOpt, which is not read. Give a table of 0 and 1 "
            "with a column for each gene, under the gene's name, and a row for each state"
        )
    if places and not len(sheet.cells):
        raise InputError("it names the genes, but has no states")
    values = {gene: _values(sheet, i, lines[i] if lines else "") for gene, i in places.items()}
    taken = set(places.values())
    others = [place for place in sheet.used_columns() if place not in taken]
    if taken and others and others[-1] > max(taken):
        _check_title(sheet, others[-1])
    free_titles = ["" if place in taken else title for place, title in enumerate(sheet.titles)]
    holders = held_columns(free_titles, columns) if taken else {}
    others = [place for place in others if place not in holders]
    held = held_in(sheet, holders, genes, notes)
    return States(sheet, values, others, _label_column(sheet, others), held)


def _column_of_genes(
    sheet: Sheet, genes: Collection[str], columns: Columns, notes: list[str]
) -> int | None:
    """The column that names more of the genes than the titles do."""
    names = {gene.casefold() for gene in genes}

    def named(cells: Iterable[object]) -> int:
        return len(names.intersection(text_of(cell).casefold() for cell in cells))

    last_row = sheet.cells[-1] if len(sheet.cells) else []
    places = [i for i, cell in enumerate(last_row) if i == 0 or binary(cell) is None]
    places = [i for i in places if not _has_role(sheet.titles[i], HELD_ROLES, columns)]
    down = {place: named(sheet.cells[:, place]) for place in places}
    best, across = max(down, key=down.__getitem__, default=0), named(sheet.titles)
    in_rows = down.get(best, 0) > across
    if across and down.get(best, 0) >= across:
        taken = "rows" if in_rows else "columns"
        notes.append(f"genes name both rows and columns. The {taken} are read as the genes.")
    return best if in_rows else None


def _turned(
    sheet: Sheet, names: int, genes: Collection[str], notes: list[str]
) -> tuple[Sheet, list[str]]:
    """The sheet with its rows as columns, and where each of those stood."""
    sheet = sheet.without_empty_rows()
    titles, cells = sheet.texts(names), sheet.cells
    lines = [sheet.place(row) for row in range(len(cells))]
    folded = {gene.casefold() for gene in genes}
    of_genes = cells[[title.casefold() in folded for title in titles]]
    used = sheet.used_columns()
    numbering = [place for place in used if place < names and _numbers_rows(sheet, place)]
    remarks = [place for place in used if place != names and _is_text(of_genes[:, place])]
    states = set(used).difference([names], numbering, remarks)
    if remarks:
        notes.append(f"ignored as text, not a state: {listed(map(sheet.name, remarks))}.")
    if any(sheet.titles):
        titles, lines = [sheet.titles[names], *titles], ["", *lines]
        cells = np.vstack([np.array(sheet.titles, object), cells])
    # An empty column between two states stands for a missing one.
    between = range(min(states, default=0), max(states, default=0))
    kept = sorted(states | set(between).difference(used))
    turned = Sheet(titles, cells[:, kept].T, "column", [place + 1 for place in kept])
    return turned, lines


def _numbers_rows(sheet: Sheet, column: int) -> bool:
    """Under a title, 0 and 1 alone are a state."""
    cells = sheet.texts(column)
    return counts_up(cells) and (len(cells) > 2 or not sheet.titles[column])


def _is_text(cells: Iterable[object]) -> bool:
    known = (cell for cell in cells if not is_missing(cell))
    return is_word(next(known, None)) and all(map(is_word, known))


def _places(titles: list[str], genes: Collection[str], notes: list[str]) -> dict[str, int]:
    """The column of each gene. A title in another letter case serves, if it can mean only one."""
    spellings = Counter(gene.casefold() for gene in genes)
    lacking = {gene.casefold(): gene for gene in set(genes).difference(titles)}
    places: dict[str, int] = {}
    for place, title in enumerate(titles):
        gene = title if title in genes else lacking.get(title.casefold())
        if gene is None or (gene != title and titled([title], "time")):
            continue
        if gene != title and spellings[title.casefold()] > 1:
            raise InputError(
                f"{shorten(title)} could be either of two genes of the wiring that differ only in "
                "letter case; spell it as the wiring does"
            )
        if places.setdefault(gene, place) != place:
            raise InputError(
                f"it names {shorten(gene)} twice. Each gene needs one row or one column, and each "
                "state the other"
            )
    if respelled := [f"{titles[i]} as {gene}" for gene, i in places.items() if titles[i] != gene]:
        notes.append(f"read in another letter case: {listed(respelled)}.")
    return places


def _values(sheet: Sheet, column: int, line: str) -> NDArray[np.int8]:
    codes, distinct = pd.factorize(sheet.cells[:, column])
    values = []
    for code, cell in enumerate(distinct):
        if (value := MISSING if is_missing(cell) else binary(cell)) is None:
            place = ", ".join(filter(None, [line, sheet.place(int(np.argmax(codes == code)))]))
            raise InputError(
                f"{place} has {shorten(text_of(cell))!r} for {shorten(sheet.titles[column])}, but "
                "a value is 0 or 1, or NA if it is missing; binarize the data first. The manual "
                'has a recipe, under "Continuous values" in docs/fitting.md'
            )
        values.append(value)
    return np.array([*values, MISSING], np.int8)[codes]  # The code of None is -1.


def _check_title(sheet: Sheet, last: int) -> None:
    """Values under no title, in the last column, may show that all titles are one column off."""
    if not sheet.titles[last] and None not in map(binary, sheet.cells[:, last]):
        raise InputError(
            f"column {last + 1} has values, but no title; the header may be one cell short"
        )


def _label_column(sheet: Sheet, others: list[int]) -> int | None:
    """The first column that has a title for labels, or no title, or words."""
    for place in others:
        title, cells = sheet.titles[place], sheet.cells[:, place]
        if not title or titled([title], "label") or any(map(is_word, pd.unique(cells))):
            return place
    return None
