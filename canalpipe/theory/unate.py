"""Sums over unate functions, in which each variable only raises or only lowers the output.

Negating variables turns such a function into a monotone one with the same layers and weight. So
the recursion runs over monotone functions, and each variable whose sign is free doubles the sum,
unless the function ignores it. Only a core needs the list of monotone functions.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import comb, prod
from typing import Generic

from flint import fmpz_poly

from canalpipe.theory.families import Core, Family, Layered, innermost
from canalpipe.theory.masses import Masses, R
from canalpipe.theory.recursion import Recursion, V

MAX_CORE = 7
# Flips of several inputs at once need the cores listed one by one.
MAX_LISTED_CORE = 6

_Z = fmpz_poly([0, 1])


def polynomial_masses() -> Masses[fmpz_poly]:
    """Masses whose coefficients are the counts by weight, all at once. They suit small n."""
    return Masses(_Z, fmpz_poly([1]))


class Monotone(Recursion[R]):
    """Masses of the monotone functions that ignore `unused` given variables, and no others."""

    def __init__(self, masses: Masses[R], unused: int) -> None:
        super().__init__()
        self._masses, self._unused = masses, unused
        self._of_one = cache(self._mass_of_one)

    def layer(self, part: Layered, inside: R) -> R:
        return self.around(part) * inside

    def around(self, part: Layered) -> R:
        """The mass of a layer's forced rows, over all choices of the layer."""
        return self._masses.forced(part.n, part.k, part.output) * self.ways(part)

    def ways(self, part: Layered) -> int:
        """The output fixes each variable's canalizing value, so a layer is a set of variables."""
        return comb(max(0, part.n - self._unused), part.k)

    def constant(self, n: int, output: int) -> R:
        """A constant ignores all its variables."""
        return self._masses.constant(n, output) * int(n == self._unused)

    def everything(self, n: int) -> R:
        """All of them with n variables, the unused ones included."""
        return self.mass_of(n, nondegenerate_by_weight(n - self._unused))

    def core(self, n: int) -> R:
        """Taken from whole numbers, since a difference of masses would lose digits."""
        return self.mass_of(n, cores_by_weight(n - self._unused))

    def terms(self, n: int, by_weight: fmpz_poly) -> Iterator[tuple[int, R]]:
        """Each weight that occurs, not counting repeated rows, and the mass of its functions."""
        for weight, count in enumerate(by_weight.coeffs()):
            if count:
                yield weight, self._of_one(n, weight) * int(count)

    def _mass_of_one(self, n: int, weight: int) -> R:
        rows = {1: weight, 0: 2 ** (n - self._unused) - weight}
        # Decimal has no 0 ** 0.
        first, *others = (
            self._masses.rows(self._unused, value) ** times
            for value, times in rows.items()
            if times
        )
        return prod(others, start=first)

    def mass_of(self, n: int, by_weight: fmpz_poly) -> R:
        """The mass of functions that are counted by their weight, without the repeated rows."""
        return self.total(mass for _, mass in self.terms(n, by_weight))


class Unate(Generic[R]):
    """Masses of the unate functions in which `signed` of the variables have a given sign.

    >>> from canalpipe.theory.families import family
    >>> [Unate(Masses(1, 1), signed).of(family(4)) for signed in (0, 2, 4)]
    [1178, 346, 104]
    """

    def __init__(self, masses: Masses[R], signed: int = 0, nondegenerate: bool = False) -> None:
        self._masses, self._signed, self._nondegenerate = masses, signed, nondegenerate
        self.monotone = cache(lambda unused: Monotone(masses, unused))

    def of(self, parts: Family) -> R:
        """The sum over a family whose cores have at most MAX_CORE variables."""
        return self.over(self.monotone, parts)

    def over(self, monotone: Callable[[int], Recursion[V]], parts: Family) -> V:
        """The same for another kind of sum, from its recursion by the unused variables."""
        terms = (monotone(unused).of(parts) * ways for unused, _, ways in self._ways(parts))
        return monotone(0).total(terms)

    def by_unused(self, parts: Family) -> Iterator[tuple[int, int, R]]:
        """The mass, split by the number of unused variables, and of those with no given sign."""
        for unused, idle, ways in self._ways(parts):
            yield unused, idle, self.monotone(unused).of(parts) * ways

    def _ways(self, parts: Family) -> Iterator[tuple[int, int, int]]:
        """Those two numbers, and how many unate functions a monotone one then stands for."""
        for unused in self._possibly_unused(parts):
            free = parts[0].n - self._signed
            for idle in range(max(0, unused - self._signed), min(unused, free) + 1):
                ways = comb(free, idle) * comb(self._signed, unused - idle) << free - idle
                yield unused, idle, ways

    def _possibly_unused(self, parts: Family) -> list[int]:
        ends = innermost(parts)
        numbers = {end.n for end in ends}
        numbers.update(*(range(end.n) for end in ends if isinstance(end, Core)))
        return sorted(numbers & {0} if self._nondegenerate else numbers)


@cache
def cores_by_weight(n: int) -> fmpz_poly:
    """The monotone functions that depend on all n variables and are not canalizing.

    >>> cores_by_weight(3)  # the majority of three
    x^4
    """
    return Recursion.core(Monotone(polynomial_masses(), 0), n) if n >= 3 else fmpz_poly()


@cache
def nondegenerate_by_weight(n: int) -> fmpz_poly:
    """The monotone functions that depend on all n variables."""
    from canalpipe.theory.monotone import monotone_by_weight  # NumPy is slow to import.

    return using_all(n, lambda m, unused: fmpz_poly(list(monotone_by_weight(m))))


def using_all(n: int, tally: Callable[[int, int], fmpz_poly]) -> fmpz_poly:
    """A tally by weight over the monotone functions that depend on all n variables.

    `tally` gives it over all those of m variables, once some unused ones are added. This is
    inclusion-exclusion over the j unused variables, each of which doubles the weight.
    """
    terms = (tally(n - j, j)(_Z**2**j) * ((-1) ** j * comb(n, j)) for j in range(n + 1))
    return sum(terms, fmpz_poly())


def with_unused(tally: Callable[[int, int], fmpz_poly], m: int, unused: int, j: int) -> fmpz_poly:
    """A tally over the sets of j variables, from one over the sets among the m that are used."""
    used = range(max(0, j - unused), min(j, m) + 1)
    return sum((tally(m, i) * comb(unused, j - i) for i in used), fmpz_poly())
