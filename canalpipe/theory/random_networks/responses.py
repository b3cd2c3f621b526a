"""The ones of monotone functions by level, which is the number of inputs that are on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import comb
from operator import add, sub
from typing import Generic

from flint import fmpz_poly

from canalpipe.theory import unate
from canalpipe.theory.families import Layered
from canalpipe.theory.masses import Masses, R
from canalpipe.theory.recursion import Recursion

# By weight, the ones of some functions of m variables, from m and the level.
_Ones = Callable[[int, int], fmpz_poly]


@dataclass(slots=True)
class Response(Generic[R]):
    """Sums over functions of the mass, and for each level of the mass times the ones there."""

    mass: R
    ones: tuple[R, ...]

    def __add__(self, other: "Response[R]") -> "Response[R]":
        return Response(self.mass + other.mass, tuple(map(add, self.ones, other.ones)))

    def __sub__(self, other: "Response[R]") -> "Response[R]":
        return Response(self.mass - other.mass, tuple(map(sub, self.ones, other.ones)))

    def __mul__(self, factor: R | int) -> "Response[R]":
        return Response(self.mass * factor, tuple(each * factor for each in self.ones))


class Responses(Recursion[Response[R]]):
    """Those of the monotone functions that ignore `unused` given variables, and no others.

    >>> from canalpipe.theory.families import family
    >>> Responses(Masses(1, 1), 0).of(family(3, depth=3))
    Response(mass=8, ones=(0, 6, 18, 8))
    """

    def __init__(self, masses: Masses[R], unused: int) -> None:
        super().__init__()
        self._monotone, self._unused = unate.Monotone(masses, unused), unused

    def layer(self, part: Layered, inside: Response[R]) -> Response[R]:
        """An AND reaches its inside when its k inputs are on, and an OR when they are off."""
        padding = (inside.mass * 0,) * part.k
        if part.output == 0:
            ones = padding + inside.ones
        else:
            ones = tuple(
                inner + inside.mass * (comb(part.n, level) - comb(part.n - part.k, level))
                for level, inner in enumerate(inside.ones + padding)
            )
        return Response(inside.mass, ones) * self._monotone.around(part)

    def constant(self, n: int, output: int) -> Response[R]:
        mass = self._monotone.constant(n, output)
        return Response(mass, tuple(mass * (output * comb(n, level)) for level in range(n + 1)))

    def everything(self, n: int) -> Response[R]:
        return self._from_tallies(n, unate.nondegenerate_by_weight, _nondegenerate_ones)

    def core(self, n: int) -> Response[R]:
        return self._from_tallies(n, unate.cores_by_weight, _core_ones)

    def _from_tallies(self, n: int, counts: Callable[[int], fmpz_poly], ones: _Ones) -> Response[R]:
        used, mass_of = n - self._unused, self._monotone.mass_of
        levels = (unate.with_unused(ones, used, self._unused, level) for level in range(n + 1))
        return Response(mass_of(n, counts(used)), tuple(mass_of(n, each) for each in levels))


def _all_ones(m: int, level: int) -> fmpz_poly:
    from canalpipe.theory.monotone import ones_by_weight  # NumPy is slow to import.

    return fmpz_poly(list(ones_by_weight(m, level)))


@cache
def _nondegenerate_ones(n: int, level: int) -> fmpz_poly:
    return unate.using_all(n, lambda m, unused: unate.with_unused(_all_ones, m, unused, level))


@cache
def _core_ones(n: int, level: int) -> fmpz_poly:
    if not unate.cores_by_weight(n):
        return fmpz_poly()
    return Recursion.core(Responses(unate.polynomial_masses(), 0), n).ones[level]
