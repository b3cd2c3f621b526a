"""Rounding to the published form, in whole numbers alone."""

from fractions import Fraction

from flint import fmpq, fmpz

# A float has too few digits for the exponents at n = 50.
_LOG10_OF_2 = Fraction("0.301029995663981195213738894724")


def is_halfway(scaled: str, digits: int) -> bool:
    """Whether the digits past the first `digits` are 5 and then zeros."""
    return scaled[digits:].rstrip("0") == "5"


def round_scaled(scaled: str, exponent: int, digits: int) -> str:
    """scaled * 10^exponent to `digits` digits, ties to even. `scaled` has more digits than that.

    >>> round_scaled("625", -4, 2), round_scaled("9951", -4, 2)
    ('6.2e-2', '1.0e+0')
    """
    head, tail = scaled[:digits], scaled[digits:].rstrip("0")
    if tail > "5" or (tail == "5" and head[-1] in "13579"):
        head = str(int(head) + 1)
    mantissa = f"{head[0]}.{head[1:digits]}".rstrip(".")
    return f"{mantissa}e{exponent + len(scaled) - digits + len(head) - 1:+d}"


def shift_for(binary_exponent: int, digits: int) -> int:
    """The power of ten that gives a number near 2^binary_exponent over `digits` whole digits."""
    return digits + 2 - binary_exponent * _LOG10_OF_2.numerator // _LOG10_OF_2.denominator


def round_rational(value: fmpq, digits: int) -> str:
    """An exact value that is not negative, correctly rounded.

    >>> round_rational(fmpq(2, 3), 3)
    '6.67e-1'
    """
    if value == 0:
        return "0"
    shift = shift_for(value.p.bit_length() - value.q.bit_length(), digits)
    whole, remainder = divmod(value.p * fmpz(10) ** shift, value.q)
    # One more digit keeps a value just above a tie from being taken for the tie.
    return round_scaled(f"{whole}{int(remainder != 0)}", -shift - 1, digits)
