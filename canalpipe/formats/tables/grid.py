"""The 0s and 1s in the cells of a saved table, without its header, row numbers and remarks."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import (
    SPREADSHEET_ERROR,
    Row,
    binary,
    counts_up,
    is_remarks_title,
    rows_of,
)
from canalpipe.wording import listed

_SAMPLE = 200
_TITLE_LINES = 8
# Within a cell, as in `[0, 1]:` or `0 1 |`.
_BETWEEN_VALUES = re.compile("[\\s,;|:`\"'\\[\\]\ufeff\x1a]+")
# The titles that pandas, R and polars give to columns that have none.
_NUMBERED_TITLE = re.compile(r"(?:V|X|column_?)?([0-9]+)")
_NUMBER = re.compile(r"[-+]?[0-9.,]+([eE][-+]?[0-9]+)?")


class Grid(NamedTuple):
    """The values of each numbered line, as one string.

    `titles` are those of the columns of values, if there is a header. `is_numbered` says that they
    only number the columns.
    """

    rows: Iterator[tuple[int, str]]
    titles: list[str]
    is_numbered: bool
    columns: int
    notes: list[str]


def pieces(text: str) -> list[str]:
    """A line or a cell, split at every sign that may stand between values."""
    return [piece for piece in _BETWEEN_VALUES.split(text) if piece]


def is_mostly_values(line: str) -> bool:
    """Whether a line has values that stand apart, and more of them than of anything else."""
    # A remark of many words is one cell.
    cells = [cell.strip('" ') for cell in re.split("[,;\t]", line) if cell.strip('" ')]
    return any(
        len(found) > 1 and 2 * sum(binary(each) is not None for each in found) > len(found)
        for found in (pieces(line), cells)
    )


def numbers_columns(titles: list[str]) -> bool:
    """Whether some titles are 0, 1, 2, ... or V1, V2, ..., or the states 00, 01, 10, 11."""
    if len(titles) > 2 and all(
        title == f"{row:0{len(titles).bit_length() - 1}b}" for row, title in enumerate(titles)
    ):
        return True
    numbers = [found[1] if (found := _NUMBERED_TITLE.fullmatch(each)) else "" for each in titles]
    return counts_up(numbers) and bool("".join(titles).strip("01"))


def read_grid(lines: Iterable[tuple[int, str]], name: str) -> Grid:
    """The first rows tell what each column is. The rest are read as they come."""
    rows = (row for row in rows_of(lines) if not row.is_comment)
    sample = list(islice(rows, _SAMPLE))
    first = next((at for at, row in enumerate(sample[: _TITLE_LINES + 1]) if _is_data(row)), None)
    if first is None:
        raise InputError(f"{name} has no row of 0s and 1s.")
    above, sample = sample[:first], sample[first:]
    if not above and len(sample) > 1 and sample[0].cells in (["", "0"], ["", "0", "1"]):
        above.append(sample.pop(0))  # The header of pandas, over one or two columns.
    columns = [list(each) for each in zip_longest(*(row.cells for row in sample), fillvalue="")]
    titles = _titles(above, columns)
    notes = [
        f"line {row.line} is skipped as a title." for row in above[: len(above) - bool(titles)]
    ]
    skipped = _skipped_columns(columns, titles, notes)
    for title, cells in zip(titles, columns, strict=False):
        if pieces(title) and not any(cells) and not is_remarks_title(title):
            raise InputError(
                f"{name}: the header has {sum(map(bool, titles))} columns, "
                f"but there is no value under {shorten(title)!r}."
            )
    # Only where every cell reads so is 1,0 a number with a decimal comma, and not two values.
    decimal = {
        place for place, cells in enumerate(columns) if None not in map(binary, filter(None, cells))
    }

    def values() -> Iterator[tuple[int, str]]:
        for row in chain(sample, rows):
            cells = [each for each in enumerate(row.cells) if each[0] not in skipped]
            yield row.line, _values(cells, decimal, f"{name}, line {row.line}")

    kept = [title for place, title in enumerate(titles) if place not in skipped]
    is_numbered = numbers_columns(kept) or kept in (["0"], ["0", "1"])
    return Grid(values(), kept, is_numbered, len(columns) - len(skipped), notes)


def _is_data(row: Row) -> bool:
    cells = row.filled
    if numbers_columns(cells):
        return False
    found = [piece for cell in cells for piece in (pieces(cell) if _digits(cell) else [cell])]
    numbers = sum(bool(_digits(each) or _NUMBER.fullmatch(each)) for each in found)
    is_mistyped = len(found) == 1 and bool(re.search("[01].?[01]", found[0]))
    return 2 * numbers >= len(found) > 0 or is_mostly_values(" ".join(cells)) or is_mistyped


def _titles(above: list[Row], columns: list[list[str]]) -> list[str]:
    """A title for each column, if the last line above the values has them."""
    titles = [title.strip("`*\ufeff") for title in above[-1].cells] if above else []
    used = sum(map(any, columns))
    if len(titles) == len(columns) - 1 and counts_up(columns[0]) and len(columns[0]) > 2:
        return ["", *titles]  # R's write.table.
    if sum(map(bool, titles)) < used - (titles[:1] == [""] or not any(columns[0])):
        return []
    columns += [[""] * len(columns[0])] * (len(titles) - len(columns))
    return titles + [""] * (len(columns) - len(titles))


def _skipped_columns(columns: list[list[str]], titles: list[str], notes: list[str]) -> set[int]:
    """The empty columns, the row numbers, and those of text. The uncertain ones get a note."""
    skipped = {place for place, cells in enumerate(columns) if not any(map(pieces, cells))}
    used = [place for place in range(len(columns)) if place not in skipped]
    ignored = {place for place in used if _is_text(columns[place])}
    if titles and not titles[used[0]]:
        skipped.add(used[0])
    elif len(used) > 1 and counts_up(cells := columns[used[0]]):
        # The numbers 0 and 1 could be values, but then the rows would be neither tables nor states.
        fits_only_so = len(cells) == 2 and len(used) > 4 and (len(used) - 1).bit_count() == 1
        if fits_only_so or int(cells[-1]) > 1:
            ignored.add(used[0])
    if named := [
        repr(titles[place]) if titles and titles[place] else f"column {place + 1}"
        for place in sorted(ignored - skipped)
    ]:
        notes.append(f"ignored, as row numbers or remarks: {listed(named)}.")
    return skipped | ignored


def _is_text(cells: list[str]) -> bool:
    """Whether a column has more words than values. A wrong number is no word, but a fault."""
    filled = [cell for cell in cells if cell and not SPREADSHEET_ERROR.fullmatch(cell)]
    words = sum(not (_digits(each) or _NUMBER.fullmatch(each)) for each in filled)
    is_table = any(re.fullmatch("(?=.*[01].*[01])[01]*+.?[01]*+", each) for each in filled)
    return 2 * words > len(filled) and not is_table


def _digits(cell: str) -> str | None:
    """The values in a cell, or None if it holds anything else."""
    found = [each if not each.strip("01") else binary(each) for each in pieces(cell)]
    return None if None in found else "".join(map(str, found))


def _values(cells: list[tuple[int, str]], decimal: set[int], place: str) -> str:
    while cells and not cells[-1][1]:
        cells.pop()
    found = []
    for column, cell in cells:
        if cell and not cell.strip("01"):
            found.append(cell)
        elif column in decimal and (value := binary(cell)) is not None:
            found.append(str(value))
        elif cell and (digits := _digits(cell)) is not None:
            found.append(digits)
        else:
            shown = repr(shorten(cell)) if cell else "an empty cell"
            raise InputError(f"{place} has {shown} in column {column + 1}, but a value is 0 or 1.")
    return "".join(found)
