"""Polynomials in z whose coefficients are computed only when asked for.

Written out, the weight polynomial at n = 16 takes hundreds of megabytes. One coefficient of it
needs only a few hundred binomial coefficients, because every product in the formulas has a
single power of z as one factor.
"""

from collections.abc import Callable

from flint import fmpz

_NOTHING = fmpz(0)


class Series:
    """A polynomial with no terms below z^low or above z^high.

    >>> ((Z + ONE) ** 4 * Z - Z * 3)[3]
    6
    """

    def __init__(self, low: int, high: int, coefficient: Callable[[int], fmpz]) -> None:
        self.low, self.high = low, high
        self._coefficient = coefficient
        self._known: dict[int, fmpz] = {}

    def __getitem__(self, power: int) -> fmpz:
        if not self.low <= power <= self.high:
            return _NOTHING
        if power not in self._known:
            self._known[power] = self._coefficient(power)
        return self._known[power]

    def __add__(self, other: "Series") -> "Series":
        return _Sum((*getattr(self, "terms", [self]), other))

    def __sub__(self, other: "Series") -> "Series":
        return self + other * -1

    def __mul__(self, other: "Series | int") -> "Series":
        if isinstance(other, int):
            return Series(self.low, self.high, lambda power: self[power] * other)

        def convolution(power: int) -> fmpz:
            first, last = max(self.low, power - other.high), min(self.high, power - other.low)
            return sum((self[i] * other[power - i] for i in range(first, last + 1)), _NOTHING)

        return Series(self.low + other.low, self.high + other.high, convolution)

    def __pow__(self, exponent: int) -> "Series":
        raise TypeError("only a power of z, or a sum of two, can be raised to a power")


class _Sum(Series):
    """A sum of many series, whose coefficients are added only when they are asked for."""

    def __init__(self, terms: tuple[Series, ...]) -> None:
        def coefficient(power: int) -> fmpz:
            return sum((each[power] for each in terms if each.low <= power <= each.high), _NOTHING)

        super().__init__(
            min(each.low for each in terms), max(each.high for each in terms), coefficient
        )
        self.terms = terms


class Binomial(Series):
    """z^shift * (1 + z^step)^exponent, whose powers keep this closed form."""

    def __init__(self, shift: int, step: int = 1, exponent: int = 0) -> None:
        def coefficient(power: int) -> fmpz:
            chosen, remainder = divmod(power - shift, step)
            return _NOTHING if remainder else fmpz.bin_uiui(exponent, chosen)

        super().__init__(shift, shift + step * exponent, coefficient)
        self.step, self.exponent = step, exponent

    def __add__(self, other: Series) -> Series:
        single_terms = isinstance(other, Binomial) and self.exponent == other.exponent == 0
        if single_terms and self.low != other.low:
            return Binomial(min(self.low, other.low), abs(self.low - other.low), 1)
        return super().__add__(other)

    def __pow__(self, exponent: int) -> Series:
        return Binomial(self.low * exponent, self.step, self.exponent * exponent)


Z: Series = Binomial(1)
ONE: Series = Binomial(0)
