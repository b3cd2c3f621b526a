"""Sums over unate functions, in which each variable only raises or only lowers the output.

Negating variables turns such a function into a monotone one with the same layers and weight. So
the recursion runs over monotone functions, and each variable whose sign is free doubles the sum,
unless the function ignores it. Only a core needs the list of monotone functions.
"""

from collections.abc import Iterator
from functools import cache
from math import comb, prod
from typing import Generic

from flint import fmpz_poly

from canalpipe.theory.families import Core, Family, Layered, innermost
from canalpipe.theory.masses import Masses, R
from canalpipe.theory.recursion import Recursion

MAX_CORE = 7

_Z = fmpz_poly([0, 1])


def polynomial_masses() -> Masses[fmpz_poly]:
    """Masses whose coefficients are the counts by weight, all at once. They suit small n."""
    return Masses(_Z, fmpz_poly([1]))


class Monotone(Recursion[R]):
    """Masses of the monotone functions that ignore `unused` given variables, and no others."""

    def __init__(self, masses: Masses[R], unused: int) -> None:
        super().__init__()
        self._masses, self._unused = masses, unused

    def layer(self, part: Layered, inside: R) -> R:
        """The output fixes each variable's canalizing value, so a layer is a set of variables."""
        ways = comb(max(0, part.n - self._unused), part.k)
        return self._masses.forced(part.n, part.k, part.output) * ways * inside

    def constant(self, n: int, output: int) -> R:
        """A constant ignores all its variables."""
        return self._masses.constant(n, output) * int(n == self._unused)

    def everything(self, n: int) -> R:
        """All of them with n variables, the unused ones included."""
        return self._total(n, _nondegenerate_by_weight(n - self._unused))

    def core(self, n: int) -> R:
        """Taken from whole numbers, since a difference of masses would lose digits."""
        return self._total(n, cores_by_weight(n - self._unused))

    def terms(self, n: int, by_weight: fmpz_poly) -> Iterator[tuple[int, R]]:
        """Each weight that occurs, not counting repeated rows, and the mass of its functions."""
        for weight, count in enumerate(by_weight.coeffs()):
            if count:
                rows = {1: weight, 0: 2 ** (n - self._unused) - weight}
                # Decimal has no 0 ** 0.
                first, *others = (
                    self._masses.rows(self._unused, value) ** times
                    for value, times in rows.items()
                    if times
                )
                yield weight, prod(others, start=first * int(count))

    def _total(self, n: int, by_weight: fmpz_poly) -> R:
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
        return self._masses.total(mass for _, _, mass in self.by_unused(parts))

    def by_unused(self, parts: Family) -> Iterator[tuple[int, int, R]]:
        """That sum, split by the number of unused variables, and of those with no given sign."""
        for unused in self._possibly_unused(parts):
            free, mass = parts[0].n - self._signed, self.monotone(unused).of(parts)
            for idle in range(max(0, unused - self._signed), min(unused, free) + 1):
                ways = comb(free, idle) * comb(self._signed, unused - idle) << free - idle
                yield unused, idle, mass * ways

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
def _nondegenerate_by_weight(n: int) -> fmpz_poly:
    """Inclusion-exclusion over j unused variables, each of which doubles the weight."""
    from canalpipe.theory.monotone import monotone_by_weight  # NumPy is slow to import.

    terms = (
        fmpz_poly(list(monotone_by_weight(n - j)))(_Z**2**j) * ((-1) ** j * comb(n, j))
        for j in range(n + 1)
    )
    return sum(terms, fmpz_poly())
