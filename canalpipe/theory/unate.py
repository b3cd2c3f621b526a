"""The universe of unate functions: those that are monotone, rising or falling, in each variable."""

from functools import cache
from math import comb

from flint import fmpz_poly

from canalpipe.theory.masses import Masses

MAX_N = 7

_Z, _ONE = fmpz_poly([0, 1]), fmpz_poly([1])


@cache
def unate_by_weight(n: int) -> tuple[int, ...]:
    """How many unate functions of n variables have 0, 1, ... 2^n ones.

    >>> unate_by_weight(2)
    (1, 4, 4, 4, 1)
    """
    from canalpipe.theory.monotone import monotone_by_weight  # NumPy is slow to import.

    # With m essential variables, a monotone function stands for 2^m unate ones. Finding m by
    # inclusion-exclusion leaves C(n, m) 2^m (-1)^(n-m) times the monotone functions of m variables.
    total = sum(
        (
            fmpz_poly(list(monotone_by_weight(m)))(_Z**2 ** (n - m))
            * (comb(n, m) * 2**m * (-1) ** (n - m))
            for m in range(n + 1)
        ),
        fmpz_poly(),
    )
    return tuple(map(int, total.coeffs()))


class UnateMasses(Masses[fmpz_poly]):
    """Weight polynomials. A layer is unate exactly if what is inside it is."""

    def __init__(self, one: fmpz_poly = _Z, zero: fmpz_poly = _ONE) -> None:
        super().__init__(one, zero)

    def everything(self, n: int) -> fmpz_poly:
        """All unate functions."""
        return fmpz_poly(list(unate_by_weight(n)))(self.one)
