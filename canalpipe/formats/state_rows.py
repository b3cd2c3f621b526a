"""A truth table written with a row for each state: the inputs' values, then the output."""

import re
from collections.abc import Iterable
from itertools import chain

import numpy as np

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.functions.packed import MAX_N

_SEPARATORS = re.compile("[\\s,;|:`\"'\\[\\]\ufeff\x1a]+")
_VALUES = {"0": "0", "1": "1", "0.0": "0", "1.0": "1", "false": "0", "true": "1"}
_LAYOUT = "Each row is read as the inputs and then one output."


def cells(line: str) -> list[str]:
    """The cells of a row that are not empty."""
    return [cell for cell in _SEPARATORS.split(line) if cell]


def is_state_row(line: str) -> bool:
    """Whether a line has values in cells of their own, and more of them than of anything else."""
    row = cells(line)
    return len(row) > 1 and 2 * sum(cell.lower() in _VALUES for cell in row) > len(row)


def read_states(lines: Iterable[tuple[int, str]], name: str) -> str:
    """The table, in binary order, from numbered lines in any order. Text above them is skipped."""
    rows = ((number, line) for number, line in lines if not _SEPARATORS.fullmatch(line))
    header = ""
    for first in rows:
        if is_state_row(first[1]) or "".join(cells(first[1])).isdigit():
            break
        header = first[1]
    else:
        raise InputError(f"{name} has no row of 0s and 1s.")
    # pandas and R head their column of row numbers with an empty cell.
    numbered = _starts_empty(header) and not _starts_empty(first[1])
    n = _inputs(cells(first[1])[numbered:], header, f"{name}, line {first[0]}")
    seen, outputs = np.zeros(2**n, np.int64), bytearray(2**n)
    for number, line in chain([first], rows):
        place = f"{name}, line {number}"
        values = _values(cells(line)[numbered:], place)
        if len(values) != n + 1:
            raise InputError(f"{place} has {len(values)} values, but the rows above have {n + 1}.")
        state = int(values[:-1], 2)
        if seen[state]:
            raise InputError(
                f"{place} repeats the state {values[:-1]} of line {seen[state]}. {_LAYOUT}"
            )
        seen[state], outputs[state] = number, ord(values[-1])
    if len(missing := np.flatnonzero(seen == 0)):
        others = f", nor for {len(missing) - 1:,} more" if len(missing) > 1 else ""
        raise InputError(f"{name} has no row for the state {missing[0]:0{n}b}{others}. {_LAYOUT}")
    return outputs.decode()


def _inputs(row: list[str], header: str, place: str) -> int:
    """The number of inputs that the first row gives, if its header agrees."""
    n = len(_values(row, place)) - 1
    if not 1 <= n <= MAX_N:
        raise InputError(f"{place} has {n} inputs, but a table has 1 to {MAX_N}.")
    if (titles := len(re.findall(r"[^,;\t]*\w[^,;\t]*", header))) > n + 1:
        raise InputError(f"{place} has {n + 1} values, but the header has {titles} columns.")
    return n


def _starts_empty(line: str) -> bool:
    return bool(re.match(r'\ufeff?("")?[,;\t]', line))


def _values(row: list[str], place: str) -> str:
    for cell in row:
        if cell.lower() not in _VALUES and cell.strip("01"):
            raise InputError(f"{place} has {shorten(cell)!r}, but a value is 0 or 1.")
    return "".join(_VALUES.get(cell.lower(), cell) for cell in row)
