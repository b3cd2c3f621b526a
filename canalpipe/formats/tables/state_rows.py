"""A truth table written with a row for each state: the inputs' values, then the output."""

from itertools import chain

import numpy as np

from canalpipe.errors import InputError
from canalpipe.formats.tables.grid import Grid
from canalpipe.functions.packed import MAX_N
from canalpipe.functions.tabulation import NamedTable

_LAYOUT = "Each row is read as the inputs and then one output."


def read_states(grid: Grid, name: str) -> str:
    """The table, in binary order, from rows in any order. It has the header's names, if any."""
    first = next(grid.rows)
    n = len(first[1]) - 1
    if not 1 <= n <= MAX_N:
        raise InputError(f"{name}, line {first[0]} has {n} inputs, but a table has 1 to {MAX_N}.")
    seen, outputs = np.zeros(2**n, np.int64), bytearray(2**n)
    for number, values in chain([first], grid.rows):
        place = f"{name}, line {number}"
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
    names = grid.titles[:-1]
    has_names = len(set(filter(None, names))) == len(names) == n and not grid.is_numbered
    return NamedTable(outputs.decode(), names) if has_names else outputs.decode()
