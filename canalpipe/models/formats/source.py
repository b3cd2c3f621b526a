"""The text of a model file, which can be passed over many times but is never whole in memory."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import IO, NamedTuple

from canalpipe.arguments import shorten
from canalpipe.models.expressions import MULTI_VALUED
from canalpipe.text import decode_stream

MAX_RULE_CHARACTERS = 25_000_000
MAX_NAMES = 1_000_000
MAX_REGULATIONS = 2_000_000
BLOCK_BYTES = 2**18
UNUSED_LEVELS = "read as Boolean, since no rule reaches or tests a level above 1"
_HEAD_LINES, _HEAD_WIDTH = 20_000, 500


class Fit(IntEnum):
    """Whether a text is in a format. Only a clear fit makes a model of a `.txt` in a folder."""

    NO = 0
    POSSIBLE = 1
    CLEAR = 2


class Head(NamedTuple):
    """The starts of the first lines that hold more than a comment, and whether more may follow."""

    lines: list[str]
    cut: bool


@dataclass
class Source:
    """A file's bytes, how to decode them, and the remarks made in reading them.

    A `partial` source holds only the start of its file. `left_out` says that the file has rules
    which give no row, so that having no others is no fault.
    """

    stream: IO[bytes]
    suffix: str
    encoding: str
    errors: str = "strict"
    partial: bool = False
    notes: list[str] = field(default_factory=list)
    left_out: bool = False

    def pieces(self) -> Iterator[str]:
        """The whole text."""
        return decode_stream(blocks(self.stream), self.encoding, self.errors)

    def raw_lines(self) -> Iterator[tuple[int, str]]:
        """The numbered lines that are not empty."""
        number, rest = 1, ""
        for piece in self.pieces():
            if not rest and piece.isspace():
                number += piece.count("\n")
                continue
            lines = piece.split("\n")
            lines[0] = rest + lines[0]
            if len(lines[0]) > MAX_RULE_CHARACTERS:
                raise too_long(f"line {number}")
            rest = lines.pop()
            yield from (entry for entry in enumerate(lines, number) if entry[1])
            number += len(lines)
            if len(piece) > BLOCK_BYTES // 8 and not lines:
                # A comment or padding, however long, need not be held.
                rest = "".join(rest.partition("#")[:2])
                rest = rest.rstrip() + " " if piece.isspace() else rest
        if rest:
            yield number, rest

    def lines(self) -> Iterator[tuple[int, str]]:
        """The numbered lines that hold more than a comment, without it."""
        for number, raw in self.raw_lines():
            # A spreadsheet pads its rows with empty cells.
            if raw[0] != "#" and (line := uncommented(raw)).strip(',;\t "'):
                yield number, line

    @cached_property
    def opening(self) -> str:
        """The first block or so of the text, from its first visible character."""
        pieces = self.pieces()
        return next(filter(None, map(str.lstrip, pieces)), "") + next(pieces, "")

    @cached_property
    def head(self) -> Head:
        """What the formats with lines are told apart by. Markup has none."""
        lines: list[str] = []
        if not self.opening.startswith("<"):
            size = 0
            for _, line in self.lines():
                lines.append(line[:_HEAD_WIDTH])
                size += len(line)
                if len(lines) == _HEAD_LINES or size > 4 * BLOCK_BYTES:
                    return Head(lines, True)
        return Head(lines, self.partial)


def blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """All the bytes of a stream, which others may read in between."""
    position = 0
    while True:
        stream.seek(position)
        if not (block := stream.read(BLOCK_BYTES)):
            return
        position += len(block)
        yield block


def uncommented(line: str) -> str:
    """A line up to its `#` or `//`, trimmed."""
    return line.partition("#")[0].partition("//")[0].strip()


def listed(names: list[str]) -> str:
    """The first few of some names, for a message.

    >>> listed(list("abcdefg"))
    'a, b, c, d, e and 2 more'
    """
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(map(shorten, names[:5])) + more


def whole_number(text: str, what: str) -> int:
    """A count or a level, which may be written like 1.0."""
    if not (digits := re.fullmatch(r"\+?([0-9]{1,18})(\.0*)?", text.strip())):
        raise ValueError(f"{what} is {shorten(text)!r}, but it must be a whole number from 0")
    return int(digits[1])


def boolean_level(text: str, what: str) -> int:
    """A level that must be 0 or 1."""
    if (level := whole_number(text, what)) > 1:
        raise ValueError(f"{what} is the level {level}, but {MULTI_VALUED}")
    return level


def too_long(what: str) -> ValueError:
    """The error for a line, a table or a tag past the limit."""
    return ValueError(f"{what} is longer than the limit of {MAX_RULE_CHARACTERS:,} characters")


def check_count(names: int, regulations: int = 0) -> None:
    """Raise ValueError if a model has more nodes, or lists more regulations, than the limits."""
    if names > MAX_NAMES or regulations > MAX_REGULATIONS:
        raise ValueError(
            f"the model is past the limit of {MAX_NAMES:,} nodes or {MAX_REGULATIONS:,} "
            "regulations; split its rules over several files"
        )


@contextmanager
def at(place: str) -> Iterator[None]:
    """Start the message of any ValueError with its place."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None
