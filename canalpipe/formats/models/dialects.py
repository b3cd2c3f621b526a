"""Notes on the rules that another tool reads as another function."""

import re
from collections.abc import Container, Iterator
from itertools import product

from canalpipe.errors import InputError
from canalpipe.expressions.cases import overlap, program_of_rows
from canalpipe.expressions.evaluation import regulators
from canalpipe.expressions.parsing import NOT, XOR, Program, parse
from canalpipe.expressions.structure import structure_of
from canalpipe.wording import listed

# The words that raise the doubt, the option of `parse` for the other reading, and the note.
_DOUBTS = (
    (
        re.compile("xor"),
        "loose_xor",
        "XOR binds tighter than AND and OR here, which gives {}. MaBoSS binds it loosest, "
        "which gives {}. Add parentheses.",
    ),
    (
        re.compile("maj|sum"),
        "drop_repeats",
        "a repeated argument counts each time here, which gives {}. BoolNet drops it, "
        "which gives {}. Write the rule with & and |.",
    ),
)
_MAX_SPELLED = 4


class Disagreements:
    """Gathers the rules of a file, to give one note for each kind of disagreement."""

    def __init__(self, targets: Container[str], *, aeon: bool = False) -> None:
        self._targets, self._aeon = targets, aeon
        self._found: dict[str, list[str]] = {}

    def check(self, place: str, text: str, program: Program) -> None:
        """Compare a rule's program with what the other tools make of its text."""
        lowered = text.lower()
        for words, option, note in _DOUBTS:
            if not words.search(lowered):
                continue
            other = parse(text, self._targets, aeon=self._aeon, **{option: True})
            if other == program or not _differ(program, other):
                continue
            if option in self._found:
                self._found[option].append(place.partition(",")[0])
            else:
                self._found[option] = [f"{place}: {note.format(*map(_reading, (program, other)))}"]

    def notes(self) -> Iterator[str]:
        """Both readings of the first rule of each kind, and where the others stand."""
        for first, *others in self._found.values():
            yield f"{first} So too in {listed(others)}." if others else first


def _differ(first: Program, second: Program) -> bool:
    try:
        return structure_of([*first, *second, XOR]).weight > 0
    except InputError:
        return True  # Too large to compare, so the doubt stands.


def _reading(program: Program) -> str:
    names = sorted(regulators(program))
    try:
        rule = structure_of(program)
    except InputError:
        return "a rule past the limits"
    facts = f"essential {rule.essential}, weight {rule.weight}, k {rule.k}, depth {rule.depth}"
    return f"`{_spelled(program, names)}` ({facts})" if len(names) <= _MAX_SPELLED else facts


def _spelled(program: Program, names: list[str]) -> str:
    """A rule as the disjunction of its prime implicants."""
    rows = map("".join, product("10-", repeat=len(names)))
    implicants = [
        [
            name if value == "1" else f"!{name}"
            for name, value in zip(names, row, strict=True)
            if value != "-"
        ]
        for row in rows
        if not overlap(program_of_rows(names, [row]), [*program, NOT])
    ]
    primes = [each for each in implicants if not any(set(o) < set(each) for o in implicants)]
    return " | ".join(" & ".join(each) or "1" for each in primes) or "0"
