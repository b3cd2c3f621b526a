"""A table with a row for each edge: its source, its target and perhaps its sign."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

import pandas as pd

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import Row, rows_of
from canalpipe.formats.tables.edge_columns import ENDS, EdgeColumns, edge_columns
from canalpipe.formats.tables.layouts import Columns, is_known_export, titled
from canalpipe.formats.tables.other_graphs import refuse_matrix
from canalpipe.formats.tables.reader import only_number, read_table, row_labels
from canalpipe.formats.tables.reading import Reading, handle
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.sign_columns import SignReader
from canalpipe.formats.tables.signs import is_optional_arrow, sign_of, spelled_sign
from canalpipe.formats.tables.values import binary, is_missing, is_word, number_of, text_of
from canalpipe.formats.text.source import Source
from canalpipe.wording import listed

_ARROW = re.compile(r"(.+?)\s*(-+[>|?]\??|→|⊣)\s*(.+)")
# In a gene's name: a negation, an AND or an OR, or a list. 1,25-D3 and CYCD3;1 are names.
_MORE_THAN_A_NAME = re.compile(r"^[!~\xac]|^not |[&|]|[,;](?!\d)| (and|or|\+) ", re.IGNORECASE)
_ANSWERS = {"yes": 1, "y": 1, "x": 1, "optional": 1, "no": 0, "n": 0, "required": 0}


class Edge(NamedTuple):
    """`sign` is +, - or ?, or empty if nothing is said of it."""

    source: str
    target: str
    sign: str
    is_optional: bool = False


@dataclass
class EdgeList:
    """`lone` nodes are named without an edge.

    `first_line` has the two names with which a file starts, if they could be titles or genes.
    """

    reading: Reading
    edges: list[Edge] = field(default_factory=list)
    lone: list[str] = field(default_factory=list)
    signs_from: str = ""
    first_line: tuple[str, ...] = ()
    has_header: bool = False
    is_sif: bool = False


def read_edges(source: Source, columns: Columns) -> EdgeList:
    """The edges in a file."""
    lines, is_sif = list(source.raw_lines(whole=True)), source.suffix == ".sif"
    # In SIF, one tab anywhere makes spaces part of the names.
    has_tab = is_sif and any("\t" in line.strip() for _, line in lines)
    rows = [_arrow_apart(row) for row in rows_of(lines, "\t" if has_tab else None)]
    written = (row.cells for row in rows if row.filled and not row.is_comment)
    _refuse_matrix(written, columns, is_file=True)
    distinct = {tuple(row.filled) for row in rows if row.filled and not row.is_comment}
    uses = Counter(cell for cells in distinct for cell in set(cells))
    recurring = {cell for cell, times in uses.items() if times > 1}
    most_are_signed = 2 * sum(map(_has_sign, distinct)) >= len(distinct)
    genes_are_words = any(is_word(cells[0]) for cells in distinct)
    given = {
        title.casefold()
        for role, title in columns.items()
        if role != "ignore" and isinstance(title, str) and is_word(title)
    }

    def known_titles(row: Row) -> int:
        """Genes may be called GeneA and GeneB. Then they come again, or a sign follows them."""
        if named := given.intersection(map(str.casefold, row.cells)):
            return len(ENDS) + len(named)
        ends = {row.cells[places[0]] for places in titled(row.cells, *ENDS).values()}
        is_edge = ends & recurring or (len(row.filled) == 3 and _has_sign(row.filled))
        return 0 if is_edge else len(ends)

    def is_data(row: Row) -> bool:
        """Above edges with signs, a line that has none, and none of their genes, is a title."""
        if only_number(row.filled) and row.filled[0] not in recurring and genes_are_words:
            return False
        if is_sif or _has_sign(row.filled):
            return True
        shares_a_name = not recurring.isdisjoint(row.filled)
        return len(row.filled) > 1 and (shares_a_name or not most_are_signed)

    table = read_table(rows, is_data, known_titles)
    reading = Reading(columns, notes=list(source.notes))
    found = edges_in(Sheet.of_table(table, reading.notes), reading, source.suffix)
    first = (table.header or table.top[0]).filled
    if len(first) == 2 and recurring.isdisjoint(first) and len(distinct) > 1 and not given:
        found.first_line, found.has_header = tuple(first), bool(table.header)
    return found


def edges_in_frame(frame: pd.DataFrame, columns: Columns, is_list: bool = False) -> EdgeList:
    """The edges in a DataFrame, which may have been made from a list of them."""
    sheet = Sheet.of_frame(frame)
    header = [sheet.titles] if any(sheet.titles) else []
    body = ([*map(text_of, cells)] for cells in sheet.cells)
    _refuse_matrix(chain(header, body), columns, is_file=False, smallest=3 if is_list else 2)
    return edges_in(sheet, Reading(columns))


def _refuse_matrix(
    rows: Iterator[Sequence[str]], columns: Columns, is_file: bool, smallest: int = 3
) -> None:
    """A table whose ends are named is none, and then only its first row is read."""
    first = next(rows, ())
    if first and columns.keys().isdisjoint(ENDS) and not titled(first, *ENDS):
        refuse_matrix([first, *rows], is_file, smallest)


def edges_in(sheet: Sheet, reading: Reading, suffix: str = "") -> EdgeList:
    """The edges in a table. A file's suffix may tell its layout."""
    is_known = suffix == ".sif" or is_known_export(sheet.titles)
    sheet = reading.without_ignored(sheet).without_empty_rows()
    used = sheet.used_columns()
    if not len(sheet.cells) or len(used) < 2:
        raise InputError("it has no edges; give a source, a target and perhaps a sign in each row")
    if row_labels(sheet.titles, used) is not None:
        used = used[1:]
    doubts = reading.columns_for("optional", sheet.titles)[:1]
    used = [place for place in used if place not in doubts]
    ends = edge_columns(sheet, used, suffix == ".sif", reading)
    others = [place for place in used if place not in (ends.source, *ends.targets)]
    read = SignReader(sheet, others, suffix in (".topo", ".tpo"), reading).read(ends)
    reading.notes += read.notes
    unused = [place for place in others if place not in read.columns]
    if not is_known:
        _assume_unused(sheet, unused, bool(read.columns), reading)
    elif unused:
        reading.notes.append(
            f"these columns are ignored: {listed(map(sheet.name, unused), most=40)}."
        )
    _assume_directed(sheet, reading)

    found = EdgeList(reading, is_sif=ends.is_sif)
    found.signs_from = " and ".join(map(sheet.name, read.columns))
    for row, sign in enumerate(read.signs):
        is_optional = any(_is_marked(sheet, row, place) for place in doubts) or any(
            is_optional_arrow(sheet.cells[row, place]) for place in read.columns
        )
        _add_row(found, sheet, row, ends, sign, is_optional)
    _assume_names(found)
    return found


def _assume_unused(sheet: Sheet, unused: list[int], has_signs: bool, reading: Reading) -> None:
    """A score, a p-value or a 0 may have been meant to tell the edges from the other rows."""
    with_zero = next((sheet.name(i) for i in unused if 0 in map(number_of, sheet.filled(i))), None)
    zeros = f", even with 0 in {with_zero}" if with_zero else ""
    outcome = f"So every row is taken as an edge{zeros}; delete the rows that are none."
    may_be_signs = not has_signs and not reading.declares("sign")
    reading.ignore(sheet, unused, {"sign": "the signs"} if may_be_signs else {}, outcome)


def _assume_directed(sheet: Sheet, reading: Reading) -> None:
    for place in titled(sheet.titles, "directed").get("directed", []):
        flags = enumerate(sheet.cells[:, place])
        if rows := [sheet.place(row) for row, flag in flags if _answer(flag) == 0]:
            reading.assume(
                f"{sheet.name(place)} says that some edges have no direction, but each is taken "
                f"to point from its source to its target: {listed(rows)}. Delete them, or give "
                "each in both directions.",
                {"ignore": handle(sheet, place)},
            )


def _assume_names(found: EdgeList) -> None:
    names = dict.fromkeys(end for edge in found.edges for end in (edge.source, edge.target))
    if odd := [repr(name) for name in names if _MORE_THAN_A_NAME.search(name)]:
        found.reading.assume(
            f"these hold an operator or a list, but each is taken as one gene: {listed(odd)}. Give "
            "each regulator a row of its own, and an inhibitor the sign -. Rename a gene that is "
            "really called so."
        )


def _answer(cell: object) -> int | None:
    return _ANSWERS.get(text_of(cell).lower(), binary(cell))


def _is_marked(sheet: Sheet, row: int, place: int) -> bool:
    cell = sheet.cells[row, place]
    answer = 0 if is_missing(cell) else _answer(cell)
    if answer is None:
        raise InputError(
            f"{sheet.place(row)} has {shorten(text_of(cell))!r} under {sheet.name(place)}; write "
            "yes or 1 if a rule may ignore the edge, and no or 0 if not"
        )
    return answer == 1


def _add_row(
    found: EdgeList, sheet: Sheet, row: int, ends: EdgeColumns, sign: str, is_optional: bool
) -> None:
    """A line of SIF has any number of targets. With no relation either, it only names a node."""
    cells = [text_of(cell) for cell in sheet.cells[row]]
    source, targets = cells[ends.source], [cells[place] for place in ends.targets]
    if ends.is_sif and [*filter(None, cells)] == [source]:
        found.lone.append(source)
        return
    for role, name in zip(ENDS, (source, targets[0]), strict=True):
        if not any(map(str.isalnum, name)):
            raise InputError(f"{sheet.place(row)} has no {role}")
    found.edges += (Edge(source, target, sign, is_optional) for target in targets if target)


def _arrow_apart(row: Row) -> Row:
    parts = _ARROW.fullmatch(row.filled[0]) if len(row.filled) == 1 else None
    return row._replace(cells=list(parts.groups())) if parts else row


def _has_sign(cells: Sequence[str]) -> bool:
    """Since a gene may be called A, an abbreviation counts only where a sign would stand."""
    in_place = any(sign_of(cell) for cell in cells[1:3])
    return len(cells) > 2 and (in_place or any(map(spelled_sign, cells)))
