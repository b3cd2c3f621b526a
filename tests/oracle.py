"""The definitions, applied to one truth table at a time in plain Python."""

from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple


class Facts(NamedTuple):
    direction: str
    k: int
    depth: int
    essential: int
    weight: int


def halves(table, variable):
    bit = len(table) >> (variable + 1)
    return [tuple(v for row, v in enumerate(table) if bool(row & bit) == side) for side in (0, 1)]


@cache
def facts(table):
    n = len(table).bit_length() - 1
    splits = [halves(table, variable) for variable in range(n)]
    forcing = [
        (variable, split[side][0], split[1 - side])
        for variable, split in enumerate(splits)
        for side in (0, 1)
        if len(set(split[side])) == 1
    ]
    outputs = tuple(sorted({output for _, output, _ in forcing}))
    direction = {(): "none", (0,): "negative", (1,): "positive", (0, 1): "both"}[outputs]
    depth = 1 + facts(forcing[0][2]).depth if forcing and len(set(table)) == 2 else 0
    k = len({variable for variable, _, _ in forcing})
    return Facts(direction, k, depth, sum(low != high for low, high in splits), sum(table))


@cache
def everything(n):
    """Every function of n variables; a table's index is the number that it spells."""
    return [(table, facts(table)) for table in product((0, 1), repeat=2**n)]


def passes(fact, k=None, direction=None, depth=None):
    if (k, direction, depth) == (None, None, None):
        return fact.k > 0
    return (
        k in (None, fact.k) and direction in (None, fact.direction) and depth in (None, fact.depth)
    )


def all_filters(n):
    sizes = (None, *range(n + 1))
    for k, direction, depth in product(
        sizes, (None, "positive", "negative", "both", "none"), sizes
    ):
        yield {"k": k, "direction": direction, "depth": depth}


def chance(n, weight, p):
    return Fraction(p) ** weight * (1 - Fraction(p)) ** (2**n - weight)


def rounded(value, digits):
    context = Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.divide(*Fraction(value).as_integer_ratio())
