"""Which rules the nodes of a random network get. Drawing and the exact means both start here."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from canalpipe.arguments import Bias, bias, flag
from canalpipe.errors import InputError
from canalpipe.functions import packed
from canalpipe.theory import read_once
from canalpipe.theory.emptiness import check_occupied, check_possible
from canalpipe.theory.filters import Filters
from canalpipe.theory.unate import MAX_CORE

MAX_INPUTS, MAX_INPUTS_NESTED = 12, packed.MAX_N


@dataclass(frozen=True)
class RuleChoice:
    """The arguments that describe the rules, whatever their number of regulators."""

    p: Fraction
    activating: Fraction | None
    unate: bool
    filters: Mapping[str, object]

    @classmethod
    def checked(
        cls, p: Bias, activating: Bias | None, unate: bool, filters: Mapping[str, object]
    ) -> Self:
        """From a user's arguments. The filters are checked for each number of regulators."""
        share = None if activating is None else bias(activating, "activating")
        return cls(bias(p), share, flag("unate", unate), filters)

    @property
    def sign(self) -> str:
        """That of each input of a drawn rule, before the inhibitors are negated."""
        if self.activating is not None:
            return "+"
        return "?" if self.unate else ""

    @property
    def most_inputs(self) -> int:
        """Where a distribution of in-degrees is cut."""
        kind = self.filters.get("kind")
        if kind == "nested":
            return MAX_INPUTS_NESTED
        if kind == "read_once":
            return read_once.MAX_N_BY_WEIGHT
        if not self.sign:
            return MAX_INPUTS
        return MAX_CORE if kind == "any" else MAX_CORE + 1

    def class_of(self, n: int, signs: str, max_core: int = MAX_CORE) -> Filters:
        """The rules of a node with n regulators. Raises InputError if there are none to draw."""
        if n > MAX_INPUTS_NESTED:
            raise _too_wide(n)
        chosen = Filters.checked(n, MAX_INPUTS_NESTED, self.filters)
        if n > MAX_INPUTS and not (chosen.is_nested or chosen.is_read_once):
            raise _too_wide(n)
        chosen = chosen.with_signs(signs or None, False, max_core)
        check_occupied(chosen)
        check_possible(chosen, self.p)
        return chosen


def _too_wide(n: int) -> InputError:
    return InputError(
        f"a rule would have {n:,} inputs, but the limit is {MAX_INPUTS_NESTED} for nested rules, "
        f"{read_once.MAX_N_BY_WEIGHT} for read-once ones, and {MAX_INPUTS} for others."
    )
