"""Random N-K networks of canalizing functions, in the .bnet format."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import Bias, integer
from canalpipe.functions.sampling import generator, stream

MAX_NODES = 10_000_000
MAX_INPUTS = 12


def network_lines(
    nodes: int, inputs: int, p: Bias, seed: int | None, **filters: Any
) -> Iterator[str]:
    """The header, then a rule for each node, drawn as `sample` draws.

    A node's regulators are distinct and uniformly chosen; the node itself may be among them.
    """
    nodes = integer("nodes", nodes, 1, MAX_NODES)
    inputs = integer("inputs", inputs, 1, min(nodes, MAX_INPUTS))
    rng = generator(seed)
    wiring = rng.spawn(1)[0]
    batches = stream(inputs, p, nodes, rng=rng, **filters)
    yield "targets, factors"
    for node, table in enumerate((table for batch in batches for table in batch), 1):
        regulators = np.sort(wiring.choice(nodes, inputs, replace=False)) + 1
        yield f"x{node}, {expression(table, [f'x{each}' for each in regulators])}"


def expression(table: NDArray[np.uint8], names: Sequence[str]) -> str:
    """A rule that mentions every regulator, in order, so that readers keep the wiring.

    >>> expression(np.array([0, 1, 0, 0]), "ab"), expression(np.array([1, 1, 1, 1]), "ab")
    ('(!a & b)', '!(a & !a & b)')
    """
    listed = int(2 * table.sum() <= len(table))
    terms = [
        " & ".join(
            name if bit == "1" else f"!{name}"
            for name, bit in zip(names, f"{row:0{len(names)}b}", strict=True)
        )
        for row in np.flatnonzero(table == listed)
    ] or [" & ".join([names[0], f"!{names[0]}", *names[1:]])]
    text = " | ".join(f"({term})" for term in terms)
    if listed:
        return text
    return f"!{text}" if len(terms) == 1 else f"!({text})"
