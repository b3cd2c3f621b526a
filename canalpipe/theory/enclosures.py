"""Probabilities as Arb balls: intervals that are proved to hold the true value."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from threading import RLock

from flint import arb, ctx, fmpq

from canalpipe.theory.masses import Masses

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
