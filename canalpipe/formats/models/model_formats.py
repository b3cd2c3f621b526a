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
        """How well the start of a text fits the format."""

    def read_rules(self, source: Source) -> Iterator[Rule]:
        """The rules in file order. Raises a InputError that starts with the place."""


# Among those that fit equally well, the first is taken.
FORMATS: tuple[Format, ...] = (ginml, sbml, cnet, aeon, booleannet, node_tables, equals, bnet)
SUFFIXES = tuple(sorted(suffix for each in FORMATS for suffix in each.SUFFIXES))


def identify(source: Source) -> tuple[Format, Match]:
    """The format that fits a text best. Raises UnreadFormat if it is in one that is not read."""
    unread.refuse_by_content(source)
    fits = {}
    for each in FORMATS:
        fits[each] = each.match(source)
        if fits[each] is Match.CLEAR:
            return each, Match.CLEAR
    unread.refuse_by_suffix(source.suffix)
    return max(fits.items(), key=lambda pair: pair[1])
