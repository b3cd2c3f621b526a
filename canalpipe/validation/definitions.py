"""What the definitions say of one truth table, which is an int whose bit r is row r."""

from functools import cache
from itertools import combinations
from typing import NamedTuple

_DIRECTIONS = {(): "none", (0,): "negative", (1,): "positive", (0, 1): "both"}


class Facts(NamedTuple):
    """The inputs are numbered from 1. `flips` counts the rows and inputs that flip the output."""

    canalizing: tuple[int, ...]
    direction: str
    essential: tuple[int, ...]
    layer_sizes: tuple[int, ...]
    is_unate: bool
    is_read_once: bool
    flips: int


def facts_of(table: int, n: int) -> Facts:
    """Test each input of a function of n inputs.

    >>> facts_of(0b11100000, 3)[:4]  # x1 and (x2 or x3)
    ((1,), 'negative', (1, 2, 3), (1, 2))
    """
    sides = {each: _sides(table, n, each) for each in range(1, n + 1)}
    forcing = _forcing(table, n, tuple(sides))
    essential = tuple(each for each, (off, on) in sides.items() if off != on)
    is_unate = all(off | on in (off, on) for off, on in sides.values())
    return Facts(
        canalizing=tuple(sorted({each for each, _, _ in forcing})),
        direction=_DIRECTIONS[tuple(sorted({output for _, _, output in forcing}))],
        essential=essential,
        layer_sizes=_layer_sizes(table, n, essential) if forcing else (),
        is_unate=is_unate,
        # An input that is named once has one sign.
        is_read_once=is_unate and _splits(table, n, essential),
        flips=sum((off ^ on).bit_count() for off, on in sides.values()),
    )


@cache
def _rows_where_on(n: int, variable: int) -> int:
    return sum(1 << row for row in range(2**n) if row >> (n - variable) & 1)


def _sides(table: int, n: int, variable: int) -> tuple[int, int]:
    """The function with an input held at 0, and held at 1."""
    distance = 1 << (n - variable)
    on = table & _rows_where_on(n, variable)
    off = table ^ on
    return off | off << distance, on | on >> distance


def _forcing(table: int, n: int, variables: tuple[int, ...]) -> list[tuple[int, int, int]]:
    """Each input, value and output such that the value forces the output."""
    constants = {0: 0, (1 << 2**n) - 1: 1}
    return [
        (each, value, constants[side])
        for each in variables
        for value, side in enumerate(_sides(table, n, each))
        if side in constants
    ]


def _layer_sizes(table: int, n: int, essential: tuple[int, ...]) -> tuple[int, ...]:
    """Give the canalizing inputs their other values, and go on with what is left."""
    layer = {each: value for each, value, _ in _forcing(table, n, essential)}
    if not layer:
        return ()
    for each, value in layer.items():
        table = _sides(table, n, each)[1 - value]
    left = tuple(each for each in essential if each not in layer)
    return len(layer), *_layer_sizes(table, n, left)


def _splits(table: int, n: int, essential: tuple[int, ...]) -> bool:
    """Whether it has one input or none, or is an AND or an OR of two such that share no input."""
    if len(essential) <= 1:
        return True
    # An OR is the negation of an AND.
    for product in (table, table ^ (1 << 2**n) - 1):
        for size in range(1, len(essential) // 2 + 1):
            for some in combinations(essential, size):
                others = tuple(each for each in essential if each not in some)
                one, other = _for_any(product, n, others), _for_any(product, n, some)
                if one & other == product:
                    return _splits(one, n, some) and _splits(other, n, others)
    return False


def _for_any(table: int, n: int, variables: tuple[int, ...]) -> int:
    """The function that is 1 where some values of these inputs make the table 1."""
    for each in variables:
        off, on = _sides(table, n, each)
        table = off | on
    return table
