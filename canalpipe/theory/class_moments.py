"""The moments of any class, with signs or without.

Negating an input moves a function's ones and edges, but keeps their number. So the moments of
unate functions are those of monotone ones.
"""

from collections.abc import Callable
from functools import cache
from typing import Generic

from flint import fmpz_poly

from canalpipe.theory import unate
from canalpipe.theory.families import Layered
from canalpipe.theory.filters import Filters
from canalpipe.theory.masses import Masses, R
from canalpipe.theory.moments import Moment, Moments
from canalpipe.theory.recursion import Recursion

# By weight, the edges of some functions of m variables, from m and c.
_Edges = Callable[[int, int], fmpz_poly]


class ClassMoments(Generic[R]):
    """The moments that go with some masses, for edges of c flips.

    >>> ClassMoments(Masses(1, 1)).of(Filters(2, signs="+-"))
    Moment(mass=6, ones=12, edges=8)
    """

    def __init__(self, masses: Masses[R], c: int = 1) -> None:
        self._masses, self._plain = masses, Moments(masses, c)
        self._monotone = cache(lambda unused: _MonotoneMoments(masses, c, unused))

    def of(self, chosen: Filters) -> Moment[R]:
        """The sums over a class, but for its `weight`."""
        if chosen.signs is None:
            return self._plain.among(chosen.nondegenerate).of(chosen.family)
        return chosen.unate(self._masses).over(self._monotone, chosen.family)


class _MonotoneMoments(Moments[R]):
    """Those of the monotone functions that ignore `ignored` given variables, and no others."""

    def __init__(self, masses: Masses[R], c: int, ignored: int) -> None:
        super().__init__(masses, c)
        self._monotone, self._ignored = unate.Monotone(masses, ignored), ignored

    def ways(self, part: Layered) -> int:
        return self._monotone.ways(part)

    def constant(self, n: int, output: int) -> Moment[R]:
        return super().constant(n, output) * int(n == self._ignored)

    def everything(self, n: int) -> Moment[R]:
        return self._from_tallies(n, unate.nondegenerate_by_weight, _nondegenerate_edges)

    def core(self, n: int) -> Moment[R]:
        return self._from_tallies(n, unate.cores_by_weight, _core_edges)

    def _from_tallies(self, n: int, counts: Callable[[int], fmpz_poly], edges: _Edges) -> Moment[R]:
        used = n - self._ignored
        ones = counts(used).derivative().left_shift(1) * 2**self._ignored
        tallies = counts(used), ones, _with_unused(edges, used, self._ignored, self._c)
        return Moment(*(self._monotone.mass_of(n, each) for each in tallies))


def _with_unused(edges: _Edges, m: int, unused: int, c: int) -> fmpz_poly:
    return unate.with_unused(edges, m, unused, c) * 2**unused


def _all_edges(m: int, c: int) -> fmpz_poly:
    from canalpipe.theory.monotone import edges_by_weight  # NumPy is slow to import.

    return fmpz_poly(list(edges_by_weight(m, c)))


@cache
def _nondegenerate_edges(n: int, c: int) -> fmpz_poly:
    return unate.using_all(n, lambda m, unused: _with_unused(_all_edges, m, unused, c))


@cache
def _core_edges(n: int, c: int) -> fmpz_poly:
    if not unate.cores_by_weight(n):
        return fmpz_poly()
    return Recursion.core(_MonotoneMoments(unate.polynomial_masses(), c, 0), n).edges
