"""Tables as people and programs save them: the separator, the cells, and the values 0 and 1."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from canalpipe.errors import InputError

SEPARATOR_LINE = re.compile(r'"?sep=(.?)"?[,;\t ]*', re.IGNORECASE)
_SAMPLE = 200
SPREADSHEET_ERROR = re.compile(
    r'#(N/A|NULL!|NUM!|NAME\?|REF!|VALUE!|DIV/0!|SPILL!|CALC!)(?= *([,;\t"]|$| [0-9#]))'
    r"|###+(?=[,;\t]+[0-9])"
)
_HASH = rf"(?!{SPREADSHEET_ERROR.pattern})#"
FENCE = re.compile(r"\s*```\w*\s*$")
_COMMENT = re.compile(rf'[,;\t "]*({_HASH}|//)|{FENCE.pattern}')
_LAST_COMMENT = re.compile(r"\s+#(\s.*)?$")
_RULER = re.compile(r"[-=:+|\s]*[-=]{3}[-=:+|\s]*|\|[-:|\s]*")
_ZERO = re.compile(r"[+-]?(0+([.,]0*)?|[.,]0+)(e[+-]?[0-9]+)?|false|off")
_ONE = re.compile(r"\+?0*1([.,]0*)?(e[+-]?0+)?|true|on")
_MISSING = {"", "?", "-", "*", ".", "na", "nan", "n/a", "#n/a", "<na>", "nd", "none", "null"}


class Row(NamedTuple):
    """The trimmed cells of a line. A comment has its cells too, since it may be the header."""

    line: int
    cells: list[str]
    is_comment: bool = False

    @property
    def filled(self) -> list[str]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if cell]


def binary(cell: str) -> int | None:
    """0 or 1, however a program writes it; None for anything else.

    >>> [binary(cell) for cell in ("1", "0E+00", "1,0", "TRUE", "2", "NA")]
    [1, 0, 1, 1, None, None]
    """
    if cell in ("0", "1"):
        return int(cell)
    text = cell.lower()
    return 1 if _ONE.fullmatch(text) else 0 if _ZERO.fullmatch(text) else None


def is_missing(cell: str) -> bool:
    """Whether a cell says that its value is not known."""
    return cell.lower() in _MISSING


def title_words(title: str) -> str:
    """A column's title in lower case, with a space for each run of other signs."""
    return " ".join(re.split(r"[\W_]+", title.lower())).strip()


def is_remarks_title(title: str) -> bool:
    """Whether a column's title says that it holds only remarks."""
    return bool(re.fullmatch("(comment|description|note|reference|remark)s?", title_words(title)))


def is_comment(line: str) -> bool:
    """Whether a line is a comment, or the fence around pasted code."""
    return bool(_COMMENT.match(line))


def before_comment(line: str) -> str:
    """A line up to its `#`. An error of a spreadsheet, such as #N/A, starts no comment."""
    for found in re.finditer("#+", line):
        if not SPREADSHEET_ERROR.match(line, found.start()):
            return line[: found.start()]
    return line


def counts_up(cells: Sequence[str]) -> bool:
    """Whether some cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(cell == str(number) for number, cell in enumerate(cells, start)) for start in (0, 1)
    )


def separator_of(lines: Sequence[str]) -> str:
    """The sign that a `sep=` line names, or that most lines have outside quotes; else a space.

    >>> separator_of(["My title, again", "a;b", "1,0;0,0"]), separator_of(["A -| B"])
    (';', ' ')
    """
    if lines and (named := SEPARATOR_LINE.fullmatch(lines[0])) and named[1]:
        return named[1]
    bare = [re.sub(r'"[^"]*"|-\|', "", line).strip(" ") for line in lines]
    # A semicolon before a digit may belong to a name, such as CYCD3;1.
    names = sum(
        bool(re.search(r"[^\W\d]\w*;\d+\s*[,\t]|[,\t]\s*[^\W\d]\w*;\d", line)) for line in bare
    )
    counts = {sign: sum(sign in line for line in bare) - names * (sign == ";") for sign in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    return best if 2 * counts[best] > len(lines) else " "


def rows_of(lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
    """The rows that hold something, among some numbered lines. They are read as they come."""
    filled = (entry for entry in lines if entry[1].strip(' \t\xa0,;"\x1a'))
    kept = (entry for entry in filled if not _RULER.fullmatch(entry[1]))
    start = list(islice(kept, _SAMPLE))
    separator = separator_of([line for _, line in start if not is_comment(line)])
    rest = chain(start, kept)
    for number, line in rest:
        if SEPARATOR_LINE.fullmatch(line):
            continue
        if is_comment(line):
            yield Row(number, cells_of(line.lstrip('#/ \t"'), separator), is_comment=True)
            continue
        # A cell in quotes may go on over several lines.
        while line.count('"') % 2 and re.search(rf'(^|{re.escape(separator)}) *"[^"]*$', line):
            if (more := next(rest, None)) is None:
                raise InputError(f'line {number}: a " is never closed; add the other')
            line += f" {more[1]}"
        yield Row(
            number, cells_of(line if line.endswith('"') else _LAST_COMMENT.sub("", line), separator)
        )


def cells_of(line: str, separator: str) -> list[str]:
    """The cells of a line, without their quotes and the spaces around them."""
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
    return [_unquoted(cell.strip(" \t,;")) for cell in cells]


def _unquoted(cell: str) -> str:
    return cell[1:-1] if len(cell) > 1 and cell[0] == cell[-1] == "'" else cell
