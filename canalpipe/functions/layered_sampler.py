"""Drawing from any class, by walking down its parts from the outermost layer to the core.

The parts are disjoint, so choosing each in proportion to its mass reaches every function in one
way only, with its probability under Pr_p. Only a core can be rejected. With a given weight, the
masses are the counts at the weight that the outer layers have left.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from typing import Any, NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from canalpipe.functions.cores import CoreSampler, biased_cores, cores_of_weight, cumulative
from canalpipe.functions.packed import (
    Literals,
    Words,
    all_literals,
    batch_size,
    subcube,
    word_count,
)
from canalpipe.theory.enclosures import enclosed_masses, enough_bits, precision
from canalpipe.theory.families import Core, Family, Layered, Part
from canalpipe.theory.filters import Filters
from canalpipe.theory.masses import Masses
from canalpipe.theory.series import ONE, Z


class _Place(NamedTuple):
    """What is left to draw: a member of `parts`, with `weight` ones if that is given."""

    parts: Family
    weight: int | None


class _Fork(NamedTuple):
    """The parts that can be chosen at a place: their thresholds, outputs and what follows each."""

    thresholds: NDArray[np.float64]
    outputs: NDArray[np.bool_]
    following: list[_Place | CoreSampler | None]


class LayeredSampler:
    """Draws from Pr_p conditioned on a class, whose probability must be above 0."""

    def __init__(self, chosen: Filters, p: Fraction) -> None:
        self._chosen, self._p = chosen, p
        self._bits = enough_bits(p, 60)
        self._start = _Place(chosen.family, chosen.weight)
        self._forks: dict[_Place, _Fork] = {}
        self._cores: dict[tuple[int, int | None], CoreSampler] = {}
        self._counts = Masses(Z, ONE)
        with precision(self._bits):
            self._masses = enclosed_masses(p)

    def draw(self, rng: np.random.Generator, wanted: int) -> Words:
        """A batch of `wanted` tables, or as many as one batch holds."""
        n = self._chosen.n
        count = min(wanted, 2 * batch_size(n))
        chains, chain_of = _chains(rng, n, count)
        words = np.zeros((word_count(n), count), np.uint64)
        waiting: dict[_Place, list[NDArray[np.intp]]] = defaultdict(list)
        waiting[self._start].append(np.arange(count))
        while waiting:
            # Outer places first, so that all the tables that reach a place go on together.
            place = max(waiting, key=lambda candidate: candidate.parts[0].n)
            tables, fork = np.concatenate(waiting.pop(place)), self._fork(place)
            cube = chains[n - place.parts[0].n].take(chain_of.take(tables))
            choices = fork.thresholds.searchsorted(rng.random(len(tables)), side="right")
            # A part paints its whole subcube, and what is inside it then paints over that.
            rows = subcube(cube, n)
            paint = rows * fork.outputs.take(choices)
            for index in np.flatnonzero(np.bincount(choices)):
                following = fork.following[index]
                if isinstance(following, _Place):
                    waiting[following].append(tables.compress(choices == index))
                elif following:
                    these = np.flatnonzero(choices == index)
                    paint[:, these] = following.draw(rng, cube.take(these))
            words[:, tables] = words.take(tables, axis=1) & ~rows | paint
        return words

    def _fork(self, place: _Place) -> _Fork:
        if place not in self._forks:
            with precision(self._bits):
                masses = {part: self._mass(part, place.weight) for part in place.parts}
                parts = [part for part, mass in masses.items() if not mass.is_zero()]
                self._forks[place] = _Fork(
                    cumulative([masses[part] for part in parts]),
                    np.array([getattr(part, "output", 0) for part in parts], bool),
                    [self._following(part, place.weight) for part in parts],
                )
        return self._forks[place]

    def _mass(self, part: Part, weight: int | None) -> arb:
        if weight is None:
            return self._masses.among(self._chosen.nondegenerate).part(part)
        return arb(self._counts.among(self._chosen.nondegenerate).part(part)[weight])

    def _following(self, part: Part, weight: int | None) -> _Place | CoreSampler | None:
        if isinstance(part, Layered):
            forced_ones = part.output * (2**part.n - 2 ** (part.n - part.k))
            return _Place(part.inside, None if weight is None else weight - forced_ones)
        if isinstance(part, Core) and (part.n, weight) not in self._cores:
            n, nondegenerate = self._chosen.n, self._chosen.nondegenerate
            self._cores[part.n, weight] = (
                biased_cores(n, part.n, self._p, self._masses, nondegenerate)
                if weight is None
                else cores_of_weight(n, part.n, weight, nondegenerate)
            )
        return self._cores[part.n, weight] if isinstance(part, Core) else None


def _chains(rng: np.random.Generator, n: int, count: int) -> tuple[Literals, NDArray[np.intp]]:
    """Chains of subcubes, and a uniformly random one of them for each table.

    Row d is what is left once d variables have lost a value each.
    """
    if n <= 5:
        return _all_chains(n), rng.integers(0, _all_chains(n).shape[1], count)
    order = np.tile(np.arange(n, dtype=np.uint64), (count, 1))
    rng.permuted(order, axis=1, out=order)
    return _nested(order.T, rng.integers(0, 2, (n, count), bool)), np.arange(count)


@cache
def _all_chains(n: int) -> Literals:
    choices = list(product(permutations(range(n)), product((0, 1), repeat=n)))
    return _nested(*np.array(choices, np.uint64).transpose(1, 2, 0))


def _nested(variables: NDArray[np.uint64], values: NDArray[Any]) -> Literals:
    cubes = np.empty((len(variables) + 1, variables.shape[1]), np.uint64)
    cubes[0], cubes[1:] = all_literals(len(variables)), 1 << 2 * variables + values
    for depth in range(len(variables)):
        cubes[depth + 1] ^= cubes[depth]
    return cubes
