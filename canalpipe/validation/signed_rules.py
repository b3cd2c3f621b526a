"""The rules with activators alone, listed one by one and tested against the definitions."""

from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from canalpipe.validation.monotone import listed

_Tables: TypeAlias = NDArray[np.uint64]


def tally_up_to(n_max: int) -> list[dict[str, list[list[int]]]]:
    """For each n from 1, the tallies of each class."""
    return [_tallies(n) for n in range(1, n_max + 1)]


def _tallies(n: int) -> dict[str, list[list[int]]]:
    """By weight: the number of rules, and then their ones in the rows with 0, 1, ... inputs on."""
    halves = listed(n - 1).astype(np.uint64)
    rules = np.concatenate(
        [halves[halves | high == high] | high << 2 ** (n - 1) for high in halves]
    )
    canalizing = rules[_is_canalizing(rules, n)]
    nested = canalizing[_is_nested(canalizing, n)]
    classes = {"any": rules, "canalizing": canalizing, "nested": nested}
    return {name: _tally(members, n) for name, members in classes.items()}


def _tally(rules: _Tables, n: int) -> list[list[int]]:
    weights = np.bitwise_count(rules)
    levels = (sum(1 << row for row in range(2**n) if row.bit_count() == j) for j in range(n + 1))
    values = [None, *(np.bitwise_count(rules & rows) for rows in levels)]
    return [np.bincount(weights, each, 2**n + 1).astype(int).tolist() for each in values]


def _halves(n: int) -> list[int]:
    """For each variable and value, the rows in which it has that value."""
    return [
        sum(1 << row for row in range(2**n) if row >> bit & 1 == value)
        for bit, value in product(range(n), (0, 1))
    ]


def _is_constant_on(rules: _Tables, rows: _Tables | int) -> NDArray[np.bool_]:
    ones = rules & rows
    return np.logical_or(ones == 0, ones == rows)


def _is_canalizing(rules: _Tables, n: int) -> NDArray[np.bool_]:
    found = np.zeros(len(rules), bool)
    for rows in _halves(n):
        found |= _is_constant_on(rules, rows)
    return found


def _is_nested(rules: _Tables, n: int) -> NDArray[np.bool_]:
    """Removing constant halves leaves one row, and an odd weight shows that no input is unused."""
    left = np.full(len(rules), 2**2**n - 1, np.uint64)
    for half in _halves(n) * n:
        rows = left & np.uint64(half)
        left = np.where(_is_constant_on(rules, rows) & (rows != left), left ^ rows, left)
    return np.logical_and(np.bitwise_count(left) == 1, np.bitwise_count(rules) % 2 == 1)
