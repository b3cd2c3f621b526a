"""Exact numbers of functions, as integers or as decimal text."""

from decimal import MAX_EMAX, MAX_PREC, Context, Decimal, Inexact, localcontext
from typing import Unpack

from flint import fmpz, fmpz_poly

from canalpipe.arguments import flag, one_of
from canalpipe.errors import InputError
from canalpipe.theory import symmetry
from canalpipe.theory import unate as unateness
from canalpipe.theory.families import Family
from canalpipe.theory.filters import FilterArguments, Filters, takes_filters
from canalpipe.theory.masses import Masses
from canalpipe.theory.series import ONE, Z

MAX_N = 30

_PLACES = 1200
# The sums behind a longer count take hundreds of megabytes, and are soon redone.
_MOST_KEPT_DIGITS = 2 * 10**7
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, traps=[Inexact])


class _DecimalMasses(Masses[Decimal]):
    """Counts whose powers 2^(2^n) come from FLINT, which squares faster than `decimal` does.

    A power is kept as the coefficients of a polynomial in 10^_PLACES, so it never changes base.
    """

    def __init__(self, one: Decimal, zero: Decimal) -> None:
        super().__init__(one, zero)
        self._limbs, self._powers = [fmpz(2)], [Decimal(2)]

    def everything(self, n: int) -> Decimal:
        while len(self._powers) <= n:
            base, carry, limbs = fmpz(10) ** _PLACES, fmpz(0), []
            power = fmpz_poly(self._limbs)
            for coefficient in (power * power).coeffs():
                carry, limb = divmod(coefficient + carry, base)
                limbs.append(limb)
            self._limbs = [*limbs, carry] if carry else limbs
            digits = "".join(str(limb).zfill(_PLACES) for limb in reversed(self._limbs))
            self._powers.append(Decimal(digits))
        return self._powers[n]


class DecimalCounter:
    """Counts in base ten from the start: changing base would cost ten times the arithmetic.

    It keeps its work, so that a run of counts shares it.
    """

    def __init__(self) -> None:
        with localcontext(_EXACT):
            self._masses = _DecimalMasses(Decimal(1), Decimal(1))

    def text(self, parts: Family, nondegenerate: bool = False) -> str:
        """The size of a family, in plain digits."""
        with localcontext(_EXACT):
            text = str(self._masses.among(nondegenerate).of(parts))
        if len(text) > _MOST_KEPT_DIGITS:
            self._masses.forget()
        return text

    def upper_bound(self, n: int) -> str:
        """4n 2^(2^(n-1)): a variable, its value, the forced output and the other half's rows."""
        with localcontext(_EXACT):
            return str(self._masses.everything(n - 1) * (4 * n))


def long_text(number: int) -> str:
    """In plain digits, however many."""
    return str(fmpz(number))


def size(chosen: Filters) -> int:
    """The number of functions in a class."""
    if chosen.weight is None:
        return Masses(1, 1).among(chosen.nondegenerate).of(chosen.family)
    return int(Masses(Z, ONE).among(chosen.nondegenerate).of(chosen.family)[chosen.weight])


@takes_filters
def count(
    n: int,
    *,
    unate: bool = False,
    up_to: symmetry.Symmetry | None = None,
    **filters: Unpack[FilterArguments],
) -> int:
    """The number of Boolean functions of n variables that pass every filter.

    Args:
        n: number of variables, from 1 to 30.
        unate: count only functions that are monotone, rising or falling, in each variable (n <= 7).
        up_to: count classes of functions (n <= 20): up to "permutation" of the variables, "np" for
            their negations too, or "npn" for the output's negation too. It does not combine with
            `unate`, `weight` or `nondegenerate`, nor "npn" with a positive or negative direction.

    >>> count(5), count(5, k=2), count(5, depth=5), count(3, weight=4)
    (1292276, 15440, 10624, 6)
    >>> count(4, unate=True), count(5, up_to="np")
    (1178, 803)
    """
    return _count(Filters.checked(n, MAX_N, filters), unate, up_to)


@takes_filters
def count_text(
    n: int,
    *,
    unate: bool = False,
    up_to: symmetry.Symmetry | None = None,
    **filters: Unpack[FilterArguments],
) -> str:
    """`count` in decimal digits, of any length: `str` refuses an int of over 4,300 digits.

    >>> len(count_text(20))
    157829
    """
    chosen = Filters.checked(n, MAX_N, filters)
    if chosen.weight is None and up_to is None and not flag("unate", unate):
        return DecimalCounter().text(chosen.family, chosen.nondegenerate)
    return long_text(_count(chosen, unate, up_to))


def _count(chosen: Filters, unate: object, up_to: object) -> int:
    unate = flag("unate", unate)
    if up_to is not None:
        return _classes(chosen, unate, one_of("up_to", up_to, symmetry.SYMMETRIES))
    if not unate:
        return size(chosen)
    if chosen.n > unateness.MAX_N:
        raise InputError(f"n is {chosen.n}, but a count with unate needs n <= {unateness.MAX_N}.")
    by_weight = unateness.UnateMasses().among(chosen.nondegenerate).of(chosen.family)
    return int(by_weight(1) if chosen.weight is None else by_weight[chosen.weight])


def _classes(chosen: Filters, unate: bool, up_to: str) -> int:
    others = {
        "unate": unate,
        "weight": chosen.weight is not None,
        "nondegenerate": chosen.nondegenerate,
        f"direction {chosen.direction}": up_to == "npn"
        and chosen.direction in ("positive", "negative"),
    }
    for name, given in others.items():
        if given:
            raise InputError(f"up_to is {up_to!r}, which is not offered together with {name}.")
    if chosen.n > symmetry.MAX_N:
        raise InputError(
            f"n is {chosen.n}, but a count up to symmetry needs n <= {symmetry.MAX_N}."
        )
    return symmetry.classes(chosen.n, chosen.family, up_to)
