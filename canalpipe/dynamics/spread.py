"""How far the flip of one node spreads, simulated on many states at once."""

from collections.abc import Sequence
from fractions import Fraction
from math import sqrt

import numpy as np

from canalpipe.expressions.evaluation import evaluate
from canalpipe.expressions.parsing import Rule

STEPS, STARTS = 20, 2**14
_WORDS = STARTS // 64


def spread(
    rules: Sequence[Rule], nodes: Sequence[str], flippable: Sequence[str], seed: int
) -> tuple[Fraction, float]:
    """The mean number of nodes that differ in the end, and its standard error.

    A node's values are two rows of words, with a bit for each start: as drawn, and with one node
    flipped. The starts depend only on the seed and the nodes, so all null models share them.
    """
    rng = np.random.default_rng(seed)
    drawn = rng.integers(0, 2**64, (len(nodes), _WORDS), np.uint64)
    state = {node: np.array([row, row]) for node, row in zip(nodes, drawn, strict=True)}
    flipped = rng.integers(len(flippable), size=STARTS)
    for number, node in enumerate(flippable):
        state[node][1] ^= np.packbits(flipped == number).view(np.uint64)
    on = np.full((2, _WORDS), 2**64 - 1, np.uint64)
    for _ in range(STEPS):
        state |= {rule.target: evaluate(rule.program, state, on) for rule in rules}
    distances = np.zeros(STARTS, np.int64)
    for one, other in state.values():
        distances += np.unpackbits((one ^ other).view(np.uint8))
    return Fraction(int(distances.sum()), STARTS), float(distances.std(ddof=1)) / sqrt(STARTS)
