"""Fitting the rule of one target, and finding the observations that contradict each other."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, product
from typing import NamedTuple

from canalpipe.errors import InputError
from canalpipe.fitting.sources import Transition
from canalpipe.formats.tables.state_tables import State
from canalpipe.functions.formulas import literals_of, outlines
from canalpipe.functions.packed import from_numbers
from canalpipe.theory.agreeing import best_candidates
from canalpipe.theory.agreeing.candidates import Candidates

# How many fits may go into narrowing one contradiction down.
_MAX_TRIALS = 100


class Observation(NamedTuple):
    """The row of the truth table that the regulators were in, and the target's next value."""

    name: str
    row: int
    output: int


@dataclass(frozen=True)
class Target:
    """A target's best rules, or else the `problem` that kept them from being counted."""

    regulators: tuple[str, ...]
    signs: str | None
    observations: list[Observation]
    candidates: Candidates | None = None
    contradictions: Sequence[list[Observation]] = ()
    problem: str = ""

    @cached_property
    def missed(self) -> list[str]:
        """The names of the observations, among those that contradict, that no best rule meets."""
        best, names = self.candidates, []
        for each in islice(chain.from_iterable(self.contradictions), _MAX_TRIALS):
            with suppress(InputError):  # Past the bound on the work.
                if best and best.giving_one(each.row) == (0 if each.output else best.count):
                    names.append(each.name)
        return names

    def formulas(self, tables: Iterable[int], names: Iterable[str]) -> Iterator[str]:
        """Some of the rules, written with a name for each regulator."""
        n, literals = len(self.regulators), literals_of(names)
        return (each.text(literals) for each in outlines(from_numbers(tables, n), n))


def row_of(state: State, regulators: Iterable[str]) -> int | None:
    """The row of a rule's truth table that a state is in; None if a value is missing."""
    values = [state.values[name] for name in regulators]
    return None if None in values else int("".join(map(str, values)), 2)


def fit_target(
    target: str,
    regulators: tuple[str, ...],
    signs: str | None,
    steps: Iterable[Transition],
    kind: str,
    nondegenerate: bool,
) -> Target:
    """A limit that is passed becomes the target's `problem`."""
    seen = (
        (name, row_of(before, regulators), after.values[target]) for name, before, after in steps
    )
    observations = [Observation(*each) for each in seen if None not in each]  # type: ignore[arg-type]
    solve = partial(best_candidates, len(regulators), kind, signs, nondegenerate)
    try:
        candidates = solve(Counter(each[1:] for each in observations), exact=False)
    except InputError as error:
        return Target(regulators, signs, observations, problem=str(error))

    def can_be_met(some: Iterable[Observation]) -> bool:
        try:
            return solve(Counter(each[1:] for each in some), exact=True).count > 0
        except InputError:
            return True  # Past the bound on the work, so these are not shown to contradict.

    groups = _contradictions(observations, signs, can_be_met) if candidates.errors else []
    return Target(regulators, signs, observations, candidates, groups)


def _contradictions(
    observations: list[Observation],
    signs: str | None,
    can_be_met: Callable[[Iterable[Observation]], bool],
) -> list[list[Observation]]:
    """Each state that was seen with both outputs, and one more group if the others conflict too."""
    by_row: dict[int, list[Observation]] = defaultdict(list)
    for each in observations:
        by_row[each.row].append(each)
    groups = [group for group in by_row.values() if len({each.output for each in group}) == 2]
    others = [group[0] for group in by_row.values() if len({each.output for each in group}) == 1]
    if groups and can_be_met(others):
        return groups
    return [*groups, _against_signs(others, signs or "") or _narrowed(others, can_be_met)]


def _against_signs(observations: list[Observation], signs: str) -> list[Observation]:
    """Two observations between which the output moves against the signs, if there are any."""
    plus, minus, unknown = (
        int("0" + "".join(str(int(s == each)) for s in signs), 2) for each in "+-?"
    )
    offs, ons = ([each for each in observations if each.output == value] for value in (0, 1))
    for off, on in product(offs, ons) if plus | minus else ():
        if not (off.row ^ on.row) & (unknown | plus & on.row | minus & off.row):
            return [off, on]
    return []


def _narrowed(
    group: list[Observation], can_be_met: Callable[[Iterable[Observation]], bool]
) -> list[Observation]:
    """Drop ever shorter stretches of a contradictory group, as long as it stays contradictory."""
    step, start = max(1, len(group) // 2), 0
    for _ in range(_MAX_TRIALS):
        if start >= len(group):
            if step == 1:
                break
            step, start = step // 2, 0
        shorter = group[:start] + group[start + step :]
        group, start = (group, start + step) if can_be_met(shorter) else (shorter, start)
    return group
