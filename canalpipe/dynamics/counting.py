"""Steady states and attractors, as biodivine-aeon counts them. Call these only in a worker."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any

from canalpipe.dynamics.variants import Variant


def has_aeon() -> bool:
    """It has no release for some platforms."""
    return find_spec("biodivine_aeon") is not None


def steady_states(variant: Variant) -> int:
    """Over all values of the inputs."""
    import biodivine_aeon as aeon

    with _silenced():
        graph = aeon.AsynchronousGraph(_network(variant))
        return int(aeon.FixedPoints.symbolic_vertices(graph).cardinality())


def attractors(variant: Variant) -> int:
    """With one node updated at a time, over all values of the inputs."""
    import biodivine_aeon as aeon

    with _silenced():
        network = _network(variant)
        # As parameters, the inputs' values are searched together, and not one after another.
        for name in variant.inputs:
            network.set_update_function(name, None)
            network.remove_regulation(name, name)
        found = aeon.Attractors.attractors(aeon.AsynchronousGraph(network))
        return sum(int(each.colors().cardinality()) for each in found)


def _network(variant: Variant) -> Any:
    import biodivine_aeon as aeon

    return aeon.BooleanNetwork.from_bnet(variant.bnet(), repair_graph=True)


@contextmanager
def _silenced() -> Iterator[None]:
    """A crash of aeon writes to standard error, but it is reported as a note."""
    original = os.dup(2)
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)
