"""Truth tables, in streams of any length: one to a line, in a column, or by their states."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from io import BufferedReader
from itertools import chain, islice

from canalpipe.errors import InputError
from canalpipe.formats.tables.grid import Grid, is_mostly_values, numbers_columns, read_grid
from canalpipe.formats.tables.state_rows import binary_rows, table_of_states
from canalpipe.formats.tables.values import pieces
from canalpipe.formats.text.comments import SPREADSHEET_ERROR
from canalpipe.formats.text.streams import SEPARATORS, Entry, entry_chunks
from canalpipe.functions.table_arguments import variables_of
from canalpipe.functions.tabulation import (
    CONSTANTS,
    constant_table,
    is_bare_name,
    is_rule,
    tabulate,
)
from canalpipe.notes import note, tell
from canalpipe.theory.packed import MAX_N
from canalpipe.wording import counted

# So many lines tell whether a text has just a table or a rule on each line.
_SAMPLE = 10
# A batch has about so many values, where a row costs as much as some more of them.
_BATCH_VALUES, _ROW_COST = 2**18, 16
# So many lines are kept, to tell whether they could be the states of one function.
_MOST_KEPT = 2**16
_WITHOUT_SEPARATORS = str.maketrans("", "", SEPARATORS)
_FOREIGN = re.compile(f"[^01{re.escape(SEPARATORS)}]")
_EMPTY_CELL = re.compile(r"[01] *([,;]) *\1[ ,;]*[01]")


def read_tables(
    source: BufferedReader, row_per_state: bool, with_constants: bool = False
) -> Iterator[list[str]]:
    """Checked tables, in batches, as they arrive. All those before a bad line are yielded.

    `with_constants` lets 0 and 1 stand among rules, for a caller that can tell their inputs.
    """
    chunks = entry_chunks(source)
    start: list[Entry] = []
    for chunk in chunks:
        start += chunk
        # What cells are shows only in the lines below them. A rule or plain digits need not wait.
        if len(start) >= _SAMPLE or (start and _is_one_cell(start[0][1])):
            break
    batches: Iterator[list[Entry]] = chain([start], chunks)
    sample = [line for _, line in start[:_SAMPLE]]
    if not row_per_state and _are_rules(sample):
        if is_bare_name(name := _bare_rule(sample[0])):
            note(f"line {start[0][0]}, {name}, is read as a rule. If it is a title, delete it.")
        yield from _by_line(batches, False, partial(_rule_of, with_constants=with_constants))
        return
    if not row_per_state and _are_plain_tables(sample):
        yield from _by_line(batches, any(map(is_mostly_values, sample)))
        return
    grid = read_grid(chain.from_iterable(batches), is_binary=True)
    tell(grid.notes)
    rows = binary_rows(grid)
    first = [next(rows)]
    layout = "states" if row_per_state else _layout(grid, first, rows)
    rows = chain(first, rows)
    if layout == "lines":
        note("read as a function on each row.")
        yield from _by_line(_batched(rows), len(grid.top) > 1)
    elif layout == "column":
        note("read as one function, with its outputs in a column.")
        yield [_column(rows, grid)]
    else:
        table = table_of_states(rows, grid.titles)
        note(grid.as_states(len(first[0][1]) - 1))
        yield [table]


def table_of(line: str, place: str) -> str:
    """The 0s and 1s that a line gives, as a table or as a rule. Errors start with `place`."""
    if line.count("0") + line.count("1") != len(line):
        if foreign := _FOREIGN.search(line):
            if error := SPREADSHEET_ERROR.search(line):
                raise InputError(f"{place} has {error[0]!r}, but a value is 0 or 1.")
            if is_rule(line):
                return tabulate(_bare_rule(line), place)
            raise InputError(
                f"{place} has {foreign[0]!r} in column {foreign.start() + 1}, "
                "but a value is 0 or 1, and a rule has an operator or parentheses."
            )
        if _EMPTY_CELL.search(line):
            raise InputError(f"{place} has an empty cell between its values.")
        line = line.translate(_WITHOUT_SEPARATORS)
    variables_of(len(line), place)
    return line


def _rule_of(line: str, place: str, with_constants: bool) -> str:
    """Among rules a bare name is one too. Among tables it would be a slip."""
    rule = _bare_rule(line)
    if rule not in CONSTANTS:
        return table_of(f"({rule})" if is_bare_name(rule) else line, place)
    if not with_constants:
        raise InputError(
            f"{place} is the constant {rule}, which names no inputs. Give its table, as in "
            f"{rule * 4} for two inputs."
        )
    return constant_table(rule)


def _is_table(line: str) -> bool:
    length = len(line.translate(_WITHOUT_SEPARATORS))
    return length > 1 and length.bit_count() == 1 and not _FOREIGN.search(line)


def _is_one_cell(line: str) -> bool:
    is_whole = is_rule(line) or _is_table(line)
    return is_whole and not is_mostly_values(line) and not re.search("[,;\t]", line)


def _are_rules(lines: list[str]) -> bool:
    """Whether a text is of rules. A title, such as f(x), can look like one."""
    if not lines or any(map(is_mostly_values, lines)):
        return False
    if is_rule(lines[0]):
        return True
    cells = [*map(_bare_rule, lines)]
    others = [cell for cell in cells if cell not in CONSTANTS and not is_bare_name(cell)]
    may_head_a_column = len(others) == 1 and cells[-1] in CONSTANTS
    return bool(others) and all(map(is_rule, others)) and not may_head_a_column


def _are_plain_tables(lines: list[str]) -> bool:
    """Whether they start with a table, and have no header, labels or remarks."""
    if not lines:
        return True
    first = lines[0]
    is_header = first.startswith(",") or (len(pieces(first)) > 2 and numbers_columns(pieces(first)))
    if not _is_table(first) or (is_header and len(lines) > 1):
        return False
    return not any(map(_has_other_cells, lines))


def _has_other_cells(line: str) -> bool:
    """Whether a line has cells besides 0s and 1s, as against being a rule or a mistyped table."""
    is_formula = is_rule(line) and not is_mostly_values(line)
    return bool(_FOREIGN.search(line)) and len(pieces(line)) > 1 and not is_formula


def _layout(grid: Grid, first: list[Entry], rest: Iterator[Entry]) -> str:
    """Whether the functions are in "lines", a "column" or "states". Rows it reads join `first`."""
    width = len(first[0][1])
    could_be_a_table = width.bit_count() == 1
    if width == 1:
        return "column"
    if len(grid.top) == 1 or (could_be_a_table and not grid.titles):
        return "lines"
    if could_be_a_table and numbers_columns(grid.titles):
        if not 2 < width <= MAX_N:
            return "lines"
        first += islice(rest, 2 ** (width - 1))
        states = {values[:-1] for _, values in first}
        return "states" if len(first) == len(states) == 2 ** (width - 1) else "lines"
    first += islice(rest, 1)
    return "states" if len(first) > 1 or grid.titles else "lines"


def _by_line(
    batches: Iterable[Iterable[Entry]],
    values_stand_apart: bool,
    read: Callable[[str, str], str] = table_of,
) -> Iterator[list[str]]:
    seen: list[str] = []
    for entries in batches:
        tables = []
        try:
            for number, line in entries:
                tables.append(read(line, f"line {number}"))
        except InputError:
            yield tables
            raise
        yield tables
        room = _MOST_KEPT - len(seen)
        seen += (table[:MAX_N] for table in tables[:room])
    if seen and _could_be_states(seen, values_stand_apart):
        note(
            f"read as {counted(len(seen), 'function')}, one to a line. If it is one function, "
            "with a row for each state, add --row-per-state."
        )


def _could_be_states(tables: list[str], values_stand_apart: bool) -> bool:
    """Whether each state comes once; or, where values stand apart, nearly so."""
    states, width = len({table[:-1] for table in tables}), len(tables[0])
    slack = 2 if values_stand_apart and width > 2 else 0
    all_alike = {*map(len, tables)} == {width}
    return all_alike and 2 ** (width - 1) - slack <= states and len(tables) <= states + slack


def _column(rows: Iterator[Entry], grid: Grid) -> str:
    values = bytearray()
    for number, value in rows:
        if len(value) != 1:
            raise InputError(
                f"line {number} has {counted(len(value), 'value')}, but those above have 1."
            )
        values += value.encode()
    has_one_more = len(values) > 4 and (len(values) - 1).bit_count() == 1
    if has_one_more and not grid.titles and values.startswith(b"0"):
        note("the first 0 is skipped, as the header that pandas writes.")
        del values[0]
    variables_of(len(values), "the column")
    return values.decode()


def _batched(rows: Iterator[Entry]) -> Iterator[Iterable[Entry]]:
    """Lazily, so that the rows before a bad one are not lost."""
    for first in rows:
        _, values = first
        yield chain([first], islice(rows, _BATCH_VALUES // (len(values) + _ROW_COST)))


def _bare_rule(line: str) -> str:
    """A rule without the quotes and empty cells that a spreadsheet puts around it."""
    rule = line.strip(" \t\xa0,;\ufeff\x1a")
    return rule[1:-1] if rule[:1] == rule[-1:] and rule.startswith(('"', "'")) else rule
