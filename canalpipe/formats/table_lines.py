"""Truth tables as lines of text, in streams of any length."""

import codecs
import re
from collections.abc import Callable, Iterator
from io import BufferedReader, IncrementalNewlineDecoder
from itertools import chain
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from canalpipe.decoding import marked_encoding
from canalpipe.errors import InputError
from canalpipe.formats.state_rows import cells, is_state_row, read_states
from canalpipe.functions.packed import MAX_N
from canalpipe.functions.table_arguments import variables_of
from canalpipe.functions.tabulation import is_rule, tabulate

_Entry: TypeAlias = tuple[int, str]

_READ_BYTES = 2**20
# How many lines of text may stand above the first state.
_TITLE_LINES = 8
# The longest table, with a comma and a space after each value, and room to spare.
_MAX_LINE = 4 * 2**MAX_N
_SEPARATORS = " \t\xa0,;\"'[]\ufeff\x1a"
_WITHOUT_SEPARATORS = str.maketrans("", "", _SEPARATORS)
_FOREIGN = re.compile(f"[^01{re.escape(_SEPARATORS)}]")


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
    chunks = _entries(source)
    start: list[_Entry] = []
    for chunk in chunks:
        start += chunk
        if len(start) > _TITLE_LINES or (start and _stands_alone(start[0][1])):
            break
    if row_per_state or _has_states(start):
        yield [read_states(chain(start, chain.from_iterable(chunks)), name)]
        return
    seen: list[str] = []
    for entries in chain([start], chunks):
        tables = []
        try:
            for number, line in entries:
                tables.append(table_of(line, f"{name}, line {number}"))
        except InputError:
            yield tables
            raise
        yield tables
        seen += (table[:MAX_N] for table in tables[: 2**16 - len(seen)])
    if seen and _could_be_states(seen, spaced=len(cells(start[0][1])) > 1):
        note(
            f"{name} is read as {len(seen):,} functions, one to a line. If it is one function, "
            "with a row for each state, add --row-per-state."
        )


def _could_be_states(tables: list[str], spaced: bool) -> bool:
    """Whether each state comes once; or, where values stand apart, nearly so."""
    states, width = len({table[:-1] for table in tables}), len(tables[0])
    slack = 2 * (spaced and width > 2)
    all_alike = {*map(len, tables)} == {width}
    return all_alike and 2 ** (width - 1) - slack <= states and len(tables) <= states + slack


def _stands_alone(line: str) -> bool:
    """Whether a line is a rule or a whole table, so that no more need be awaited."""
    length = len(line.translate(_WITHOUT_SEPARATORS))
    return is_rule(line) or (length.bit_count() == 1 and not _FOREIGN.search(line))


def _has_states(start: list[_Entry]) -> bool:
    """Whether rows of values follow a header, or cannot be whole tables."""
    lines = [line for _, line in start[: _TITLE_LINES + 1]]
    if not lines or (_stands_alone(lines[0]) and not is_rule(lines[0])):
        return False
    return len(lines) > 1 and any(map(is_state_row, lines))


def bare_rule(line: str) -> str:
    """A rule without the quotes and empty cells that a spreadsheet puts around it."""
    rule = line.strip(" \t\xa0,;\ufeff\x1a")
    return rule[1:-1] if rule[0] == rule[-1] and rule[0] in "\"'" else rule


def table_of(line: str, place: str) -> str:
    """The 0s and 1s that a line gives, as a table or as a rule. Errors start with `place`."""
    if line.count("0") + line.count("1") != len(line):
        if foreign := _FOREIGN.search(line):
            if is_rule(line):
                return tabulate(bare_rule(line), place)
            raise InputError(
                f"{place} has {foreign[0]!r} in column {foreign.start() + 1}, "
                "but a value is 0 or 1, and a rule has an operator or parentheses."
            )
        line = line.translate(_WITHOUT_SEPARATORS)
    variables_of(len(line), place)
    return line


def _entries(source: BufferedReader) -> Iterator[list[_Entry]]:
    """The lines that hold something, with their numbers and without their comments."""
    first = 1
    for lines in _lines(source):
        kept = enumerate((line.partition("#")[0] for line in lines), first)
        yield [entry for entry in kept if entry[1].strip(_SEPARATORS)]
        first += len(lines)


def _lines(source: BufferedReader) -> Iterator[list[str]]:
    data = source.read(2)
    if not data.endswith(b"\n"):
        data += source.read1(_READ_BYTES)
    # What is not Unicode can only stand in a comment, or in a line that is refused anyway.
    decoder = codecs.getincrementaldecoder(marked_encoding(data) or "utf-8")("replace")
    newlines = IncrementalNewlineDecoder(decoder, translate=True)
    unfinished: list[str] = []
    while data:
        *lines, rest = newlines.decode(data).split("\n")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished.clear()
            yield lines
        unfinished.append(rest)
        if sum(map(len, unfinished)) > _MAX_LINE:
            raise InputError(f"a line is longer than a table of {MAX_N} variables, the limit.")
        data = source.read1(_READ_BYTES)
    yield "".join([*unfinished, newlines.decode(b"", final=True)]).split("\n")
