"""Random networks, and the mean of a curve over their nodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from flint import fmpq

from canalpipe.theory.filters import Filters
from canalpipe.theory.random_networks import reals
from canalpipe.theory.random_networks.reals import Polynomial, Real


@dataclass(frozen=True)
class Ensemble:
    """A class of rules for each in-degree, and the share of activators if the edges have signs.

    `weights` gives numbers in proportion to the chances of the in-degrees, at the present
    precision. With `activating`, each class has the sign + for every input.
    """

    classes: tuple[Filters, ...]
    activating: Fraction | None = None
    weights: Callable[[], Sequence[Real]] = lambda: [fmpq(1)]

    @property
    def dual(self) -> "Ensemble":
        """At the bias 1 - p, these networks do the same with on and off swapped."""
        return replace(self, classes=tuple(each.dual for each in self.classes))

    def mean(self, value: Callable[[Filters], Real]) -> Real:
        """A value of a class, on average over the nodes."""
        return reals.mean([*map(value, self.classes)], self.weights())

    def mean_curve(self, curve: Callable[[Filters], Polynomial]) -> Polynomial:
        """The same for a polynomial."""
        coefficients: list[Any] = [curve(each).coeffs() for each in self.classes]
        by_power, weights = zip_longest(*coefficients, fillvalue=fmpq()), self.weights()
        return reals.polynomial([reals.mean(each, weights) for each in by_power])

    def at_density(self, curve: Polynomial) -> Polynomial:
        """A curve in the chance x that an input acts as on, as one in the density r.

        An activator acts as on if it is on, and an inhibitor if it is off.
        """
        assert self.activating is not None
        share = reals.rational(self.activating)
        return curve(reals.alike(curve, [1 - share, 2 * share - 1]))
