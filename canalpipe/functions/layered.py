"""Drawing from any family, by walking down its parts from the outermost layer to the core.

The parts are disjoint, so choosing each in proportion to its mass reaches every function in one
way only, with its probability under Pr_p. Only a core can be rejected.
"""

from collections import defaultdict
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import bias_text, shorten
from canalpipe.functions.cores import CoreSampler, cumulative
from canalpipe.functions.packed import (
    Literals,
    Words,
    all_literals,
    batch_size,
    subcube,
    word_count,
)
from canalpipe.theory.enclosures import enclosed_masses, enough_bits, precision
from canalpipe.theory.families import Core, Family, Layered


class LayeredSampler:
    """Draws from Pr_p conditioned on a family of functions of n variables."""

    def __init__(self, n: int, p: Fraction, parts: Family) -> None:
        self._n, self._p, self._parts = n, p, parts
        self._bits = enough_bits(p, 60)
        self._thresholds: dict[Family, NDArray[np.float64]] = {}
        self._cores: dict[int, CoreSampler] = {}
        with precision(self._bits):
            self._masses = enclosed_masses(p)
            if self._masses.of(parts).is_zero():
                text = shorten(bias_text(p))
                raise ValueError(f"p is {text}, at which this class has probability 0.")

    def draw(self, rng: np.random.Generator, wanted: int) -> Words:
        """A batch of `wanted` tables, or as many as one batch holds."""
        n = self._n
        count = min(wanted, batch_size(n))
        cubes = self._nested_subcubes(rng, count)
        words = np.zeros((word_count(n), count), np.uint64)
        waiting: dict[Family, list[NDArray[np.intp]]] = defaultdict(list)
        waiting[self._parts].append(np.arange(count))
        while waiting:
            # Outer families first, so that all the tables that reach a family go on together.
            parts = max(waiting, key=lambda candidate: candidate[0].n)
            tables = np.concatenate(waiting.pop(parts))
            cube = cubes[tables, n - parts[0].n]
            choices = self._choices(parts).searchsorted(rng.random(len(tables)), side="right")
            # A part paints its whole subcube, and what is inside it then paints over that.
            rows = subcube(cube, n)
            paint = rows * np.array([getattr(part, "output", 0) for part in parts], bool)[choices]
            for index in np.flatnonzero(np.bincount(choices)):
                part, chosen = parts[index], choices == index
                if isinstance(part, Layered):
                    waiting[part.inside].append(tables[chosen])
                elif isinstance(part, Core):
                    paint[:, chosen] = self._core(part.n).draw(rng, cube[chosen])
            words[:, tables] = words[:, tables] & ~rows | paint
        return words

    def _nested_subcubes(self, rng: np.random.Generator, count: int) -> Literals:
        """Column d is what is left once d random variables have lost a random value each."""
        n = self._n
        order = rng.permuted(np.broadcast_to(np.arange(n, dtype=np.uint64), (count, n)), axis=1)
        lost = np.zeros((count, n + 1), np.uint64)
        lost[:, 1:] = 1 << 2 * order + rng.integers(0, 2, (count, n), np.uint8)
        return all_literals(n) ^ np.bitwise_or.accumulate(lost, axis=1)

    def _choices(self, parts: Family) -> NDArray[np.float64]:
        if parts not in self._thresholds:
            with precision(self._bits):
                self._thresholds[parts] = cumulative([self._masses.part(part) for part in parts])
        return self._thresholds[parts]

    def _core(self, m: int) -> CoreSampler:
        if m not in self._cores:
            with precision(self._bits):
                self._cores[m] = CoreSampler(self._n, m, self._p, self._masses)
        return self._cores[m]
