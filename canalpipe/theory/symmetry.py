"""The universes of functions up to symmetry, whose sizes come from Burnside's lemma."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from math import factorial, gcd
from typing import Literal, TypeAlias, get_args

from canalpipe.theory.families import Core, Family, is_literals
from canalpipe.theory.masses import Masses

MAX_N = 20

Symmetry: TypeAlias = Literal["permutation", "np", "npn"]
SYMMETRIES: tuple[Symmetry, ...] = get_args(Symmetry)
# How a symmetry moves the rows: the number of its cycles of each length.
_Cycles: TypeAlias = dict[int, int]


class _Classes(Masses[int]):
    """Counts up to permutation of the variables, and if `signed` up to their negation too."""

    def __init__(self, signed: bool) -> None:
        super().__init__(1, 1)
        self._signed = signed

    def ways(self, n: int, k: int) -> int:
        """All that tells layers apart is how many of their variables are negated."""
        return 1 if self._signed else k + 1

    def everything(self, n: int) -> int:
        """Burnside's lemma: a symmetry keeps the functions that are constant on its cycles."""
        return _fixed(n, self._signed)[0]


def classes(n: int, parts: Family, up_to: str) -> int:
    """The number of a family's classes. For npn, it must hold the negations of its members.

    >>> from canalpipe.theory.families import family
    >>> [classes(4, family(4), up_to) for up_to in SYMMETRIES]
    [294, 43, 22]
    """
    found = _Classes(signed=up_to != "permutation").of(parts)
    if up_to != "npn":
        return found
    # Negating the output pairs off the np classes, but for those that it keeps. A canalizing
    # function keeps its direction, so of those only the class of a single variable is kept.
    kept = int(any(map(is_literals, parts)))
    if any(isinstance(part, Core) for part in parts):
        kept += _fixed(n, True)[1] - 1
    return (found + kept) // 2


@cache
def _fixed(n: int, signed: bool) -> tuple[int, int]:
    """The mean numbers of functions that a symmetry keeps, and that it turns into their negation.

    The second kind alternate along each cycle, so all cycles must have an even length.
    """
    order = factorial(n) << n * signed
    kept, negated = Counter[int](), Counter[int]()
    for cycles, centralizer in _cycle_types(n, n, signed):
        count = sum(cycles.values())
        kept[count] += order // centralizer
        if not any(length % 2 for length in cycles):
            negated[count] += order // centralizer
    first, second = (
        sum(each[count] << count for count in sorted(each)) for each in (kept, negated)
    )
    return first // order, second // order


@cache
def _cycle_types(n: int, longest: int, signed: bool) -> tuple[tuple[_Cycles, int], ...]:
    """Each type of symmetry with no longer cycle of variables, and the size of its centralizer."""
    if n == 0:
        return (({1: 1}, 1),)
    return tuple(
        (_product(cycles, rest), centralizer * others)
        for length in range(1, min(n, longest) + 1)
        for times in range(1, n // length + 1)
        for cycles, centralizer in _equal_cycles(length, times, signed)
        for rest, others in _cycle_types(n - length * times, length - 1, signed)
    )


def _equal_cycles(length: int, times: int, signed: bool) -> Iterator[tuple[_Cycles, int]]:
    """The types with `times` cycles of one length, of which any number may negate."""
    for negating in range(times + 1 if signed else 1):
        cycles = {1: 1}
        for index in range(times):
            cycles = _product(cycles, _necklaces(length, index < negating))
        yield (
            cycles,
            (length << signed) ** times * factorial(negating) * factorial(times - negating),
        )


@cache
def _necklaces(length: int, negating: bool) -> _Cycles:
    """How one cycle of variables moves its own 2^length rows."""
    cycles: _Cycles = {}
    order = length << negating
    for steps in range(1, order + 1):
        if order % steps == 0:
            # A negating cycle brings a row back only after an even number of half turns.
            half_turn = negating and length % steps == 0
            back = 0 if half_turn else 2 ** (steps >> negating)
            sooner = sum(each * count for each, count in cycles.items() if steps % each == 0)
            if back > sooner:
                cycles[steps] = (back - sooner) // steps
    return cycles


def _product(first: _Cycles, second: _Cycles) -> _Cycles:
    """Cycles of lengths a and b, side by side, make gcd(a, b) cycles of length lcm(a, b)."""
    cycles: _Cycles = {}
    for a, many in first.items():
        for b, more in second.items():
            common = gcd(a, b)
            length = a * b // common
            cycles[length] = cycles.get(length, 0) + many * more * common
    return cycles
