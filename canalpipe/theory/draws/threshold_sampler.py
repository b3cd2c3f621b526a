"""Drawing threshold rules: a sorted rule, and then the places and the signs of its inputs."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from canalpipe.theory.draws.random_choices import choose, cumulative
from canalpipe.theory.draws.rearranging import rearranged
from canalpipe.theory.draws.signed_sampler import orders_with_unused_last
from canalpipe.theory.enclosures import enclosed_masses, enough_bits, precision
from canalpipe.theory.filters import Filters
from canalpipe.theory.kinds.threshold import groups, sorted_rules
from canalpipe.theory.packed import Words, batch_size, from_numbers, pack, unpack


class _Listed(NamedTuple):
    """The sorted rules, by weight and unused inputs. Each has a stretch of whole numbers.

    A stretch is as long as its rule has orders. `ends` has each one's end, and `first` and `last`
    bound those of the rules with a weight and a number of unused inputs.
    """

    outputs: NDArray[np.uint8]
    ends: NDArray[np.int64]
    first: NDArray[np.int64]
    last: NDArray[np.int64]


class ThresholdSampler:
    """Draws from Pr_p conditioned on a class of threshold rules, with a probability above 0."""

    def __init__(self, chosen: Filters, p: Fraction) -> None:
        self._n, self._signs = chosen.n, chosen.signs_or_unknown
        sizes = {key: size for key, size in groups(chosen) if chosen.weight in (None, key.weight)}
        self._groups = np.array(list(sizes))
        with precision(enough_bits(p, 20)):
            masses = enclosed_masses(p)
            self._thresholds = cumulative(
                [masses.of_one_function(chosen.n, key.weight) * size for key, size in sizes.items()]
            )

    def draw(self, rng: Generator, wanted: int) -> Words:
        """A batch of at most `wanted` tables."""
        n, listed, count = self._n, _listed(self._n), min(wanted, batch_size(self._n))
        choices = choose(rng, self._thresholds, count)
        weights, unused, idle = self._groups[choices].T
        numbers = rng.integers(listed.first[weights, unused], listed.last[weights, unused])
        rules = listed.ends.searchsorted(numbers, side="right")
        orders = orders_with_unused_last(rng, self._signs, unused, idle)
        signs = np.array(list(self._signs))
        inhibits = (signs == "-") | (signs == "?") & (rng.random((count, n)) < 0.5)
        return pack(rearranged(listed.outputs, rules, orders, inhibits), n)


@cache
def _listed(n: int) -> _Listed:
    rules = sorted(sorted_rules(n), key=lambda rule: (rule.table.bit_count(), -rule.used))
    orders, lengths = [rule.orders for rule in rules], np.zeros((2**n + 1, n + 1), np.int64)
    for rule, length in zip(rules, orders, strict=True):
        lengths[rule.table.bit_count(), n - rule.used] += length
    last = lengths.cumsum().reshape(lengths.shape)
    outputs = unpack(from_numbers((rule.table for rule in rules), n), n)
    return _Listed(outputs, np.cumsum(orders), last - lengths, last)
