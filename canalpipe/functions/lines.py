"""Truth tables as lines of text, in streams of any length."""

import codecs
import re
from collections.abc import Iterator
from io import BufferedReader, IncrementalNewlineDecoder

import numpy as np
from numpy.typing import NDArray

from canalpipe.functions.inputs import variables_of
from canalpipe.functions.packed import MAX_N
from canalpipe.text import marked_encoding

_READ_BYTES = 2**20
# The longest table, with a comma and a space after each value, and room to spare.
_MAX_LINE = 4 * 2**MAX_N
_SEPARATORS = " \t\xa0,;\"'[]\ufeff\x1a"
_WITHOUT_SEPARATORS = str.maketrans("", "", _SEPARATORS)
_FOREIGN = re.compile(f"[^01{re.escape(_SEPARATORS)}]")


def as_lines(tables: NDArray[np.uint8]) -> bytes:
    """A line of 0s and 1s for each table."""
    text = np.full((len(tables), tables.shape[1] + 1), ord("\n"), np.uint8)
    np.add(tables, ord("0"), out=text[:, :-1])
    return text.tobytes()


def read_tables(source: BufferedReader) -> Iterator[list[str]]:
    """Checked tables, in batches, as they arrive. All those before a bad line are yielded."""
    name = getattr(source, "name", "<stdin>")
    number = 0
    for lines in _lines(source):
        tables = []
        try:
            for line in lines:
                number += 1
                if table := _table(line, f"{name}, line {number}"):
                    tables.append(table)
        except ValueError:
            yield tables
            raise
        yield tables


def _table(line: str, place: str) -> str:
    if line.count("0") + line.count("1") != len(line):
        line = line.partition("#")[0]
        if foreign := _FOREIGN.search(line):
            raise ValueError(
                f"{place} has {foreign[0]!r} in column {foreign.start() + 1}, "
                "but a value is 0 or 1."
            )
        line = line.translate(_WITHOUT_SEPARATORS)
    if line:
        variables_of(len(line), place)
    return line


def _lines(source: BufferedReader) -> Iterator[list[str]]:
    data = source.read(2)
    if not data.endswith(b"\n"):
        data += source.read1(_READ_BYTES)
    # What is not Unicode can only stand in a comment, or in a line that is refused anyway.
    decoder = codecs.getincrementaldecoder(marked_encoding(data) or "utf-8")("replace")
    newlines = IncrementalNewlineDecoder(decoder, translate=True)
    unfinished: list[str] = []
    while data:
        *lines, rest = newlines.decode(data).split("\n")
        if lines:
            lines[0] = "".join([*unfinished, lines[0]])
            unfinished.clear()
            yield lines
        unfinished.append(rest)
        if sum(map(len, unfinished)) > _MAX_LINE:
            raise ValueError(f"a line is longer than a table of {MAX_N} variables, the limit.")
        data = source.read1(_READ_BYTES)
    yield "".join([*unfinished, newlines.decode(b"", final=True)]).split("\n")
