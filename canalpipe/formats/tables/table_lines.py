"""Truth tables as lines of text, in streams of any length."""

import re
from collections.abc import Callable, Iterable, Iterator
from io import BufferedReader
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import SPREADSHEET_ERROR, binary
from canalpipe.formats.tables.grid import Grid, is_mostly_values, numbers_columns, pieces, read_grid
from canalpipe.formats.tables.state_rows import read_states
from canalpipe.formats.text.streams import SEPARATORS, Entry, entry_chunks
from canalpipe.functions.packed import MAX_N
from canalpipe.functions.table_arguments import variables_of
from canalpipe.functions.tabulation import is_rule, tabulate

# So many lines tell whether a text has just a table or a rule on each line.
_SAMPLE = 10
_BATCH_VALUES = 2**18
_WITHOUT_SEPARATORS = str.maketrans("", "", SEPARATORS)
_FOREIGN = re.compile(f"[^01{re.escape(SEPARATORS)}]")
_EMPTY_CELL = re.compile(r"[01] *([,;]) *\1[ ,;]*[01]")


def as_lines(tables: NDArray[np.uint8]) -> bytes:
    """A line of 0s and 1s for each table."""
    text = np.full((len(tables), tables.shape[1] + 1), ord("\n"), np.uint8)
    np.add(tables, ord("0"), out=text[:, :-1])
    return text.tobytes()


def read_tables(
    source: BufferedReader, row_per_state: bool, note: Callable[[str], None]
) -> Iterator[list[str]]:
    """Checked tables, in batches, as they arrive. All those before a bad line are yielded.

    A line holds a table or a rule, unless the text is one table with a row for each state.
    """
    name = getattr(source, "name", "<stdin>")
    chunks = entry_chunks(source)
    start: list[Entry] = []
    for chunk in chunks:
        start += chunk
        # What cells are shows only in the lines below them. A rule or plain digits need not wait.
        if len(start) >= _SAMPLE or (start and _is_plain(start[0][1])):
            break
    batches: Iterable[Iterable[Entry]] = chain([start], chunks)
    if row_per_state or _is_grid([line for _, line in start[:_SAMPLE]]):
        grid = read_grid(chain.from_iterable(batches), name)
        for remark in grid.notes:
            note(f"{name}: {remark}")
        layout, grid = ("states", grid) if row_per_state else _layout(grid)
        if layout != "lines":
            if layout == "states" and grid.is_numbered and not row_per_state:
                note(f"{name} is read as one function, since it has a row for each state.")
            yield [read_states(grid, name) if layout == "states" else _column(grid, name, note)]
            return
        batches = _batched(grid.rows)
    seen: list[str] = []
    for entries in batches:
        tables = []
        try:
            for number, line in entries:
                tables.append(table_of(line, f"{name}, line {number}"))
        except InputError:
            yield tables
            raise
        yield tables
        seen += (table[:MAX_N] for table in tables[: 2**16 - len(seen)])
    if seen and _could_be_states(seen, spaced=len(pieces(start[-1][1])) > 1):
        note(
            f"{name} is read as {len(seen):,} functions, one to a line. If it is one function, "
            "with a row for each state, add --row-per-state."
        )


def _is_grid(lines: list[str]) -> bool:
    """Whether some lines are more than tables and rules: cells under a header, say."""
    if not lines:
        return False
    if not _stands_alone(lines[0]):
        return any(map(is_mostly_values, lines)) or any(map(_ends_in_values, lines[1:]))
    if is_rule(lines[0]):
        return any(map(is_mostly_values, lines))
    others = [line for line in lines if _FOREIGN.search(line)]
    if others and all(len(pieces(each)) > 1 for each in others):
        return not any(is_rule(each) and not is_mostly_values(each) for each in others)
    is_header = numbers_columns(pieces(lines[0])) or lines[0].startswith(",")
    return is_header and len(lines) > 1


def _ends_in_values(line: str) -> bool:
    return any(binary(last) is not None or not last.strip("01") for last in pieces(line)[-1:])


def _layout(grid: Grid) -> tuple[str, Grid]:
    """Whether a grid has a function on each of its "lines", in one "column", or by "states"."""
    read = [next(grid.rows)]
    width = len(read[0][1])
    if width == 1:
        layout = "column"
    elif grid.columns == 1 or (width.bit_count() == 1 and not grid.titles):
        layout = "lines"
    elif width.bit_count() == 1 and grid.is_numbered:
        # A row for each state ends with the first state that comes again.
        states = {read[0][1][:-1]}
        while width <= MAX_N and len(states) == len(read) and (row := next(grid.rows, None)):
            read.append(row)
            states.add(row[1][:-1])
        layout = "states" if len(read) == len(states) == 2 ** (width - 1) > 2 else "lines"
    else:
        read += islice(grid.rows, 1)
        layout = "states" if len(read) > 1 or grid.titles else "lines"
    return layout, grid._replace(rows=chain(read, grid.rows))


def _column(grid: Grid, name: str, note: Callable[[str], None]) -> str:
    values = bytearray()
    for number, value in grid.rows:
        if len(value) != 1:
            raise InputError(
                f"{name}, line {number} has {len(value)} values, but those above have 1."
            )
        values += value.encode()
    has_one_more = len(values) > 4 and (len(values) - 1).bit_count() == 1
    if has_one_more and not grid.titles and values.startswith(b"0"):
        note(f"{name}: the first 0 is skipped, as the header that pandas writes.")
        del values[0]
    variables_of(len(values), f"the column of {name}")
    return values.decode()


def _batched(rows: Iterator[Entry]) -> Iterator[Iterable[Entry]]:
    """Lazily, so that the rows before a bad one are not lost."""
    for first in rows:
        yield chain([first], islice(rows, _BATCH_VALUES // (len(first[1]) + 16)))


def _could_be_states(tables: list[str], spaced: bool) -> bool:
    """Whether each state comes once; or, where values stand apart, nearly so."""
    states, width = len({table[:-1] for table in tables}), len(tables[0])
    slack = 2 * (spaced and width > 2)
    all_alike = {*map(len, tables)} == {width}
    return all_alike and 2 ** (width - 1) - slack <= states and len(tables) <= states + slack


def _is_plain(line: str) -> bool:
    return _stands_alone(line) and not is_mostly_values(line) and not re.search("[,;\t]", line)


def _stands_alone(line: str) -> bool:
    """Whether a line is a rule or a whole table, so that no more need be awaited."""
    length = len(line.translate(_WITHOUT_SEPARATORS))
    return is_rule(line) or (length > 1 and length.bit_count() == 1 and not _FOREIGN.search(line))


def bare_rule(line: str) -> str:
    """A rule without the quotes and empty cells that a spreadsheet puts around it."""
    rule = line.strip(" \t\xa0,;\ufeff\x1a")
    return rule[1:-1] if rule[0] == rule[-1] and rule[0] in "\"'" else rule


def table_of(line: str, place: str) -> str:
    """The 0s and 1s that a line gives, as a table or as a rule. Errors start with `place`."""
    if line.count("0") + line.count("1") != len(line):
        if foreign := _FOREIGN.search(line):
            if error := SPREADSHEET_ERROR.search(line):
                raise InputError(f"{place} has {error[0]!r}, but a value is 0 or 1.")
            if is_rule(line):
                return tabulate(bare_rule(line), place)
            raise InputError(
                f"{place} has {foreign[0]!r} in column {foreign.start() + 1}, "
                "but a value is 0 or 1, and a rule has an operator or parentheses."
            )
        if _EMPTY_CELL.search(line):
            raise InputError(f"{place} has an empty cell between its values.")
        line = line.translate(_WITHOUT_SEPARATORS)
    variables_of(len(line), place)
    return line
