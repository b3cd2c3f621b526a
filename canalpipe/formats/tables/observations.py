"""Measured states of genes, with the genes in the columns or in the rows."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Set
from dataclasses import dataclass
from itertools import chain, islice, pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.printing import plain_names
from canalpipe.formats.tables.delimited import SAMPLE, Row, rows_of
from canalpipe.formats.tables.held_genes import Held, held_columns, held_in
from canalpipe.formats.tables.layouts import HELD_ROLES, SERIES_ROLES, Columns, titled
from canalpipe.formats.tables.reader import read_table
from canalpipe.formats.tables.reading import Reading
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

    def without_values(self) -> NDArray[np.bool_]:
        """For each state, whether every gene's value is missing."""
        return np.all([values == MISSING for values in self.values.values()], axis=0)


def read_sheet(source: Source, genes: Collection[str], reading: Reading) -> Sheet:
    """The table of states in a file, whichever way round it is."""
    names, columns = _spellings(genes).keys(), reading.columns
    rows = rows_of(source.raw_lines(whole=True))
    start = list(islice(rows, SAMPLE))
    rows_of_roles = set(_rows_of_roles(start, names, columns))

    def known_titles(row: Row) -> int:
        found = names & set(map(str.casefold, row.cells))
        others = [cell for cell in row.filled if cell.casefold() not in found]
        is_row_of_a_gene = len(found) == 1 and not all(map(is_word, others))
        return 0 if is_row_of_a_gene or row.line in rows_of_roles else len(found)

    def is_data(row: Row) -> bool:
        """With the genes in the rows, a row of times, series or held genes counts too."""
        has_values = not all(map(is_word, row.filled))
        orders_states = _has_role(row.filled[0], SERIES_ROLES, columns)
        return row.line in rows_of_roles or (len(row.filled) > 1 and (has_values or orders_states))

    table = read_table(chain(start, rows), is_data, known_titles)
    reading.notes += source.notes
    return Sheet.of_table(table, reading.notes)


def _rows_of_roles(start: list[Row], genes: Collection[str], columns: Columns) -> Iterator[int]:
    """With the genes in the rows, a row of knock-outs or series may name genes, like a header."""
    written = [row for row in start if row.filled and not row.is_comment]
    for place, (above, row) in enumerate(pairwise(written)):
        is_as_wide = len(above.cells) >= len(row.cells) - 1
        if _has_role(row.filled[0], HELD_ROLES, columns):
            is_in_table = len(above.filled) > 1 or _has_role(above.filled[0], HELD_ROLES, columns)
        else:
            with_neighbours = written[place : place + 3]
            is_by_a_gene = any(each.filled[0].casefold() in genes for each in with_neighbours)
            is_in_table = is_by_a_gene and _has_role(row.filled[0], ["series"], columns)
        if is_as_wide and is_in_table:
            yield row.line


def _has_role(title: str, roles: Iterable[str], columns: Columns) -> bool:
    return any(columns.get(role) == title or titled([title], role) for role in roles)


def states_in(sheet: Sheet, genes: Collection[str], reading: Reading, keeps_empty: bool) -> States:
    """The values of those genes that a sheet has. An empty row may be kept, as a missing state."""
    if not sheet.titles:
        raise InputError("it is empty")
    _refuse_long_rows(sheet)
    sheet, spellings = reading.without_ignored(sheet), _spellings(genes)
    lines, has_heads = None, False
    if (names := _column_of_genes(sheet, spellings.keys(), reading)) is not None:
        has_heads = any(sheet.titles)
        sheet, lines = _turned(sheet, names, spellings.keys(), reading)
        sheet = reading.without_ignored(sheet)
    if not keeps_empty:
        sheet = sheet.without_empty_rows()
    places = _places(sheet.titles, genes, spellings, reading.notes)
    if not places and titled(sheet.titles, "measured at", "measured value"):
        raise InputError(
            "it is in the MIDAS format of CellNOpt, which is not read. Give a table of 0 and 1 "
            "with a column for each gene, under the gene's name, and a row for each state"
        )
    if places and not len(sheet.cells):
        skipped = "".join(f"; {note.removesuffix('.')}" for note in reading.notes)
        raise InputError(f"it names the genes, but has no states{skipped}")
    values = {gene: _values(sheet, i, lines[i] if lines else "") for gene, i in places.items()}
    taken = set(places.values())
    holders = held_columns(sheet.titles, taken, reading) if taken else {}
    others = sorted(set(sheet.used_columns()).difference(taken, holders))
    if not keeps_empty and _has_stale_index(sheet, others):
        others.remove(0)
    held = held_in(sheet, holders, genes, reading.notes)
    chosen = (
        reading.columns_for("sample", sheet.titles, taken) if "sample" in reading.columns else []
    )
    label = chosen[0] if chosen else _label_column(sheet, others, has_heads)
    return States(sheet, values, others, label, held)


def holds_a_gene(sheet: Sheet, place: int) -> bool:
    """Whether a column has a title, and no value but 0 and 1."""
    known = (cell for cell in pd.unique(sheet.cells[:, place]) if not is_missing(cell))
    return bool(sheet.titles[place]) and None not in map(binary, known)


def _refuse_long_rows(sheet: Sheet) -> None:
    """A value past the last title may show that the cells of its row are all one column off."""
    width = max((place + 1 for place, title in enumerate(sheet.titles) if title), default=0)
    for row, cells in enumerate(sheet.cells[:, width:] if width else ()):
        if any(binary(cell) is not None for cell in cells):
            raise InputError(
                f"{sheet.place(row)} has a value past the last title; it has a cell too many, or "
                "the header has one too few"
            )


def _spellings(genes: Collection[str]) -> dict[str, list[str]]:
    """The genes that a title may mean, by that title in lower case.

    Data from a simulation have the names that our .bnet files give the genes, such as IL_2.
    """
    found = defaultdict(list)
    for gene, plain in plain_names(genes).items():
        for spelling in {gene.casefold(), plain.casefold()}:
            found[spelling].append(gene)
    return dict(found)


def _column_of_genes(sheet: Sheet, spellings: Set[str], reading: Reading) -> int | None:
    """The column that names more of the genes than the titles do."""

    def named(cells: Iterable[object]) -> int:
        return len(spellings & {text_of(cell).casefold() for cell in cells})

    across = named(sheet.titles)
    last_row = sheet.cells[-1] if len(sheet.cells) else []
    places = [i for i, cell in enumerate(last_row) if i == 0 or binary(cell) is None]
    places = [i for i in places if not _has_role(sheet.titles[i], HELD_ROLES, reading.columns)]
    # Genes may be numbered, and then the values of one are not the names of others.
    places = [i for i in places if not (across and holds_a_gene(sheet, i))]
    down = {place: named(sheet.cells[:, place]) for place in places}
    best = max(down, key=down.__getitem__, default=0)
    in_rows = down.get(best, 0) > across
    if across and down.get(best, 0) >= across and not titled([sheet.titles[best]], "label"):
        taken = "rows" if in_rows else "columns"
        reading.assume(
            f"genes name both rows and columns, and the {taken} are taken for the genes. To settle "
            "it, give each gene a column, and title the column of the samples' names `sample`."
        )
    return best if in_rows else None


def _turned(
    sheet: Sheet, names: int, spellings: Set[str], reading: Reading
) -> tuple[Sheet, list[str]]:
    """The sheet with its rows as columns, and where each of those stood."""
    sheet = sheet.without_empty_rows()
    titles, cells = sheet.texts(names), sheet.cells
    lines = [sheet.place(row) for row in range(len(cells))]
    of_genes = cells[[title.casefold() in spellings for title in titles]]
    used = sheet.used_columns()
    numbering = [place for place in used if place < names and _numbers_rows(sheet, place)]
    remarks = [place for place in used if place != names and _is_text(of_genes[:, place])]
    states = set(used).difference([names], numbering, remarks)
    reading.ignore(sheet, remarks, {}, "Text is no state.")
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


def _places(
    titles: list[str], genes: Collection[str], spellings: dict[str, list[str]], notes: list[str]
) -> dict[str, int]:
    """The column of each gene. Another spelling serves, if it can mean only one."""
    lacking = set(genes).difference(titles)
    places: dict[str, int] = {}
    for place, title in enumerate(titles):
        meant = [title] if title in genes else spellings.get(title.casefold(), [])
        if title not in genes and (lacking.isdisjoint(meant) or titled([title], "time")):
            continue
        if len(meant) > 1:
            raise InputError(
                f"{shorten(title)} could be either of two genes of the wiring that differ only in "
                "letter case; spell it as the wiring does"
            )
        if places.setdefault(meant[0], place) != place:
            raise InputError(
                f"it names {shorten(meant[0])} twice. Each gene needs one row or one column, and "
                "each state the other"
            )
    if respelled := [f"{titles[i]} as {gene}" for gene, i in places.items() if titles[i] != gene]:
        notes.append(f"read in another letter case or spelling: {listed(respelled)}.")
    return places


def _values(sheet: Sheet, column: int, line: str) -> NDArray[np.int8]:
    codes, distinct = pd.factorize(sheet.cells[:, column])
    values = []
    for code, cell in enumerate(distinct):
        if (value := MISSING if is_missing(cell) else binary(cell)) is None:
            first_row = codes.tolist().index(code)
            place = ", ".join(filter(None, [line, sheet.place(first_row)]))
            raise InputError(
                f"{place} has {shorten(text_of(cell))!r} for {shorten(sheet.titles[column])}, but "
                "a value is 0 or 1, or NA if it is missing; binarize the data first. The manual "
                'has a recipe, under "Continuous values" in docs/fitting.md'
            )
        values.append(value)
    return np.array([*values, MISSING], np.int8)[codes]  # The code of None is -1.


def _has_stale_index(sheet: Sheet, others: list[int]) -> bool:
    """Whether row numbers that repeat, as `pandas.concat` leaves them, stand before the labels."""
    if sheet.is_turned or 0 not in others or sheet.titles[0]:
        return False
    numbers = sheet.texts(0)
    are_repeated = len(set(numbers)) < len(numbers)
    has_labels = bool(titled([sheet.titles[place] for place in others], "label"))
    return has_labels and are_repeated and all(map(str.isdigit, numbers))


def _label_column(sheet: Sheet, others: list[int], has_heads: bool) -> int | None:
    """The heads of the user's columns, or else the first column of labels or of words."""
    if sheet.is_turned and 0 in others and (has_heads or not holds_a_gene(sheet, 0)):
        return 0
    first = sheet.used_columns()[:1]
    for place in others:
        title, cells = sheet.titles[place], sheet.cells[:, place]
        has_words = title and any(map(is_word, pd.unique(cells)))
        if has_words or titled([title], "label") or (not title and place in first):
            return place
    return None
