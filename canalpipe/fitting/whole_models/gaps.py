"""The observations that need a missing value, in groups that share none."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple, Self, TypeAlias, TypeVar

import numpy as np

from canalpipe.fitting.steps import Steps
from canalpipe.formats.tables.observations import MISSING
from canalpipe.theory.agreeing.patterns import TooLarge

T = TypeVar("T", bound=Hashable)

# The most observations with a missing value, in samples that differ.
MAX_OBSERVATIONS = 100_000


class Cell(NamedTuple):
    """A missing value: that of a gene in a sample's first state, its second, and so on."""

    time: int
    gene: str


Value: TypeAlias = int | Cell


class Observation(NamedTuple):
    """The target's rule takes these values of its regulators to this output.

    `cells` has each missing value once.
    """

    time: int
    target: str
    inputs: tuple[Value, ...]
    output: Value
    cells: tuple[Cell, ...]

    @classmethod
    def of(cls, time: int, target: str, inputs: tuple[Value, ...], output: Value) -> Self:
        """With its cells."""
        cells = dict.fromkeys(value for value in (*inputs, output) if isinstance(value, Cell))
        return cls(time, target, inputs, output, tuple(cells))

    def given(self, values: Mapping[Value, int]) -> Self:
        """With values for some of its cells."""
        inputs = tuple(values.get(each, each) for each in self.inputs)
        return self.of(self.time, self.target, inputs, values.get(self.output, self.output))

    def rows(self) -> Iterator[int]:
        """Those of the rule's table that it could be about."""
        choices = ((0, 1) if isinstance(value, Cell) else (value,) for value in self.inputs)
        for values in product(*choices):
            yield sum(value << place for place, value in enumerate(reversed(values)))


# Observations that are linked by their missing values. Some choice of those must meet them all.
Gap: TypeAlias = tuple[Observation, ...]


def genes_in(regulators: Mapping[str, Sequence[str]]) -> list[str]:
    """The targets and their regulators, each once."""
    mentioned = (gene for target, names in regulators.items() for gene in (target, *names))
    return list(dict.fromkeys(mentioned))


def gaps_in(
    steps: Steps,
    regulators: Mapping[str, Sequence[str]],
    filled: Callable[[list[Observation]], list[Observation]],
) -> dict[Gap, range]:
    """Each distinct gap, with the steps of the first sample that has it. They are in that order.

    `filled` puts in the values that follow from a sample's observations.
    """
    genes = genes_in(regulators)
    values = np.column_stack([steps.values(gene) for gene in genes])
    is_held = np.column_stack([steps.is_held(gene) for gene in genes])
    has_gap = (values == MISSING).any(axis=1)
    gaps: dict[Gap, range] = {}
    seen: set[tuple[bytes, bytes]] = set()
    observations = 0
    for its_steps, states in steps.runs():
        sample = values[states].tobytes(), is_held[states].tobytes()
        if not has_gap[states].any() or sample in seen:
            continue
        seen.add(sample)
        known = [dict(zip(genes, row, strict=True)) for row in values[states].tolist()]
        held = [{genes[place] for place in np.flatnonzero(row)} for row in is_held[states]]
        incomplete = list(_incomplete(known, held, regulators))
        observations += len(incomplete)
        if observations > MAX_OBSERVATIONS:
            raise TooLarge
        binding = filled(_binding(incomplete))
        for gap in linked({each: each.cells for each in binding}):
            gaps.setdefault(tuple(gap), its_steps)
    return gaps


def _incomplete(
    states: list[dict[str, int]], held: list[set[str]], regulators: Mapping[str, Sequence[str]]
) -> Iterator[Observation]:
    """A sample of one state is a steady state, which steps to itself."""

    def value(time: int, gene: str) -> Value:
        return Cell(time, gene) if states[time][gene] == MISSING else states[time][gene]

    steps = [(0, 0)] if len(states) == 1 else pairwise(range(len(states)))
    for time, later in steps:
        for target, names in regulators.items():
            inputs = tuple(value(time, name) for name in names)
            found = Observation.of(time, target, inputs, value(later, target))
            if target not in held[later] and found.cells:
                yield found


def _binding(observations: list[Observation]) -> list[Observation]:
    """Without those whose output is missing and bears on nothing else, which any rule meets."""
    uses = Counter(value for each in observations for value in each.inputs)
    giving = {each.output: each for each in observations if isinstance(each.output, Cell)}
    unused = [cell for cell in giving if not uses[cell]]
    idle = set()
    while unused:
        dropped = giving[unused.pop()]
        idle.add(dropped)
        uses.subtract(dropped.inputs)
        unused += (cell for cell in dropped.inputs if cell in giving and not uses[cell])
    return [each for each in observations if each not in idle]


def linked(links: Mapping[T, Iterable[Hashable]]) -> Iterator[list[T]]:
    """The groups of keys that shared links connect. Each keeps the order of the keys.

    >>> list(linked({"a": [1], "b": [2], "c": [1, 3]}))
    [['a', 'c'], ['b']]
    """
    having: dict[Hashable, list[T]] = defaultdict(list)
    for key, its_links in links.items():
        for link in its_links:
            having[link].append(key)
    places = {key: place for place, key in enumerate(links)}
    left = set(links)
    for start in links:
        if start not in left:
            continue
        left.remove(start)
        group = [start]
        for key in group:  # The group grows as it is gone through.
            for link in links[key]:
                reached = left.intersection(having.pop(link, ()))
                left -= reached
                group += reached
        yield sorted(group, key=places.__getitem__)
