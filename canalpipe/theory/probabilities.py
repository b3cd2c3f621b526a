"""Probabilities in which every digit is certified and the last is correctly rounded."""

from collections.abc import Sequence
from decimal import (
    MAX_EMAX,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    Context,
    Decimal,
    Inexact,
    localcontext,
)
from fractions import Fraction

from flint import arb

from canalpipe.arguments import MAX_DIGITS, Bias, bias, integer
from canalpipe.theory.enclosures import enclosed_masses, enough_bits, precision
from canalpipe.theory.families import Direction, Family, select
from canalpipe.theory.masses import Masses

MAX_N = 50
_MAX_BITS = 2**22


def rounding(digits: int) -> Context:
    """A context that rounds to `digits` digits, ties to even, and does not underflow."""
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])


def scientific(value: Decimal, digits: int) -> str:
    """How a probability of at most `digits` digits is printed.

    >>> scientific(Decimal("0.0625"), 5), scientific(Decimal(0), 5)
    ('6.2500e-2', '0')
    """
    return f"{value:.{digits - 1}e}" if value else "0"


class Certifier:
    """Rounds probabilities at one bias. It keeps its work, so that a run of values shares it."""

    def __init__(self, p: Fraction, digits: int) -> None:
        self._p, self._digits = p, digits
        self._rounding = rounding(digits)
        self._masses: dict[int, Masses[arb]] = {}

    def texts(self, families: Sequence[Family]) -> list[str]:
        """The probability of each family, in scientific notation."""
        bits = enough_bits(self._p, self._digits)
        with precision(bits):
            return [scientific(self._settle(parts, bits), self._digits) for parts in families]

    def _settle(self, parts: Family, bits: int) -> Decimal:
        value = self._from_enclosure(parts, bits)
        if value is None:
            value = self._from_exact(parts, bits)
        if value is not None:
            return value
        if bits > _MAX_BITS:
            raise ValueError(
                f"digits is {self._digits}, where this value is too close to a tie to round; "
                "ask for one digit more."
            )
        with precision(2 * bits):
            return self._settle(parts, 2 * bits)

    def _from_enclosure(self, parts: Family, bits: int) -> Decimal | None:
        """Rounding is monotonic: if both ends of the enclosure round alike, so does the value."""
        if bits not in self._masses:
            self._masses[bits] = enclosed_masses(self._p)
        middle, radius, exponent = self._masses[bits].of(parts).mid_rad_10exp(bits // 4)
        rounded = self._rounding.create_decimal
        low, high = rounded(int(middle - radius)), rounded(int(middle + radius))
        return self._rounding.scaleb(low, int(exponent)) if low == high else None

    def _from_exact(self, parts: Family, length: int) -> Decimal | None:
        """Settle a tie, which no enclosure can, if `length` digits hold every step exactly.

        Decimals, unlike fractions, stay short at p = 0.1, where ties occur up to n = 48.
        """
        exact = rounding(length)
        exact.traps[Inexact] = True
        ones, total = self._p.as_integer_ratio()
        try:
            with localcontext(exact):
                masses = Masses(Decimal(ones), Decimal(total - ones))
                mass, everything = masses.of(parts), masses.rows(parts[0].n, None)
        except Inexact:
            return None
        return self._rounding.divide(mass, everything)


def probability(
    n: int,
    p: Bias,
    *,
    k: int | None = None,
    direction: Direction | None = None,
    depth: int | None = None,
    digits: int = 50,
) -> Decimal:
    """The probability that a random function of n variables passes every filter.

    Each row of the truth table is 1 with probability p, independently. With none of `k`,
    `direction` and `depth`, the class is all canalizing functions.

    Args:
        n: number of variables, from 1 to 50.
        p: the bias, read exactly: "1/3", Fraction(1, 3), "1e-20", or 0.1 for one tenth.
        k, direction, depth: as for `count`.
        digits: significant digits, from 1 to 1,000; correctly rounded, ties to even.

    >>> probability(3, 0.3, digits=8)
    Decimal('0.65986552')
    >>> probability(12, "1/2", digits=10)
    Decimal('1.485286103E-615')
    """
    parts = select(integer("n", n, 1, MAX_N), k, direction, depth)
    certifier = Certifier(bias(p), integer("digits", digits, 1, MAX_DIGITS))
    return Decimal(certifier.texts([parts])[0])
