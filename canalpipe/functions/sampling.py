"""Random canalizing functions with an exact bias."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from numbers import Integral

import numpy as np
import psutil
from numpy.typing import NDArray

from canalpipe.arguments import Bias, bias, integer, shorten
from canalpipe.functions.layered import LayeredSampler
from canalpipe.functions.packed import MAX_N, unpack
from canalpipe.functions.union import UnionSampler
from canalpipe.theory.families import Direction, select

# Below this many bytes, asking how much memory is free would take longer than the draw.
_SURELY_FITS = 2**26


def sample(
    n: int,
    p: Bias = 0.5,
    size: int | None = None,
    *,
    k: int | None = None,
    direction: Direction | None = None,
    depth: int | None = None,
    rng: int | np.random.Generator | None = None,
) -> NDArray[np.uint8]:
    """Draw truth tables from Pr_p, conditioned on passing every filter.

    Under Pr_p each row is 1 with probability p, independently. With none of `k`, `direction` and
    `depth`, the class is all canalizing functions.

    Args:
        n: number of variables, from 1 to 24.
        p: the bias, as for `probability`.
        size: number of tables. The result has shape (size, 2**n), or (2**n,) without it.
        k, direction, depth: as for `count`. An empty class is a ValueError.
        rng: a seed or a NumPy Generator.

    >>> sample(2, "1e-400", k=2, direction="positive", rng=0).sum()
    np.uint64(3)
    """
    n = integer("n", n, 1, MAX_N)
    count = 1 if size is None else integer("size", size, 0)
    batches = stream(n, p, count, k=k, direction=direction, depth=depth, rng=rng)
    tables = _allocate(n, count)
    filled = 0
    for batch in batches:
        tables[filled : filled + len(batch)] = batch
        filled += len(batch)
    return tables[0] if size is None else tables


def stream(
    n: int,
    p: Bias,
    size: int,
    *,
    k: int | None = None,
    direction: Direction | None = None,
    depth: int | None = None,
    rng: int | np.random.Generator | None = None,
) -> Iterator[NDArray[np.uint8]]:
    """The tables of `sample`, in batches of bounded size. The arguments are checked at once."""
    n, size = integer("n", n, 1, MAX_N), integer("size", size, 0)
    if not select(n, k, direction, depth):
        filters = {"k": k, "direction": direction, "depth": depth}
        named = " and ".join(
            f"{key} {value}" for key, value in filters.items() if value is not None
        )
        raise ValueError(f"the class is empty: no function of {n} variables has {named}.")
    sampler, source = _sampler(n, bias(p), k, direction, depth), generator(rng)

    def batches() -> Iterator[NDArray[np.uint8]]:
        left = size
        while left:
            words = sampler.draw(source, left)
            if words.size:
                left -= words.shape[1]
                yield unpack(words, n)

    return batches()


def generator(rng: object) -> np.random.Generator:
    """A Generator as it is, or a new one from a seed or from None."""
    if isinstance(rng, np.random.Generator):
        return rng
    if rng is not None and not isinstance(rng, Integral):
        raise TypeError(f"rng must be an integer or a NumPy Generator, not {type(rng).__name__}.")
    return np.random.default_rng(None if rng is None else integer("rng", rng, 0))


@lru_cache(maxsize=64)
def _sampler(
    n: int, p: Fraction, k: int | None, direction: Direction | None, depth: int | None
) -> UnionSampler | LayeredSampler:
    if (k, direction, depth) == (None, None, None):
        return UnionSampler(n, p)
    return LayeredSampler(n, p, select(n, k, direction, depth))


def _allocate(n: int, count: int) -> NDArray[np.uint8]:
    needed = count << n
    try:
        if needed <= _SURELY_FITS or needed <= psutil.virtual_memory().available:
            return np.empty((count, 2**n), np.uint8)
    except MemoryError:
        pass
    raise ValueError(
        f"size is {shorten(f'{count:,}')}, but that many tables of {2**n:,} bytes do not fit in "
        "the free memory. Draw them in smaller batches."
    )
