"""The read-once functions: from Stirling numbers, by the children of the root, and listed."""

from collections import Counter
from functools import cache
from itertools import combinations, product
from math import comb

from flint import fmpz

LISTED_N_MAX = 5


def count(n: int) -> int:
    """A tree with k gates is a partition of n + k - 1 things into k blocks of two or more.

    The root is an AND or an OR, and each variable is negated or not.
    """
    trees = sum(
        (-1) ** single
        * comb(n + k - 1, single)
        * int(fmpz.stirling_s2(n + k - 1 - single, k - single))
        for k in range(1, n)
        for single in range(k + 1)
    )
    return trees * 2 ** (n + 1) if n > 1 else 2


def by_weight(n: int) -> Counter[int]:
    """With their negated variables."""
    children = _children(n)
    ands = Counter({2**n - weight: ways for weight, ways in children.items()} if n > 1 else {})
    return Counter({weight: ways * 2**n for weight, ways in (children + ands).items()})


@cache
def _children(n: int) -> Counter[int]:
    """What an AND can have as a child: a variable, or the dual of an AND of two or more."""
    if n == 1:
        return Counter([1])
    ands = sum((_sets_of_children(n, number) for number in range(2, n + 1)), Counter[int]())
    return Counter({2**n - weight: ways for weight, ways in ands.items()})


@cache
def _sets_of_children(n: int, number: int) -> Counter[int]:
    """By the product of their weights. Marking any one of them counts each set `number` times."""
    if number == 1:
        return _children(n)
    marked = Counter[int]()
    for size in range(1, n - number + 2):
        others = _sets_of_children(n - size, number - 1)
        for (own, ways), (weight, sets) in product(_children(size).items(), others.items()):
            marked[own * weight] += comb(n, size) * ways * sets
    return Counter({weight: ways // number for weight, ways in marked.items()})


def listed(n: int) -> set[int]:
    """The tables of every formula of n variables that names each of them once.

    >>> len(listed(3))
    64
    """

    @cache
    def of(variables: frozenset[int]) -> set[int]:
        if len(variables) == 1:
            (bit,) = variables
            rows = range(2**n)
            return {sum(1 << row for row in rows if row >> bit & 1 == value) for value in (0, 1)}
        tables = set()
        for size in range(1, len(variables) // 2 + 1):
            for some in map(frozenset, combinations(variables, size)):
                for one, other in product(of(some), of(variables - some)):
                    tables |= {one & other, one | other}
        return tables

    return of(frozenset(range(n)))
