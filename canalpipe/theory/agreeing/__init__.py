"""The functions of a class that agree best with observed outputs, counted without listing them."""

from collections.abc import Set

from canalpipe.errors import InputError
from canalpipe.theory.agreeing.candidates import Candidates, Observed

# The most inputs of each kind, without signs and with them.
MAX_INPUTS = {"nested": (20, 20), "canalizing": (12, 6), "any": (12, 6)}


def check_width(n: int, kind: str, signs: str | None) -> None:
    """Raise InputError if that many inputs are past the limit of a class."""
    if n > (limit := MAX_INPUTS[kind][signs is not None]):
        rules = "rules of any kind" if kind == "any" else f"{kind} rules"
        way_out = (
            "" if kind == "nested" else f' With kind "nested" it is {MAX_INPUTS["nested"][0]}.'
        )
        if signs is not None:
            rules += " with signs"
        raise InputError(
            f"it has {n} inputs, but for {rules} that agree with data, the limit is {limit}."
            + way_out
        )


def best_candidates(
    n: int, kind: str, signs: str | None, optional: Set[int], observed: Observed, *, exact: bool
) -> Candidates:
    """The functions with the fewest errors. With `exact`, only those with none.

    They depend on every variable that is not `optional`.
    """
    check_width(n, kind, signs)
    # Two of the three need NumPy, which is slow to import.
    if kind == "nested":
        from canalpipe.theory.agreeing.nested import Nested

        return Nested(n, signs or "?" * n, optional, observed, exact)
    if signs is None:
        from canalpipe.theory.agreeing.unsigned import Unsigned

        return Unsigned(n, kind == "canalizing", optional, observed, exact)
    from canalpipe.theory.agreeing.signed import Signed

    return Signed(signs, kind == "canalizing", optional, observed, exact)
