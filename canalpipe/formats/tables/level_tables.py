"""Tables whose inputs and output may have more than two levels."""

import re
from collections.abc import Callable, Iterable
from itertools import product, zip_longest
from math import prod

import numpy as np
from numpy.typing import NDArray

from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import Row, rows_of
from canalpipe.formats.tables.grid import numbers_columns
from canalpipe.formats.text.limits import whole_number


def read_level_tables(
    lines: Iterable[tuple[int, str]],
    levels: list[int] | None,
    name: str,
    note: Callable[[str], None],
) -> list[NDArray[np.int64]]:
    """With `levels`, a table for each line; without, one table with a row for each state."""
    rows = [row for row in rows_of(lines) if not row.is_comment]
    header = None
    while rows and not any(cell[0].isdigit() for cell in rows[0].filled):
        if header:
            note(f"{name}: line {header.line} is skipped as a title.")
        header = rows.pop(0)
    if (
        len(rows) > 1
        and rows[0].cells[0] == "" != rows[1].cells[0]
        and numbers_columns(rows[0].filled)
    ):
        header = rows.pop(0)
    if not rows:
        raise InputError(f"{name} has no row of numbers.")
    skipped = _other_columns(header, rows, name, note)
    numbers = {row.line: _numbers(row, skipped, name) for row in rows}
    if levels is None:
        return [_from_states(numbers, name)]
    for line, values in numbers.items():
        if len(values) != prod(levels):
            raise InputError(
                f"{name}, line {line} has {len(values):,} values, "
                f"but those levels give {prod(levels):,} rows."
            )
    return [np.reshape(values, levels) for values in numbers.values()]


def _other_columns(
    header: Row | None, rows: list[Row], name: str, note: Callable[[str], None]
) -> set[int]:
    """The columns with no number in them, and the row numbers, which have an empty title."""
    skipped = {0} if header and not header.cells[0] else set()
    for place, cells in enumerate(zip_longest(*(row.cells for row in rows), fillvalue="")):
        if not any(cell[:1].isdigit() for cell in cells):
            skipped.add(place)
            if any(cells):
                note(f"{name}: column {place + 1} is ignored, as remarks.")
    return skipped


def _numbers(row: Row, skipped: set[int], name: str) -> list[int]:
    cells = [cell for place, cell in enumerate(row.cells) if place not in skipped]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    # A spreadsheet may write 2 as 2E+00.
    words = (
        [re.sub(r"(?i)e\+?0+$", "", cell) for cell in cells] if len(cells) > 1 else "".join(cells)
    )
    try:
        return [whole_number(each, "a value") for each in words]
    except InputError as error:
        raise InputError(f"{name}, line {row.line}: {error}.") from None


def _from_states(rows: dict[int, list[int]], name: str) -> NDArray[np.int64]:
    outputs: dict[tuple[int, ...], int] = {}
    width = len(next(iter(rows.values())))
    if len(rows) == 1 or width < 2:
        raise InputError(f"{name} has no row for each state; if a line is a table, give --levels.")
    for line, values in rows.items():
        if len(values) != width:
            raise InputError(
                f"{name}, line {line} has {len(values)} values, but the rows above have {width}."
            )
        if (state := tuple(values[:-1])) in outputs:
            raise InputError(f"{name}, line {line} repeats the state {state}.")
        outputs[state] = values[-1]
    ranges = [sorted(set(each)) for each in zip(*outputs, strict=True)]
    for place, each in enumerate(ranges, 1):
        if each[-1] - each[0] >= len(each):
            raise InputError(f"{name} skips a level of input {place}, which has {each}.")
    if missing := next((state for state in product(*ranges) if state not in outputs), None):
        raise InputError(f"{name} has no row for the state {missing}.")
    return np.reshape([outputs[state] for state in product(*ranges)], [*map(len, ranges)])
