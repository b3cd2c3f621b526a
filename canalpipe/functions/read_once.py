"""Telling whether a truth table is read-once."""

from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from canalpipe.expressions.gates import Tree, read_once_tree
from canalpipe.functions.classification import classify
from canalpipe.functions.packed import unpack
from canalpipe.functions.table_arguments import Tables, as_many, batches
from canalpipe.theory.agreeing.candidates import rows_where


def is_read_once(tables: Tables) -> NDArray[np.bool_]:
    """Say of each Boolean function whether AND, OR and NOT can write it with each input named once.

    That depends on what a rule computes, and not on how it is written. Inputs that it ignores are
    left out, and a constant is read-once. Every nested canalizing function is read-once.

    Parameters
    ----------
    tables : str, list or array
        One function or many, of 1 to 24 inputs each, in any form that `classify` takes.

    Returns
    -------
    numpy.ndarray of bool
        A value for each function. `formula` writes a read-once function in that way.

    Raises
    ------
    InputError
        If a table has another length or value, or a rule cannot be read.

    Examples
    --------
    >>> is_read_once(["a & c | a & d | b & c | b & d", "a & b | b & c | a & c", "0000"]).tolist()
    [True, False, True]
    """
    many = as_many(tables, "tables")
    facts = classify(many, detailed=True)
    found = (facts["depth"] == facts["essential"]).to_numpy(copy=True)
    undecided = np.flatnonzero(~found & facts["unate"].to_numpy()).tolist()
    for positions, n, words in batches([many[each] for each in undecided]):
        for position, table in zip(positions, unpack(words, n), strict=True):
            found[undecided[position]] = tree_of(as_number(table), n) is not None
    return found


def as_number(table: NDArray[np.uint8]) -> int:
    """The int whose bit r is row r."""
    return int.from_bytes(np.packbits(table, bitorder="little").tobytes(), "little")


def tree_of(table: int, n: int) -> Tree | None:
    """That of a function that is not constant; None if it is not read-once."""
    return _remembered_tree(table, n) if n <= 8 else _tree(table, n)


def _tree(table: int, n: int) -> Tree | None:
    fixed = partial(_fixed, n)
    used = [each for each in range(n) if fixed(table, each, 0) != table]
    # Over the variables that it uses, a read-once function has an odd weight.
    if (table.bit_count() >> n - len(used)) % 2 == 0:
        return None
    return read_once_tree(table, used, fixed, (1 << 2**n) - 1)


_remembered_tree = lru_cache(maxsize=4096)(_tree)


def _fixed(n: int, table: int, variable: int, value: int) -> int:
    """The half of the rows in which the variable has the value, copied into the other half."""
    half, distance = table & rows_where(n, variable, value), 2 ** (n - 1 - variable)
    return half | (half >> distance if value else half << distance)
