"""What an analysis keeps of a model's rule that is multi-valued even when reduced."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from canalpipe.multistate.peeling import Shape
from canalpipe.multistate.tables import Reduced, kinds


class MultivaluedRule(NamedTuple):
    """`regulators` are in the order of `levels`, and `counts` has the rows of each output."""

    target: str
    regulators: tuple[str, ...]
    levels: Shape
    counts: tuple[int, ...]
    kinds: dict[str, bool]
    copies_target: bool

    @classmethod
    def of(cls, target: str, names: Sequence[str], smaller: Reduced) -> "MultivaluedRule":
        """The facts of a reduced table, given the name of each input."""
        sizes = sorted(zip(map(len, smaller.kept), names, strict=True))
        levels, used = zip(*(pair for pair in sizes if pair[0] > 1), strict=True)
        outputs = smaller.table.ravel()
        copies = used == (target,) and np.array_equal(outputs, np.arange(len(outputs)))
        counts = tuple(np.bincount(outputs).tolist())
        return cls(target, used, levels, counts, kinds(smaller), copies)
