"""One node's truth table: a column for each regulator, and the target last."""

from collections.abc import Iterator
from itertools import islice

from canalpipe.errors import InputError
from canalpipe.expressions.cases import from_rows
from canalpipe.expressions.parsing import Rule
from canalpipe.formats.tables.grid import is_mostly_values, pieces, read_grid
from canalpipe.formats.tables.state_rows import read_states
from canalpipe.formats.text.source import Match, Source

SUFFIXES: tuple[str, ...] = ()
_SAMPLE = 20


def match(source: Source) -> Match:
    """Rows of values under a header. Data look alike, so a clear fit needs a row for each state."""
    lines, cut = source.head
    if len(lines) < 2 or not all(map(is_mostly_values, lines[:_SAMPLE][-2:][len(lines) < 3 :])):
        return Match.NO
    try:
        grid = read_grid(enumerate(lines), "")
        states = [values[:-1] for _, values in islice(grid.rows, len(lines) - cut * _SAMPLE)]
    except InputError:
        return Match.POSSIBLE
    if not grid.titles or grid.is_numbered or not all(map(pieces, grid.titles)):
        return Match.POSSIBLE
    is_whole = len(states) == len(set(states)) and (cut or len(states) == 2 ** len(states[0]))
    return Match.CLEAR if is_whole else Match.POSSIBLE


def read_rules(source: Source) -> Iterator[Rule]:
    """The one rule."""
    try:
        grid = read_grid(source.lines(), "the truth table")
        table = read_states(grid, "the truth table")
    except InputError as error:
        raise InputError(str(error).removesuffix(".")) from None
    if not (names := getattr(table, "names", None)) or not grid.titles[-1]:
        raise InputError(
            "a node's truth table needs a header that names each regulator once, and the target "
            "last; for a table with no names, use `classify`"
        )
    source.notes += grid.notes
    ones = (f"{row:0{len(names)}b}" for row, value in enumerate(table) if value == "1")
    yield Rule(grid.titles[-1], "the truth table", from_rows(names, ones))
