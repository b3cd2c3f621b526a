"""What the formats with a rule on each line share."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import tee
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.parsing import Rule, check_target, parse
from canalpipe.expressions.presence import has_constant_comparison, without_comparisons
from canalpipe.formats.models.dialects import Disagreements
from canalpipe.formats.text.limits import check_count
from canalpipe.formats.text.source import Source

LOGIC = re.compile(r"[&|!\xac\u2227\u2228]|\b(and|or|not)\b", re.IGNORECASE)
WORD = re.compile(r'[^\s()&|!~,"]+')
_OPERATOR_WORD = re.compile(r"\b(and|x?or|not)\b|[\xac\u2227\u2228]", re.IGNORECASE)
_TWO_WORDS = re.compile(r"[^\s()&|!~,]\s+[^\s()&|!~,]")


class Entry(NamedTuple):
    """A rule as it is written."""

    line: int
    target: str
    expression: str

    @property
    def place(self) -> str:
        """The start of a message about the rule."""
        return f"line {self.line}, rule for {shorten(self.target)}"


def is_prose(text: str) -> bool:
    """Whether two words follow each other with no operator between them."""
    return bool(_TWO_WORDS.search(_OPERATOR_WORD.sub("&", without_comparisons(text, ()))))


def split_lines(
    lines: Iterable[tuple[int, str]], split: Callable[[str], tuple[str, str] | None]
) -> Iterator[Entry]:
    """The rules among some lines. `split` gives a target and its expression, or None."""
    for number, line in lines:
        try:
            if not (parts := split(line)):
                continue
            check_target(parts[0])
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
        yield Entry(number, *parts)


def targets_of(entries: Iterable[Entry]) -> set[str]:
    """The targets of some rules, within the limit on their number."""
    targets: set[str] = set()
    for count, entry in enumerate(entries, 1):
        targets.add(entry.target)
        check_count(count)
    return targets


def parsed(
    source: Source, entries: Callable[[], Iterable[Entry]], declared: Iterable[str] = ()
) -> Iterator[Rule]:
    """The rules. It takes two passes, since a word's meaning depends on all targets.

    The names in `declared`, which is read after the first pass, are names as the targets are.
    """
    first, again = tee(entries()) if not source.head.cut else (entries(), entries())
    targets = targets_of(first).union(declared)
    disagreements = Disagreements(targets)
    for entry in again:
        try:
            program = parse(entry.expression, targets)
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
        if has_constant_comparison(entry.expression):
            source.remark("a comparison is constant over the levels 0 and 1", f"line {entry.line}")
        disagreements.check(entry.place, entry.expression, program)
        yield Rule(entry.target, f"line {entry.line}", program)
    source.notes += disagreements.notes()
