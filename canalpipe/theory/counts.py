"""Exact numbers of functions, as integers or as decimal text."""

from decimal import MAX_EMAX, MAX_PREC, Context, Decimal, Inexact, localcontext
from typing import Generic

from flint import fmpz

from canalpipe.arguments import integer
from canalpipe.theory.families import Direction, Family, select
from canalpipe.theory.masses import Masses, NondegenerateMasses, R
from canalpipe.theory.series import ONE, Series, Z

MAX_N = 30
MAX_N_BY_WEIGHT = 24

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, traps=[Inexact])


class MassCounter(Generic[R]):
    """Counts in one number type. It keeps its work, so that a run of counts shares it."""

    def __init__(self, one: R, zero: R) -> None:
        self._plain = Masses(one, zero)
        self._nondegenerate = NondegenerateMasses(self._plain)

    def mass(self, parts: Family, nondegenerate: bool) -> R:
        """The mass of a family, or of its nondegenerate members."""
        return (self._nondegenerate if nondegenerate else self._plain).of(parts)


class DecimalCounter(MassCounter[Decimal]):
    """Counts in base ten from the start: changing base would cost ten times the arithmetic."""

    def __init__(self) -> None:
        with localcontext(_EXACT):
            super().__init__(Decimal(1), Decimal(1))

    def text(self, parts: Family, nondegenerate: bool = False) -> str:
        """The size of a family, in plain digits."""
        with localcontext(_EXACT):
            return str(self.mass(parts, nondegenerate))

    def upper_bound(self, n: int) -> str:
        """4n 2^(2^(n-1)): a variable, its value, the forced output and the other half's rows."""
        with localcontext(_EXACT):
            return str(self._plain.rows(n - 1, None) * (4 * n))


class WeightCounter(MassCounter[Series]):
    """Counts among the functions of one weight."""

    def __init__(self) -> None:
        super().__init__(Z, ONE)

    def count(self, parts: Family, weight: int, nondegenerate: bool = False) -> int:
        """How many members of a family have `weight` ones."""
        return int(self.mass(parts, nondegenerate)[weight])

    def text(self, parts: Family, weight: int, nondegenerate: bool = False) -> str:
        """The same in plain digits."""
        return str(self.mass(parts, nondegenerate)[weight])


def count(
    n: int,
    *,
    k: int | None = None,
    direction: Direction | None = None,
    depth: int | None = None,
    weight: int | None = None,
    nondegenerate: bool = False,
) -> int:
    """The number of Boolean functions of n variables that pass every filter.

    With none of `k`, `direction` and `depth`, the class is all canalizing functions.

    Args:
        n: number of variables, from 1 to 30 (to 24 with `weight`).
        k: number of canalizing variables. 0 is not canalizing; the constants have k = n.
        direction: "positive" (forces 1 only), "negative" (0 only), "both" or "none".
        depth: canalizing depth. The constants have depth 0; depth n is nested canalizing.
        weight: number of ones in the truth table.
        nondegenerate: count only the functions that depend on all n variables.

    >>> count(5), count(5, k=2), count(5, depth=5), count(3, weight=4)
    (1292276, 15440, 10624, 6)
    """
    n = integer("n", n, 1, MAX_N)
    parts = _checked(n, k, direction, depth, nondegenerate)
    if weight is None:
        return MassCounter(1, 1).mass(parts, nondegenerate)
    if n > MAX_N_BY_WEIGHT:
        raise ValueError(f"n is {n}, but a count by weight needs n <= {MAX_N_BY_WEIGHT}.")
    return WeightCounter().count(parts, integer("weight", weight, 0, 2**n), nondegenerate)


def count_text(
    n: int,
    *,
    k: int | None = None,
    direction: Direction | None = None,
    depth: int | None = None,
    weight: int | None = None,
    nondegenerate: bool = False,
) -> str:
    """`count` in decimal digits, of any length: `str` refuses an int of over 4,300 digits.

    >>> len(count_text(20))
    157829
    """
    if weight is not None:
        number = count(
            n, k=k, direction=direction, depth=depth, weight=weight, nondegenerate=nondegenerate
        )
        return str(fmpz(number))
    parts = _checked(integer("n", n, 1, MAX_N), k, direction, depth, nondegenerate)
    return DecimalCounter().text(parts, nondegenerate)


def _checked(
    n: int, k: int | None, direction: str | None, depth: int | None, nondegenerate: object
) -> Family:
    # By name, so that NumPy's bool passes without NumPy being imported.
    if type(nondegenerate).__name__ != "bool":
        raise TypeError(f"nondegenerate must be a bool, not {type(nondegenerate).__name__}.")
    return select(n, k, direction, depth)
