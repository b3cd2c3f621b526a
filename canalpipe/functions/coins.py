"""Tables whose rows are independent coin flips."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from canalpipe.functions.packed import Words, all_rows, from_bytes

_CHUNK = 2**20


class Coins:
    """Rows that are 1 with probability p.

    A random byte decides each row; on the one value in 256 that cannot, a random float does.
    """

    def __init__(self, p: Fraction) -> None:
        # Flipping for the rarer value keeps 1 - p from being lost next to 1.
        self.minority = int(2 * p <= 1)
        threshold, remainder = divmod(256 * min(p, 1 - p), 1)
        self._threshold, self._remainder = int(threshold), float(remainder)

    def tables(self, rng: np.random.Generator, n: int, count: int) -> Words:
        """A batch of `count` tables."""
        rows = count << max(n, 3)
        chunks = [self._flip(rng, min(_CHUNK, rows - start)) for start in range(0, rows, _CHUNK)]
        words = from_bytes(np.concatenate(chunks), n)
        return (words if self.minority else ~words) & all_rows(n)

    def _flip(self, rng: np.random.Generator, rows: int) -> NDArray[np.uint8]:
        draws = rng.integers(0, 2**64, rows // 8, np.uint64).view(np.uint8)
        rare = draws < self._threshold
        if self._remainder:
            undecided = (draws == self._threshold).nonzero()[0]
            rare[undecided] = rng.random(len(undecided)) < self._remainder
        return np.packbits(rare, bitorder="little")
