"""From numbered lines to rows of cells, whatever separates them."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from canalpipe.errors import InputError
from canalpipe.formats.text.comments import is_comment

SEPARATOR_LINE = re.compile(r'"?sep=(.?)"?[,;\t ]*', re.IGNORECASE)
SAMPLE = 200
_LAST_COMMENT = re.compile(r"\s+#(\s.*)?$")
_RULER = re.compile(r"[-=:+|\s]*[-=]{3}[-=:+|\s]*|\|[-:|\s]*-[-:|\s]*")
# A semicolon before a digit belongs to a name, such as CYCD3;1, if the line has other separators.
# A decimal comma is none.
_SEMICOLON_IN_NAME = re.compile(r"[^\W\d]\w*;\d+\s*[,\t]|[,\t]\s*[^\W\d]\w*;\d")
_DECIMAL_COMMA = re.compile(r"(;[^;,]*\d),(?=\d[^;,]*(;|$))")
# The mark that keeps a name such as =A or -Fe from being a spreadsheet's formula.
_TEXT_MARK = re.compile(r"(?<![^;])'(?=\s*[=+@-])")


class Row(NamedTuple):
    """The trimmed cells of a line. A comment has its cells too, since it may be the header."""

    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


def separator_of(lines: Sequence[str]) -> str:
    """The sign that a `sep=` line names, or that most lines have outside quotes; else a space.

    >>> separator_of(["My title, again", "a;b", "1,0;0,0"]), separator_of(["A -| B"])
    (';', ' ')
    """
    if lines and (named := SEPARATOR_LINE.fullmatch(lines[0])) and named[1]:
        return named[1]
    bare = [re.sub(r'"[^"]*"|-\|', "", line).strip(" ") for line in lines]
    bare = [line for line in bare if re.search(r"[\s;,|]", line)]
    counts = {sign: sum(sign in line for line in bare) for sign in "\t;,|"}
    plain = (_DECIMAL_COMMA.sub(r"\1.", line) for line in bare if ";" in line)
    counts[";"] -= sum(1 for line in plain if _SEMICOLON_IN_NAME.search(line))
    best = max(counts, key=counts.__getitem__)
    return best if 2 * counts[best] > len(bare) else " "


def rows_of(lines: Iterable[tuple[int, str]], separator: str | None = None) -> Iterator[Row]:
    """The rows, as they come. A row of empty cells is one of them, but a blank line is not."""
    written = (entry for entry in lines if entry[1].strip(" \xa0\x1a"))
    kept = (entry for entry in written if not _RULER.fullmatch(entry[1]))
    start = list(islice(kept, SAMPLE))
    telling = [line for _, line in start if line.strip() and not is_comment(line)]
    separator = separator or separator_of(telling)
    unclosed = re.compile(rf'(^|{re.escape(separator)}) *"[^"]*$')
    rest = chain(start, kept)
    for number, line in rest:
        if SEPARATOR_LINE.fullmatch(line) or (line.isspace() and separator != "\t"):
            continue
        if is_comment(line):
            yield Row(number, _cells(line.lstrip('#/ \t"'), separator), is_comment=True)
            continue
        if line.count('"') % 2 and unclosed.search(line):
            line = " ".join([line, *_up_to_the_quote(number, rest)])
        if "#" in line and not line.endswith('"'):
            line = _LAST_COMMENT.sub("", line)
        yield Row(number, _cells(line, separator))


def _up_to_the_quote(start: int, lines: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The lines in which a quoted cell goes on."""
    for _, line in lines:
        yield line
        if line.count('"') % 2:
            return
    raise InputError(f'line {start}: a " is never closed; add the other')


def _cells(line: str, separator: str) -> list[str]:
    """Without their quotes and the spaces around them."""
    line = line.replace("\xa0", " ")
    if separator == " ":
        line = line.replace("\t", " ").strip()
    elif separator == "|":
        line = line.strip().removeprefix("|").removesuffix("|")
    if '"' not in line:
        cells = line.split(None if separator == " " else separator)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"a line cannot be split into cells ({error})") from None
    cells = [cell.strip(" \t,;") for cell in cells]
    return [*map(_without_apostrophes, cells)] if "'" in line else cells


def _without_apostrophes(cell: str) -> str:
    return _TEXT_MARK.sub("", re.sub("^'(.*)'$", r"\1", cell))
