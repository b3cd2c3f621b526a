"""The mass of a family: the sum over its functions of one^(ones) * zero^(zeros).

With (1, 1) a mass is a count, with (p, 1 - p) a probability, and with (z, 1) a polynomial whose
coefficients are counts by weight. Nothing is computed until it is needed, and then only once.
"""

from collections.abc import Iterable
from functools import cached_property, reduce
from math import comb
from operator import add
from typing import Any, Generic, Protocol, Self, TypeVar

from canalpipe.theory.families import Constant, Family, Layered, Part, family


class Number(Protocol):
    """What the formulas ask of a number type."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...


R = TypeVar("R", bound=Number)


class Masses(Generic[R]):
    """Masses of families, for one choice of what a 1 and a 0 in a truth table weigh.

    >>> Masses(1, 1).of(family(3))
    120
    """

    def __init__(self, one: R, zero: R) -> None:
        self.one, self.zero = one, zero
        self._squares = {0: [zero], 1: [one], None: [one + zero]}
        self._forced: dict[tuple[int, int, int], R] = {}
        self._parts: dict[Part, R] = {}
        self._families: dict[Family, R] = {}

    def of(self, parts: Family) -> R:
        """Mass of a family: its parts are disjoint."""
        if parts not in self._families:
            self._families[parts] = self._sum(map(self.part, parts))
        return self._families[parts]

    def part(self, part: Part) -> R:
        """Mass of one part. A layer is a choice of k variables and of a value for each."""
        if part not in self._parts:
            if isinstance(part, Layered):
                choices = comb(part.n, part.k) << part.k
                mass = self.forced(part.n, part.k, part.output) * choices * self.of(part.inside)
            elif isinstance(part, Constant):
                mass = self.constant(part.n, part.output)
            else:
                mass = self.core(part.n)
            self._parts[part] = mass
        return self._parts[part]

    def rows(self, n: int, output: int | None) -> R:
        """Mass of 2^n rows that all hold `output`, or for None that each hold either value."""
        squares = self._squares[output]
        while len(squares) <= n:
            squares.append(squares[-1] ** 2)
        return squares[n]

    def forced(self, n: int, k: int, output: int) -> R:
        """Mass of the 2^n - 2^(n-k) rows that k variables force: each takes half of the rest."""
        key = n, k, output
        if key not in self._forced:
            last = self.rows(n - k, output)
            self._forced[key] = last if k == 1 else self.forced(n, k - 1, output) * last
        return self._forced[key]

    def constant(self, n: int, output: int) -> R:
        """Mass of a constant function."""
        return self.rows(n, output)

    def core(self, n: int) -> R:
        """Mass of the non-canalizing functions: all functions less the canalizing ones."""
        return self.rows(n, None) - self.of(family(n))

    @cached_property
    def doubled(self) -> "Masses[R]":
        """Masses once an unused variable is added, which repeats every row."""
        one, zero = self.one**2, self.zero**2
        return self if (one, zero) == (self.one, self.zero) else Masses(one, zero)

    def _sum(self, terms: Iterable[R]) -> R:
        terms = iter(terms)
        first = next(terms, None)
        return self.one * 0 if first is None else reduce(add, terms, first)


class NondegenerateMasses(Masses[R]):
    """Masses of only those functions that depend on all their variables.

    A function depends on the variables in its layers, so only its innermost part is in question.

    >>> NondegenerateMasses(Masses(1, 1)).of(family(4, depth=2))
    288
    """

    def __init__(self, plain: Masses[R]) -> None:
        super().__init__(plain.one, plain.zero)
        self._plain = plain

    def constant(self, n: int, output: int) -> R:
        """A constant depends on all its variables only if it has none."""
        return self.rows(0, output) if n == 0 else self.one * 0

    def core(self, n: int) -> R:
        """Inclusion-exclusion over the set of j unused variables."""
        masses, terms = self._plain, []
        for j in range(n - 1):
            terms.append(masses.of(family(n - j, k=0)) * ((-1) ** j * comb(n, j)))
            masses = masses.doubled
        return self._sum(reversed(terms))
