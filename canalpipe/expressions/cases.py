"""Rules that are given as the cases in which they are 0 and 1."""

from collections.abc import Iterable, Sequence

from canalpipe.expressions.parsing import AND, FALSE, NOT, OR, TRUE, Program, any_of
from canalpipe.expressions.structure import structure_of


def overlap(first: Program, second: Program) -> bool:
    """Whether two conditions hold at once in some state."""
    return [FALSE] not in (first, second) and structure_of([*first, *second, AND]).weight > 0


def program_of_rows(names: Sequence[str], rows: Iterable[str]) -> Program:
    """The rule that is 1 in some rows, each a 0, 1 or `-` for each name.

    Rows that start alike share their steps, from the last column to the first.

    >>> program_of_rows("ab", ["10", "11"])
    ['a']
    """
    # An empty program stands for true.
    level: dict[str, Program] = {row: [] for row in rows}
    for name in reversed(names):
        level = {
            start: _split(name, *(level.get(start + value) for value in "01-"))
            for start in dict.fromkeys(row[:-1] for row in level)
        }
    return level.get("", [FALSE]) or [TRUE]


def _split(name: str, off: Program | None, on: Program | None, either: Program | None) -> Program:
    """Join what must hold further when a name is off, on, or either. This uses the parts up."""
    if either == [] or off == on == []:
        return []
    parts = [off] if off == on else [_with(off, [name, NOT]), _with(on, [name])]
    first, *others = filter(None, [*parts, either])
    if others:
        first += [*any_of(others), OR]
    return first


def _with(program: Program | None, literal: Program) -> Program | None:
    if program is not None:
        program += [*literal, AND] if program else literal
    return program
