"""What chance alone would give: exact shares and means among nondegenerate functions."""

import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from canalpipe.expressions.structure import Structure
from canalpipe.theory import read_once, unate
from canalpipe.theory.class_moments import ClassMoments
from canalpipe.theory.enclosures import rounding
from canalpipe.theory.families import Family, every_function, family
from canalpipe.theory.filters import Filters
from canalpipe.theory.masses import Masses
from canalpipe.theory.moments import Moments
from canalpipe.theory.series import ONE, Z

MAX_INPUTS = 16
MAX_INPUTS_UNATE = unate.MAX_CORE
DIGITS = 17
# The baselines of each measure. k=1 stands for every k.
_OFFERED = {
    "canalizing": ("uniform", "weight", "unate", "read_once"),
    "nested": ("uniform", "weight", "unate", "read_once"),
    "k=1": ("uniform", "weight", "unate"),
    "sensitivity": ("weight", "depth", "unate"),
}


class Ratio(NamedTuple):
    """An exact value, in whole numbers that are not worth reducing."""

    above: int
    below: int

    def __float__(self) -> float:
        return self.above / self.below


class RuleFacts(NamedTuple):
    """What the comparisons need to know of a rule. Many rules have the same facts."""

    essential: int
    weight: int
    k: int
    depth: int
    edges: int
    canalizing: bool
    unate: bool
    read_once: bool

    @classmethod
    def of(cls, rule: Structure) -> "RuleFacts":
        """The facts of a rule."""
        shape = rule.essential, rule.weight, rule.k, rule.depth
        return cls(*shape, rule.edges, rule.direction != "none", rule.unate, rule.read_once)


@cache
def rounded(value: Ratio | None) -> Decimal | None:
    """Correctly rounded to DIGITS digits."""
    return None if value is None else rounding(DIGITS).divide(*value)


class Baselines:
    """Computes each value once. A baseline says what a draw has in common with its rule.

    All keep the essential inputs, and "uniform" nothing more. "weight" keeps the weight, "unate"
    also whether the rule is unate, and "depth" the weight and the depth. "read_once" has the
    read-once functions of that weight, and covers only such rules.
    """

    def __init__(self) -> None:
        self._any_weight = Masses(1, 1).among(nondegenerate=True)
        self._unate = unate.Unate(unate.polynomial_masses(), nondegenerate=True)
        masses = Masses(Z, ONE)
        self._by_weight = masses.among(nondegenerate=True)
        self._moments = Moments(masses).among(nondegenerate=True)
        self._unate_moments = ClassMoments(unate.polynomial_masses())
        self._known: dict[tuple[object, ...], Ratio] = {}

    def chance(self, rule: RuleFacts, measure: str, baseline: str) -> Ratio | None:
        """The mean of a measure over the draws; None if the baseline does not cover the rule.

        A measure is "canalizing", "nested", "sensitivity", or among the canalizing draws "k=2".
        """
        _check_offered(measure, baseline)
        n = rule.essential
        if n > (MAX_INPUTS_UNATE if baseline == "unate" else MAX_INPUTS):
            return None
        if n == 0:
            return Ratio(int(measure != "sensitivity"), 1)
        if baseline == "read_once":
            return self._among_read_once(n, rule.weight, measure) if rule.read_once else None
        # Negating the output changes none of the measures.
        weight = None if baseline == "uniform" else min(rule.weight, 2**n - rule.weight)
        is_unate = rule.unate if baseline == "unate" else None
        depth = rule.depth if baseline == "depth" else None
        key = n, measure, weight, is_unate, depth
        if key not in self._known:
            pool = every_function(n) if depth is None else family(n, depth=depth)
            if measure == "sensitivity":
                assert weight is not None
                value = self._sensitivity(n, pool, weight, is_unate)
            else:
                if measure.startswith("k="):
                    members, pool = family(n, k=int(measure[2:])), family(n)
                else:
                    members = family(n, depth=n if measure == "nested" else None)
                value = Ratio(*(self._size(each, weight, is_unate) for each in (members, pool)))
            self._known[key] = value
        return self._known[key]

    def _among_read_once(self, n: int, weight: int, measure: str) -> Ratio:
        """Every nested function is read-once. Each monotone function has 2^n negations."""
        if measure == "nested":
            members = self._size(family(n, depth=n), weight, None) >> n
        else:
            members = read_once.count_at(read_once.canalizing_by_weight(n), weight)
        return Ratio(members, read_once.count_at(read_once.by_weight(n), weight))

    def _sensitivity(self, n: int, pool: Family, weight: int, is_unate: bool | None) -> Ratio:
        every = self._moments.of(pool)
        edges, rules = every.edges[weight], every.mass[weight]
        if is_unate is not None:
            signed = self._unate_moments.of(
                Filters(n, kind="any", nondegenerate=True, signs="?" * n)
            )
            if is_unate:
                edges, rules = signed.edges[weight], signed.mass[weight]
            else:
                edges, rules = edges - signed.edges[weight], rules - signed.mass[weight]
        return Ratio(int(edges), int(rules) << n - 1)

    def _size(self, parts: Family, weight: int | None, is_unate: bool | None) -> int:
        if weight is None:
            return self._any_weight.of(parts)
        unate_ones = 0 if is_unate is None else self._unate.of(parts)[weight]
        return int(unate_ones if is_unate else self._by_weight.of(parts)[weight] - unate_ones)


def _check_offered(measure: str, baseline: str = "weight") -> None:
    name = "k=1" if re.fullmatch("k=[1-9][0-9]*", measure) else measure
    if baseline not in _OFFERED.get(name, ()):
        raise ValueError(f"there is no measure {measure!r} under the baseline {baseline!r}.")


def observed(rule: RuleFacts, measure: str) -> int | float:
    """The rule's own value of a measure."""
    _check_offered(measure)
    if measure == "sensitivity":
        return 2 * rule.edges / 2**rule.essential
    if measure.startswith("k="):
        return int(rule.k == int(measure[2:]))
    return int(rule.depth == rule.essential if measure == "nested" else rule.canalizing)
