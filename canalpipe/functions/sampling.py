"""Random canalizing functions with an exact bias."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from numbers import Integral
from typing import TypeAlias, Unpack

import numpy as np
import psutil
from numpy.typing import NDArray

from canalpipe.arguments import Bias, bias, integer, shorten
from canalpipe.errors import InputError
from canalpipe.functions.layered_sampler import LayeredSampler
from canalpipe.functions.packed import MAX_N, unpack
from canalpipe.functions.union_sampler import UnionSampler
from canalpipe.theory.emptiness import check_occupied, check_possible
from canalpipe.theory.filters import FilterArguments, Filters, takes_filters

Seed: TypeAlias = int | np.random.Generator | None

# Below this many bytes, asking how much memory is free would take longer than the draw.
_SURELY_FITS = 2**26


@takes_filters
def sample(
    n: int,
    p: Bias = 0.5,
    size: int | None = None,
    *,
    rng: Seed = None,
    **filters: Unpack[FilterArguments],
) -> NDArray[np.uint8]:
    """Draw truth tables from Pr_p, conditioned on passing every filter.

    Under Pr_p each row is 1 with probability p, independently, so given a weight the draws are
    uniform. A class that is empty, or has probability 0, is a InputError.

    Args:
        n: number of variables, from 1 to 24.
        p: the bias, as for `probability`.
        size: number of tables. The result has shape (size, 2**n), or (2**n,) without it.
        rng: a seed or a NumPy Generator.

    >>> sample(2, "1e-400", k=2, direction="positive", rng=0).sum()
    np.uint64(3)
    """
    chosen = Filters.checked(n, MAX_N, filters)
    count = 1 if size is None else integer("size", size, 0)
    batches = stream(chosen, p, count, rng)
    tables = _allocate(chosen.n, count)
    filled = 0
    for batch in batches:
        tables[filled : filled + len(batch)] = batch
        filled += len(batch)
    return tables[0] if size is None else tables


def stream(chosen: Filters, p: Bias, size: int, rng: Seed) -> Iterator[NDArray[np.uint8]]:
    """The tables of `sample`, in batches of bounded size. The arguments are checked at once."""
    size = integer("size", size, 0)
    return draws(_sampler(chosen, bias(p)), chosen.n, size, generator(rng))


def draws(
    sampler: UnionSampler | LayeredSampler, n: int, size: int, rng: np.random.Generator
) -> Iterator[NDArray[np.uint8]]:
    """A sampler's tables of n variables, batch after batch until there are `size`."""
    while size:
        words = sampler.draw(rng, size)
        if words.size:
            size -= words.shape[1]
            yield unpack(words, n)


def generator(rng: object) -> np.random.Generator:
    """A Generator as it is, or a new one from a seed or from None."""
    if isinstance(rng, np.random.Generator):
        return rng
    if rng is not None and not isinstance(rng, Integral):
        raise TypeError(f"rng must be an integer or a NumPy Generator, not {type(rng).__name__}.")
    return np.random.default_rng(None if rng is None else integer("rng", rng, 0))


@lru_cache(maxsize=64)
def _sampler(chosen: Filters, p: Fraction) -> UnionSampler | LayeredSampler:
    if chosen == Filters(chosen.n):
        return UnionSampler(chosen.n, p)
    check_occupied(chosen)
    check_possible(chosen, p)
    return LayeredSampler(chosen, p)


def _allocate(n: int, count: int) -> NDArray[np.uint8]:
    needed = count << n
    try:
        if needed <= _SURELY_FITS or needed <= psutil.virtual_memory().available:
            return np.empty((count, 2**n), np.uint8)
    except MemoryError:
        pass
    raise InputError(
        f"size is {shorten(f'{count:,}')}, but that many tables of {2**n:,} bytes do not fit in "
        "the free memory. Draw them in smaller batches."
    )
