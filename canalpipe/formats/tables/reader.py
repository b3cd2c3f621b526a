"""From rows to a table: which row is the header, and which title goes with which column.

The header is the row that has the most known titles. If no row has any, it is the row just above
the data, provided that it has a title for each column. What stands above it is skipped.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, dropwhile, zip_longest
from statistics import mode
from typing import NamedTuple

from canalpipe.formats.tables.delimited import SAMPLE, Row
from canalpipe.formats.tables.values import counts_up, is_word, number_of
from canalpipe.wording import listed

# The header is among so many rows.
_TOP = 20


class TitledRows(NamedTuple):
    """`titles` has one for each column, which may be empty. `top` repeats the first `rows`.

    As `rows` are read, `comments` gathers the comments among them.
    """

    header: Row | None
    titles: list[str]
    top: list[Row]
    rows: Iterator[Row]
    notes: list[str]
    comments: list[Row]


def read_table(
    rows: Iterable[Row],
    is_data: Callable[[Row], bool],
    known_titles: Callable[[Row], int] = lambda row: 0,
) -> TitledRows:
    """The first rows tell the header. The others are read as they are asked for."""
    rows = iter(rows)
    start: list[Row] = []
    size = 0
    for row in rows:
        if row.is_comment and len(start) == 1 and start[0].is_comment:
            start.pop()  # Only the last line of an opening comment can be a header.
        if row.filled or start:
            start.append(row)
        if start and not row.is_comment:
            size += 1
        if size == SAMPLE:
            break
    written = [row for row in start if row.filled and not row.is_comment]
    header = _header_by_titles(start[0] if start else None, written, known_titles)
    first = header or next(filter(is_data, written[:_TOP]), written[0] if written else None)
    above = [row for row in written if first and row.line < first.line]
    below = written[len(above) :]
    if not header:
        header = _header_by_place(above, below)
    top = [row for row in below if not header or row.line > header.line]
    skipped = [f"line {row.line}" for row in above if row is not header]
    notes = [f"skipped as a title: {listed(skipped)}."] if skipped else []
    comments = [row for row in start if row.is_comment and header and row.line > header.line]

    def data() -> Iterator[Row]:
        for row in dropwhile(lambda row: not top or row.line < top[0].line, chain(start, rows)):
            if row.is_comment:
                comments.append(row)
            else:
                yield row

    return TitledRows(header, _titles(header, top), top, data(), notes, comments)


def row_labels(titles: Sequence[str], used: Sequence[int]) -> int | None:
    """The column of row labels: the first of those in use, if it alone lacks a title."""
    return used[0] if len(used) > 1 and not titles[used[0]] and titles[used[1]] else None


def only_number(titles: Sequence[str]) -> bool:
    """Whether some titles only number the columns: 0, 1, 2, ... or V1, V2, ..."""
    return counts_up([re.sub("^(V|X|column_?)", "", title) for title in titles])


def columns_of(rows: Sequence[Row]) -> list[tuple[str, ...]]:
    """The cells of each column. A short row ends in empty cells."""
    return list(zip_longest(*(row.cells for row in rows), fillvalue=""))


def _header_by_titles(
    first: Row | None, written: list[Row], known_titles: Callable[[Row], int]
) -> Row | None:
    rows = written[:_TOP]
    # NumPy writes the header as a comment.
    if first and first.is_comment and rows and len(first.cells) == len(rows[0].cells):
        rows.append(first)
    # A title of many words may mention the same names, so the shorter row is taken.
    best = max(rows, key=lambda row: (known_titles(row), -len(row.filled)), default=None)
    return best if best and known_titles(best) else None


def _header_by_place(above: list[Row], below: list[Row]) -> Row | None:
    if not above and len(below) > 1:
        # Titles that are numbers look like data, but leave out the column of row labels.
        first, second = below[0].cells, below[1].cells
        as_in_pandas = second[0] and not first[0] and counts_up(first[1:])
        are_numbers = None not in map(number_of, first)
        as_in_r = are_numbers and is_word(second[0]) and _has_row_names(below[0], below[1:])
        return below[0] if as_in_pandas or as_in_r else None
    used = sum(map(any, columns_of(below[:_TOP])))
    if above and len(above[-1].filled) >= used:
        return above[-1]
    # One row that is too long must not cost the table its header.
    if above and below and len(above[-1].filled) == mode(len(row.cells) for row in below) > 2:
        return above[-1]
    lacks_one = above and len(above[-1].filled) == used - 1
    if lacks_one and (not above[-1].cells[0] or _has_row_names(above[-1], below)):
        return above[-1]
    return None


def _titles(header: Row | None, top: list[Row]) -> list[str]:
    titles = [title.strip("`*\ufeff") for title in header.cells] if header else []
    if header and _has_row_names(header, [row for row in top if row.cells != header.cells]):
        titles.insert(0, "")
    width = max((len(row.cells) for row in top), default=0)
    return titles + [""] * (width - len(titles))


def _has_row_names(header: Row, rows: list[Row]) -> bool:
    """Whether each row starts with a name that has no title, as R's write.table writes it."""
    is_longer = all(len(row.cells) == len(header.cells) + 1 for row in rows)
    if not (is_longer and any(row.cells[-1] for row in rows)):
        return False
    names = [row.cells[0] for row in rows]
    if len(set(names)) < len(names):
        return False
    if all(name.isdecimal() for name in names):
        return "0" not in names
    others = rows[0].cells[1:SAMPLE]
    return is_word(names[0]) and 2 * sum(map(is_word, others)) < len(others)
