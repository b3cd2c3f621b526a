"""A family's mass, together with its sums of ones and of edges, from which the means follow.

An edge is a pair of rows that differ in c variables and in their value. Usually c is 1.
"""

from dataclasses import dataclass
from math import comb
from typing import Generic

from canalpipe.theory.families import Layered
from canalpipe.theory.masses import Masses, R
from canalpipe.theory.recursion import Recursion


@dataclass(slots=True)
class Moment(Generic[R]):
    """Sums over functions of the mass, of the mass times the weight, and of it times the edges."""

    mass: R
    ones: R
    edges: R

    def __add__(self, other: "Moment[R]") -> "Moment[R]":
        return Moment(self.mass + other.mass, self.ones + other.ones, self.edges + other.edges)

    def __sub__(self, other: "Moment[R]") -> "Moment[R]":
        return Moment(self.mass - other.mass, self.ones - other.ones, self.edges - other.edges)

    def __mul__(self, factor: R | int) -> "Moment[R]":
        return Moment(self.mass * factor, self.ones * factor, self.edges * factor)


class Moments(Recursion[Moment[R]]):
    """The moments that go with some masses. Each row is repeated by `unused` more variables.

    >>> from canalpipe.theory.families import family
    >>> Moments(Masses(1, 1)).of(family(2))
    Moment(mass=14, ones=28, edges=24)
    """

    def __init__(self, masses: Masses[R], c: int = 1, unused: int = 0) -> None:
        super().__init__()
        self._masses, self._c, self._unused = masses, c, unused

    def layer(self, part: Layered, inside: Moment[R]) -> Moment[R]:
        """Keep the inner edges, and add the outer ones of each inner row unlike the output."""
        ones = differing = inside.ones
        if part.output:
            inner_rows = 2 ** (part.n - part.k + self._unused)
            differing = inside.mass * inner_rows - ones
            ones = inside.mass * 2 ** (part.n + self._unused) - differing
        around = self._masses.forced(part.n, part.k, part.output)
        whole = Moment(
            inside.mass, ones, inside.edges + differing * self._partners(part.n, part.n - part.k)
        )
        return whole * (around * self.ways(part))

    def ways(self, part: Layered) -> int:
        """The choices of a layer's variables and of their canalizing values."""
        return self._masses.ways(part.n, part.k)

    def constant(self, n: int, output: int) -> Moment[R]:
        """A constant has no edges."""
        mass = self._masses.constant(n, output)
        return Moment(mass, mass * (output << n + self._unused), mass * 0)

    def everything(self, n: int) -> Moment[R]:
        """Each pair of rows that are not repeats of one row is an edge in two ways."""
        if n == 0:
            return self.constant(0, 0) + self.constant(0, 1)
        one, zero, rows = self._masses.one, self._masses.zero, 2 ** (n + self._unused)
        either = one + zero
        others = either ** (2**n - 2)
        ones, edges = (
            one * rows * (either * others),
            one * zero * (self._partners(n, 0) * rows) * others,
        )
        return Moment(self._masses.everything(n), ones, edges)

    def doubled(self) -> "Moments[R]":
        """An unused variable repeats every row."""
        return Moments(self._masses.doubled(), self._c, self._unused + 1)

    def _partners(self, n: int, inner: int) -> int:
        """The rows that are c flips from a given row, outside a subcube around it."""
        return comb(n + self._unused, self._c) - comb(inner + self._unused, self._c)
