"""The mass of a family: the sum over its functions of one^(ones) * zero^(zeros).

With (1, 1) a mass is a count, with (p, 1 - p) a probability, and with (z, 1) a polynomial whose
coefficients are counts by weight. Another universe of functions overrides `ways` and `everything`.
"""

from math import comb
from typing import Protocol, Self, TypeVar

from canalpipe.theory.families import Layered
from canalpipe.theory.recursion import Recursion, Summand


class Number(Summand, Protocol):
    """What the formulas ask of a number type."""

    def __pow__(self, exponent: int, /) -> Self: ...


R = TypeVar("R", bound=Number)


class Masses(Recursion[R]):
    """Masses among all functions, for one choice of what a 1 and a 0 in a truth table weigh.

    >>> from canalpipe.theory.families import family
    >>> Masses(1, 1).of(family(3)), Masses(1, 1).among(nondegenerate=True).of(family(4, depth=2))
    (120, 288)
    """

    def __init__(self, one: R, zero: R) -> None:
        super().__init__()
        self.one, self.zero = one, zero
        self._rows = {(0, 0): zero, (0, 1): one, (0, None): one + zero}
        self._forced: dict[tuple[int, int, int], R] = {}

    def ways(self, n: int, k: int) -> int:
        """A layer is a choice of k of the n variables, and of a value for each."""
        return comb(n, k) << k

    def everything(self, n: int) -> R:
        """Each row holds either value."""
        return self.rows(n, None)

    def layer(self, part: Layered, inside: R) -> R:
        """The forced rows and those inside are apart, so their masses multiply."""
        return self.forced(part.n, part.k, part.output) * self.ways(part.n, part.k) * inside

    def constant(self, n: int, output: int) -> R:
        """All rows hold the same value."""
        return self.rows(n, output)

    def of_one_function(self, n: int, weight: int) -> R:
        """The mass of any function that has so many ones."""
        return self.one**weight * self.zero ** (2**n - weight)

    def doubled(self) -> Self:
        """The masses once an unused variable is added, so that each row stands for two."""
        one, zero = self.one**2, self.zero**2
        return self if (one, zero) == (self.one, self.zero) else type(self)(one, zero)

    def rows(self, n: int, output: int | None) -> R:
        """Mass of 2^n rows that all hold `output`, or for None that each hold either value."""
        if (n, output) not in self._rows:
            self._rows[n, output] = self.rows(n - 1, output) ** 2
        return self._rows[n, output]

    def forced(self, n: int, k: int, output: int) -> R:
        """Mass of the 2^n - 2^(n-k) rows that k variables force: each takes half of the rest."""
        key = n, k, output
        if key not in self._forced:
            last = self.rows(n - k, output)
            self._forced[key] = last if k == 1 else self.forced(n, k - 1, output) * last
        return self._forced[key]
