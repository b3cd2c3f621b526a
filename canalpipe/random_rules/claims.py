"""What draws are claimed to follow: a class at a bias, or a distribution."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache
from math import comb, inf
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from canalpipe.arguments import bias_text, shorten
from canalpipe.functions.membership import members
from canalpipe.functions.table_facts import TableFacts
from canalpipe.theory.counts import size
from canalpipe.theory.distributions import MAX_N_TALLIED_BY_WEIGHT, Distribution, Floats, Tallies
from canalpipe.theory.distributions.listed_rules import ListedRules
from canalpipe.theory.emptiness import check_occupied, check_possible
from canalpipe.theory.enclosures import enclosed_masses, enough_bits, precision
from canalpipe.theory.filters import Filters
from canalpipe.theory.unate import polynomial_masses


class Claim(NamedTuple):
    """The chance of each function, and what follows from it.

    Inputs with the same one of `signs` can change places, and those that are `negatable` can be
    negated, with no change to any chance.
    """

    name: str
    log_chances: Callable[[TableFacts], Floats]
    tallies: Callable[[], Tallies]
    signs: str
    negatable: list[int]


def of_distribution(distribution: Distribution, n: int) -> Claim:
    """Raises InputError if it has no rule with n inputs."""
    distribution.check_inputs(n)
    is_named = not isinstance(distribution, ListedRules)
    name = f"the distribution {distribution.name}" if is_named else distribution.name
    negatable = list(range(n)) if distribution.survives_negation else []
    return Claim(
        name, distribution.log_chances, lambda: distribution.tallies(n), "?" * n, negatable
    )


def of_class(chosen: Filters, p: Fraction) -> Claim:
    """Raises InputError if the class has nothing to draw."""
    check_occupied(chosen)
    check_possible(chosen, p)
    at_bias, signs = _ClassAtBias(chosen, p), chosen.signs_or_unknown
    free = [place for place, sign in enumerate(signs) if sign == "?"]
    negatable = free if chosen.kind.survives_negation else []
    return Claim(_name(chosen, p), at_bias.log_chances, at_bias.tallies, signs, negatable)


def _name(chosen: Filters, p: Fraction) -> str:
    rules = chosen.kind.rules + (f" with {chosen.narrowing}" if chosen.in_use else "")
    is_uniform = p == Fraction(1, 2) or chosen.weight is not None
    return f"uniform {rules}" if is_uniform else f"{rules} at bias {shorten(bias_text(p))}"


class _ClassAtBias:
    def __init__(self, chosen: Filters, p: Fraction) -> None:
        self._chosen, self._bits = chosen, enough_bits(p, 30)
        self._log_chance = cache(self._log_chance_at)
        with precision(self._bits):
            self._masses = enclosed_masses(p)
            self._whole = self._mass(chosen)

    def log_chances(self, tables: TableFacts) -> Floats:
        weights, places = np.unique(tables.weight, return_inverse=True)
        by_weight = np.array([*map(self._log_chance, weights.tolist())])
        return np.where(members(self._chosen, tables), by_weight[places], -inf)

    def tallies(self) -> Tallies:
        chosen, n, found = self._chosen, self._chosen.n, Tallies()
        with precision(self._bits):
            if chosen.weight is None and n <= MAX_N_TALLIED_BY_WEIGHT:
                counts = enumerate(chosen.mass(polynomial_masses()).coeffs())
                found["weight"] = {
                    w: self._share(self._mass_of_one(w) * each) for w, each in counts
                }
            if chosen.kind.family:
                for name in ("k", "layers") if chosen.is_nested else ("k", "depth", "layers"):
                    found[name] = self._by_filter(name)
            if not chosen.kind.survives_negation:
                found["activators"] = self._by_activators()
        return found

    def _by_filter(self, name: str) -> dict[int, float]:
        allowed = getattr(self._chosen, name)
        values = range(self._chosen.n + 1) if allowed is None else sorted(allowed)
        found = {}
        for value in values:
            narrower: dict[str, Any] = {name: frozenset([value])}
            found[value] = self._share(self._mass(replace(self._chosen, **narrower)))
        return found

    def _by_activators(self) -> dict[int, float]:
        signs = self._chosen.signs_or_unknown
        free, found = signs.count("?"), {}
        for more in range(free + 1):
            settled = signs.replace("?", "+", more).replace("?", "-")
            mass = self._mass(replace(self._chosen, signs=settled)) * comb(free, more)
            found[settled.count("+")] = self._share(mass)
        return found

    def _mass(self, chosen: Filters) -> arb:
        """With a weight, all members are equally likely, and each has the mass 1."""
        return chosen.mass(self._masses) if chosen.weight is None else arb(size(chosen))

    def _mass_of_one(self, weight: int) -> arb:
        if self._chosen.weight is not None:
            return arb(1)
        return self._masses.of_one_function(self._chosen.n, weight)

    def _share(self, mass: arb) -> float:
        return float(mass / self._whole)

    def _log_chance_at(self, weight: int) -> float:
        with precision(self._bits):
            mass = self._mass_of_one(weight)
            return -inf if mass.is_zero() else min(0.0, float((mass / self._whole).log()))
