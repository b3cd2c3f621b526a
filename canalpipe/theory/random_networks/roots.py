"""The first root of a polynomial on the way from one point to another."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly

from canalpipe.theory.random_networks.reals import Polynomial, Real, TooCoarse, sign


class Root(NamedTuple):
    """A real number, with its minimal polynomial if that is known."""

    place: Real
    minimal: fmpq_poly | None

    @classmethod
    def at(cls, place: fmpq) -> "Root":
        """A rational one."""
        return cls(place, fmpq_poly([-place, 1]))

    def value_of(self, function: Polynomial) -> Real:
        """With a minimal polynomial, any rational value comes out exact."""
        if isinstance(function, fmpq_poly):
            remainder = function if self.minimal is None else function % self.minimal
            if remainder.degree() < 1:
                return remainder[0]
        return arb_poly(function.coeffs())(self.place)


def first_root(function: Polynomial, start: fmpq, end: fmpq) -> Root:
    """The root nearest to `start`, which is none itself. Both points lie between 0 and 1.

    If the coefficients are balls, it lies between the first roots of two exact bounds.
    """
    if isinstance(function, fmpq_poly):
        return _first_exact_root(function, start, end)
    low, high = _lower_bound(function), -_lower_bound(-function)
    if low(start) * high(start) <= 0:
        raise TooCoarse
    one, other = (_first_exact_root(each, start, end).place for each in (low, high))
    if isinstance(one, fmpq) and one == other:
        return Root.at(one)
    return Root(arb(one).union(arb(other)), None)


def _lower_bound(function: arb_poly) -> fmpq_poly:
    """No power of a point from 0 to 1 is negative, so each coefficient is rounded down."""
    scale = 2**ctx.prec
    if not all(each.is_finite() for each in function.coeffs()):
        raise TooCoarse
    floors = [(each * scale).lower().floor().unique_fmpz() for each in function.coeffs()]
    return fmpq_poly(floors, scale)


def _first_exact_root(function: fmpq_poly, start: fmpq, end: fmpq) -> Root:
    """`end`, if there is no root before it."""
    way, first = sign(end - start), Root.at(end)
    for root in _real_roots(function):
        if sign(root.place - start) == way == sign(first.place - root.place):
            first = root
    return first


def _real_roots(function: fmpq_poly) -> Iterator[Root]:
    for factor, _ in function.factor()[1]:
        if factor.degree() == 1:
            yield Root.at(-factor[0] / factor[1])
        else:
            # Arb proves which roots are real, and gives those an imaginary part of exactly 0.
            roots: Any = factor.numer().complex_roots()
            yield from (Root(root.real, factor) for root, _ in roots if root.imag == 0)
