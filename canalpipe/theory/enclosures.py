"""Arb balls, intervals that are proved to hold the true value, and rounding them to digits."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from threading import RLock

from flint import arb, ctx, fmpq, fmpz

from canalpipe.errors import InputError
from canalpipe.theory.masses import Masses

MAX_BITS = 2**22

_LOCK = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set Arb's precision for a block. All threads share that setting, hence the lock."""
    with _LOCK, ctx.workprec(bits):
        yield


def enough_bits(p: Fraction, digits: int) -> int:
    """A precision that nearly always yields `digits` digits.

    The one subtraction in the formulas leaves a core's mass, which is of order min(p, 1-p)^2.
    """
    return digits * 10 // 3 + 2 * p.denominator.bit_length() + 128


def enclosed_masses(p: Fraction) -> Masses[arb]:
    """Masses at bias p. Make and use them inside `precision`."""
    exact = fmpq(p.numerator, p.denominator)
    return Masses(arb(exact), arb(1 - exact))


def over_power_of_two(above: int, below: int) -> Decimal:
    """The exact quotient. Each halving adds one digit at most.

    >>> over_power_of_two(6, 16)
    Decimal('0.375')
    """
    return rounding(above.bit_length() + below.bit_length()).divide(above, below)


def rounding(digits: int) -> Context:
    """A context that rounds to `digits` digits, ties to even, and does not underflow."""
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, traps=[])


def rounded_ends(ball: arb, context: Context, bits: int) -> tuple[Decimal, Decimal]:
    """Both ends of an interval, rounded. If they are equal, that is its value, rounded."""
    middle, radius, exponent = map(int, ball.mid_rad_10exp(bits // 4))
    return context.scaleb(middle - radius, exponent), context.scaleb(middle + radius, exponent)


def rounded_quotient(above: fmpz | int, below: fmpz | int, digits: int) -> Decimal:
    """A ratio of counts, correctly rounded. Converting long ones to Decimal would take minutes.

    >>> rounded_quotient(1, 8, 2), rounded_quotient(1, 4, 5)
    (Decimal('0.12'), Decimal('0.25000'))
    """
    if above == 0:
        return Decimal(0)
    places = digits + 2 + max(0, below.bit_length() - above.bit_length()) // 3
    whole, remainder = divmod(fmpz(above) * fmpz(10) ** places, below)
    # One more digit keeps a value just above a tie from being taken for the tie.
    return rounding(digits).create_decimal(f"{whole}{int(remainder != 0)}e-{places + 1}")


def too_close(digits: int) -> InputError:
    """The error for a value that MAX_BITS do not settle."""
    return InputError(
        f"digits is {digits}, where this value is too close to a tie to round; "
        "ask for one digit more."
    )


def scientific(value: Decimal, digits: int) -> str:
    """How a value of at most `digits` digits is printed.

    >>> scientific(Decimal("0.0625"), 5), scientific(Decimal(0), 5)
    ('6.2500e-2', '0')
    """
    return f"{value:.{digits - 1}e}" if value else "0"
