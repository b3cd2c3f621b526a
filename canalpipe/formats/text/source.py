"""The text of a file, which can be passed over many times but is never whole in memory."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import IO, NamedTuple

from canalpipe.decoding import decode_stream
from canalpipe.errors import InputError
from canalpipe.formats.text.comments import SPREADSHEET_ERROR, is_blank, uncommented
from canalpipe.formats.text.limits import MAX_RULE_CHARACTERS, too_long
from canalpipe.multistate.rules import MultivaluedRule
from canalpipe.wording import listed

BLOCK_BYTES = 2**18
_HEAD_LINES, _HEAD_WIDTH = 20_000, 500
_CUT_NAME = re.compile(r"(?:[^#/]|/(?!/))*+(?<=\w)(?:#|//)\w")


class Match(IntEnum):
    """Whether a text is in a format. Only a clear match makes a model of a `.txt` in a folder."""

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
    which give no row, so that having no others is no fault. `multivalued` collects the rules that
    are not Boolean; without it, a multi-valued model is refused.
    """

    stream: IO[bytes]
    suffix: str
    encoding: str
    errors: str = "strict"
    partial: bool = False
    notes: list[str] = field(default_factory=list)
    left_out: bool = False
    multivalued: list[MultivaluedRule] | None = None
    _remarks: dict[str, dict[str, None]] = field(default_factory=dict, init=False)
    _all_lines: list[tuple[int, str]] | None = field(default=None, init=False)

    def remark(self, text: str, name: str) -> None:
        """Say something of a name. All the names of which the same is said share a note."""
        self._remarks.setdefault(text, {})[name] = None

    def all_notes(self) -> list[str]:
        """The notes, and one for each remark."""
        return self.notes + [
            f"{text}: {listed([*names])}." for text, names in self._remarks.items()
        ]

    def pieces(self) -> Iterator[str]:
        """The whole text."""
        return decode_stream(blocks(self.stream), self.encoding, self.errors)

    def raw_lines(self, whole: bool = False) -> Iterator[tuple[int, str]]:
        """The numbered lines that are not empty. Unless `whole`, a long comment is cut short."""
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
            if not whole and len(piece) > BLOCK_BYTES // 8 and not lines:
                rest = "".join(rest.partition("#")[:2])
                rest = rest.rstrip() + " " if piece.isspace() else rest
        if rest:
            yield number, rest

    def lines(self) -> Iterator[tuple[int, str]]:
        """The numbered lines that hold more than a comment, without it."""
        return self._stream_lines() if self._all_lines is None else iter(self._all_lines)

    def _stream_lines(self) -> Iterator[tuple[int, str]]:
        for number, raw in self.raw_lines():
            if "#" in raw or "//" in raw:
                self._check_comment(number, raw)
            if raw[0] != "#" and not is_blank(line := uncommented(raw)):
                yield number, line

    def _check_comment(self, number: int, raw: str) -> None:
        """What looks like a comment may be a spreadsheet's error, or part of a name."""
        if error := SPREADSHEET_ERROR.match(raw.lstrip(',;\t "')):
            raise InputError(
                f"line {number} starts with {error[0]}, an error of a spreadsheet; restore the cell"
            )
        if _CUT_NAME.match(raw):
            self.remark(
                "a # or // within a word is read as the start of a comment", f"line {number}"
            )

    @cached_property
    def opening(self) -> str:
        """The first block or so of the text, from its first visible character."""
        pieces = self.pieces()
        return next(filter(None, map(str.lstrip, pieces)), "") + next(pieces, "")

    @cached_property
    def head(self) -> Head:
        """What the formats with lines are told apart by. Markup has none."""
        if self.opening.startswith("<"):
            return Head([], self.partial)
        lines, size, cut = [], 0, False
        for entry in self._stream_lines():
            lines.append(entry)
            size += len(entry[1])
            if cut := len(lines) == _HEAD_LINES or size > 4 * BLOCK_BYTES:
                break
        else:
            self._all_lines = lines  # Most files end here, and need not be decoded again.
        return Head([line[:_HEAD_WIDTH] for _, line in lines], cut or self.partial)


def blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """All the bytes of a stream, which others may read in between."""
    position = 0
    while True:
        stream.seek(position)
        if not (block := stream.read(BLOCK_BYTES)):
            return
        position += len(block)
        yield block
