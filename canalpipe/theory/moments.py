"""A family's mass, together with its sums of ones and of edges, from which the means follow.

An edge is a pair of rows that differ in one variable and in their value.
"""

from dataclasses import dataclass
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
    """The moments that go with some masses. Each row stands for `copies` rows.

    >>> from canalpipe.theory.families import family
    >>> Moments(Masses(1, 1)).of(family(2))
    Moment(mass=14, ones=28, edges=24)
    """

    def __init__(self, masses: Masses[R], copies: int = 1) -> None:
        super().__init__()
        self._masses, self._copies = masses, copies

    def layer(self, part: Layered, inside: Moment[R]) -> Moment[R]:
        """The edges inside stay, and an inner row that differs from the output adds k."""
        ones = differing = inside.ones
        if part.output:
            inner_rows = self._copies << part.n - part.k
            differing = inside.mass * inner_rows - ones
            ones = inside.mass * (self._copies << part.n) - differing
        around = self._masses.forced(part.n, part.k, part.output)
        whole = Moment(inside.mass, ones, inside.edges + differing * part.k)
        return whole * (around * self._masses.ways(part.n, part.k))

    def constant(self, n: int, output: int) -> Moment[R]:
        """A constant has no edges."""
        mass = self._masses.constant(n, output)
        return Moment(mass, mass * (output * self._copies << n), mass * 0)

    def everything(self, n: int) -> Moment[R]:
        """Each of the n 2^(n-1) pairs of neighbours is an edge in two ways."""
        if n == 0:
            return self.constant(0, 0) + self.constant(0, 1)
        one, zero, rows = self._masses.one, self._masses.zero, self._copies << n
        either = one + zero
        others = either ** (2**n - 2)
        ones, edges = one * rows * (either * others), one * zero * (n * rows) * others
        return Moment(self._masses.everything(n), ones, edges)

    def doubled(self) -> "Moments[R]":
        """An unused variable doubles ones and edges."""
        return Moments(self._masses.doubled(), 2 * self._copies)
