"""The formats of model files. One more is a module with the members of `Format`, listed here."""

from collections.abc import Iterator
from typing import Protocol

from canalpipe.expressions.parsing import Rule
from canalpipe.formats.models import (
    aeon,
    bnet,
    booleannet,
    cnet,
    equals,
    ginml,
    node_tables,
    sbml,
    unread,
)
from canalpipe.formats.text.source import Match, Source


class Format(Protocol):
    """What each format's module holds."""

    # In a folder, a file with one of these is a model whatever it holds.
    SUFFIXES: tuple[str, ...]

    def match(self, source: Source) -> Match:
        """How well the start of a text matches the format."""

    def read_rules(self, source: Source) -> Iterator[Rule]:
        """The rules in file order. Raises an InputError that starts with the place."""


# Among those that match equally well, the first is taken.
FORMATS: tuple[Format, ...] = (ginml, sbml, cnet, aeon, booleannet, node_tables, equals, bnet)
SUFFIXES = tuple(sorted(suffix for each in FORMATS for suffix in each.SUFFIXES))


def identify(source: Source) -> tuple[Format, Match]:
    """The format that matches a text best. Raises UnreadFormat if it is in one that is not read."""
    unread.refuse_by_content(source)
    matches = {}
    for each in FORMATS:
        matches[each] = each.match(source)
        if matches[each] is Match.CLEAR:
            return each, Match.CLEAR
    unread.refuse_by_suffix(source.suffix)
    return max(matches.items(), key=lambda pair: pair[1])
