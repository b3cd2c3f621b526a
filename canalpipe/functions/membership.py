"""Telling whether truth tables belong to a class."""

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from canalpipe.functions.table_arguments import Tables, as_many, batches, index_of
from canalpipe.functions.table_facts import TableFacts
from canalpipe.theory.families import DIRECTION_CODES
from canalpipe.theory.filters import Filters
from canalpipe.theory.kinds import kind_named


def is_kind(tables: Tables, kind: str) -> NDArray[np.bool_]:
    """Say of each Boolean function whether it is in a class.

    That depends on what a rule computes, and not on how it is written. Inputs that it ignores are
    left out, so a constant is in every class.

    Parameters
    ----------
    tables : str, list, array or Model
        One function or many, of 1 to 24 inputs each, in any form that `classify` takes.
    kind : str
        Any class that `count` takes.

    Returns
    -------
    numpy.ndarray of bool
        A value for each function.

    Raises
    ------
    InputError
        If a table has another length or value, or a rule cannot be read. For "threshold", also if
        a unate rule has over 7 inputs outside its canalizing layers.

    Examples
    --------
    >>> is_kind(["a & (b | c)", "a & b | c & d", "0011"], "nested").tolist()
    [True, False, True]
    """
    holds, many = kind_named(kind).holds, as_many(tables, "tables")
    found = np.empty(len(many), bool)
    for positions, n, words in batches(many):
        found[index_of(positions)] = holds(TableFacts(words, n))
    return found


def is_read_once(tables: Tables) -> NDArray[np.bool_]:
    """Say of each Boolean function whether AND, OR and NOT can write it with each input named once.

    It is ``is_kind(tables, "read_once")``. Every nested canalizing function is read-once.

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
    return is_kind(tables, "read_once")


def members(chosen: Filters, tables: TableFacts) -> NDArray[np.bool_]:
    """Which tables of its n inputs a class holds."""
    found = chosen.kind.holds(tables).copy()
    if chosen.nondegenerate or chosen.kind.uses_every_input:
        found &= tables.essential == chosen.n
    for name in ("k", "depth", "layers"):
        if (allowed := getattr(chosen, name)) is not None:
            found &= np.isin(getattr(tables, name), list(allowed))
    if chosen.direction is not None:
        found &= np.array(DIRECTION_CODES)[tables.direction] == chosen.direction
    if chosen.layer_sizes is not None:
        found &= tables.layer_ends == sum(1 << depth for depth in accumulate(chosen.layer_sizes))
    if chosen.weight is not None:
        found &= tables.weight == chosen.weight
    for place, sign in enumerate(chosen.signs or ""):
        never_rises, never_falls = tables.rises[place] == 0, tables.falls[place] == 0
        found &= {"+": never_falls, "-": never_rises, "?": never_falls | never_rises}[sign]
    return found
