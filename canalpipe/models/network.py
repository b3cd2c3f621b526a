"""Random N-K networks of canalizing functions, in the .bnet format."""

from collections.abc import Iterator, Mapping
from typing import Unpack

import numpy as np

from canalpipe.arguments import Bias, integer
from canalpipe.expressions.printing import HEADER, expression
from canalpipe.functions.sampling import Seed, generator, stream
from canalpipe.theory.filters import FilterArguments, Filters, takes_filters

MAX_NODES = 10_000_000
MAX_INPUTS = 12


@takes_filters
def network(
    nodes: int, inputs: int, p: Bias = 0.5, *, rng: Seed = None, **filters: Unpack[FilterArguments]
) -> str:
    """A random network as .bnet text, with each rule drawn as `sample` draws.

    Args:
        nodes: number of nodes, x1, x2, ...
        inputs: regulators of each node, up to 12. They are distinct and uniformly chosen, and the
            node itself may be among them. With `nondegenerate`, its rule depends on them all.
        p, rng: as for `sample`.

    >>> print(network(2, 2, weight=4, rng=1), end="")
    targets, factors
    x1, !(x1 & !x1 & x2)
    x2, !(x1 & !x1 & x2)
    """
    return "".join(f"{line}\n" for line in network_lines(nodes, inputs, p, rng, filters))


def network_lines(
    nodes: int, inputs: int, p: Bias, seed: Seed, filters: Mapping[str, object]
) -> Iterator[str]:
    """The lines of `network`, one at a time."""
    nodes = integer("nodes", nodes, 1, MAX_NODES)
    inputs = integer("inputs", inputs, 1, min(nodes, MAX_INPUTS))
    rng = generator(seed)
    wiring = rng.spawn(1)[0]
    batches = stream(Filters.checked(inputs, MAX_INPUTS, filters), p, nodes, rng)
    yield HEADER
    for node, table in enumerate((table for batch in batches for table in batch), 1):
        regulators = np.sort(wiring.choice(nodes, inputs, replace=False)) + 1
        yield f"x{node}, {expression(table, [f'x{each}' for each in regulators])}"
