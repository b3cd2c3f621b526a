"""The row walk: all 2^(2^n) functions counted by k, from the definition alone.

Fill in the truth table row by row. The state of a partial table is the set of claims "this value
of this variable forces this output" that no row has refuted yet. Partial tables with the same
state have the same futures, so only their number is kept.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from canalpipe.progress_lines import reported

_States: TypeAlias = NDArray[np.int64]
_Tables: TypeAlias = NDArray[np.object_]


def walk(n: int) -> list[int]:
    """The number of functions of n variables with k canalizing variables, for k from 0 to n.

    >>> walk(3)
    [136, 78, 24, 18]
    """
    # The claim (variable, value, output) is bit (2 * output + value) * n + variable.
    variables = 2**n - 1

    def refuted(row: int, output: int) -> int:
        return ((variables ^ row) | row << n) << (1 - output) * 2 * n

    # Negating a function keeps its k, so the tables that start with 0 stand for twice as many.
    states = np.array([(2 ** (4 * n) - 1) ^ refuted(0, 0)], np.int64)
    tables = np.array([2], object)
    for row in reported(range(1, 2**n), 2**n - 1, f"rows at n = {n}"):
        states, tables = _step(states, tables, refuted(row, 0), refuted(row, 1))
    canalizing = (states | states >> n | states >> 2 * n | states >> 3 * n) & variables
    return [int(tables[np.bitwise_count(canalizing) == k].sum()) for k in range(n + 1)]


def _step(states: _States, tables: _Tables, *refutations: int) -> tuple[_States, _Tables]:
    """Extend each table by either value. `states` is sorted; `tables` counts those in each.

    For nearly every state one value changes nothing, so only the moves are sorted and added.
    """
    moves = [(states & claims) != 0 for claims in refutations]
    sources = np.concatenate([np.flatnonzero(move) for move in moves])
    targets = np.concatenate(
        [states[move] & ~claims for move, claims in zip(moves, refutations, strict=True)]
    )
    order = np.argsort(targets)
    starts = np.flatnonzero(np.diff(targets[order], prepend=-1))
    arrivals, targets = np.add.reduceat(tables[sources[order]], starts), targets[order[starts]]

    tables[~(moves[0] | moves[1])] *= 2
    if (emptied := moves[0] & moves[1]).any():
        states, tables = states[~emptied], tables[~emptied]
    places = np.searchsorted(states, targets)
    known = np.append(states, -1)[places] == targets
    tables[places[known]] += arrivals[known]
    return (
        np.insert(states, places[~known], targets[~known]),
        np.insert(tables, places[~known], arrivals[~known]),
    )


def tally_up_to(n_max: int) -> list[dict[str, int]]:
    """The walks for n from 1 to n_max, as records like those of the census."""
    return [
        {"n": n, "k": k, "count": count}
        for n in range(1, n_max + 1)
        for k, count in enumerate(walk(n))
    ]
