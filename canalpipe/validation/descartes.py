"""A root of a polynomial: isolated by Descartes' rule of signs, and refined by Newton's method."""

from functools import cache
from itertools import pairwise
from typing import Any

import gmpy2
from flint import fmpq, fmpq_poly, fmpz_poly


class FirstRoot:
    """The first root of a polynomial on the way from `start` to `end`. There must be one."""

    def __init__(self, function: fmpq_poly, start: fmpq, end: fmpq) -> None:
        self._exact: fmpq | None = start
        self._near = cache(self._refined)
        if function(start) == 0:
            return
        self._function = function // function.gcd(function.derivative())
        # No root comes before `near`, and the ends of the stretches that follow it are in `stops`.
        near, stops = start, [end]
        while (roots := _sign_changes(self._function, near, stops[-1])) != 1:
            if roots:
                stops.append((near + stops[-1]) / 2)
            elif function(near := stops.pop()) == 0:
                self._exact = near
                return
        self._exact, self._ends = None, (near, stops[-1])

    def value_of(self, function: fmpq_poly, digits: int) -> Any:
        """Another polynomial at the root, as an MPFR number, worked out with so many digits."""
        with gmpy2.context(precision=4 * digits):
            if self._exact is not None:
                return as_float(function(self._exact))
            return _horner(_floats(function), self._near(digits))

    def sign_of(self, function: fmpq_poly, digits: int) -> int:
        """The sign of another polynomial at the root. The digits rise until it is clear."""
        value = self.value_of(function, digits)
        if self._exact is not None or abs(value) > gmpy2.exp10(-digits // 2):
            return int(gmpy2.sign(value))
        if _sign_changes(function.gcd(self._function), *self._ends) % 2:
            return 0
        return self.sign_of(function, 3 * digits)

    def _refined(self, digits: int) -> Any:
        """A step that would leave the interval halves it instead."""
        function, derivative = _floats(self._function), _floats(self._function.derivative())
        near, far = self._ends
        is_rising = (self._function(near) < 0) == (near < far)
        low, high = sorted(map(as_float, self._ends))
        x, tolerance = (low + high) / 2, gmpy2.exp10(-digits)
        while (value := _horner(function, x)) and high - low > x * tolerance:
            low, high = (low, x) if (value > 0) == is_rising else (x, high)
            step = value / _horner(derivative, x)
            if abs(step) < x * tolerance:
                return x - step
            x = x - step if low < x - step < high else (low + high) / 2
        return x


def as_float(value: fmpq) -> Any:
    """In MPFR, at the present precision."""
    return gmpy2.mpfr(int(value.p)) / int(value.q)


def _floats(function: fmpq_poly) -> list[Any]:
    below = gmpy2.mpfr(int(function.denom()))
    return [int(each) / below for each in reversed(function.numer().coeffs())]


def _horner(coefficients: list[Any], x: Any) -> Any:
    value = gmpy2.mpfr(0)
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


def _sign_changes(function: fmpq_poly, one: fmpq, other: fmpq) -> int:
    """The number of roots strictly between two points, or that plus an even number.

    The substitutions move the stretch to the numbers from 0 to 1, and then to all above 0.
    """
    on_unit = function(fmpq_poly([one, other - one])).numer()
    on_positive = fmpz_poly(on_unit.coeffs()[::-1])(fmpz_poly([1, 1]))
    signs = [each > 0 for each in on_positive.coeffs() if each]
    return sum(before != after for before, after in pairwise(signs))
