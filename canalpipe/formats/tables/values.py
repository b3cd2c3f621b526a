"""What a cell holds. It is a str if it is from a file, and any object if from a DataFrame."""

import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from canalpipe.formats.text.comments import SPREADSHEET_ERROR

_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[-+]?[0-9]+)?", re.IGNORECASE)
_ZERO = re.compile(r"[+-]?(0+([.,]0*)?|[.,]0+)(e[+-]?[0-9]+)?|false|off", re.IGNORECASE)
_ONE = re.compile(r"\+?0*1([.,]0*)?(e[+-]?0+)?|true|on", re.IGNORECASE)
_MISSING = {"", "?", "-", "*", ".", "na", "nan", "n/a", "#n/a", "<na>", "nd", "none", "null"}
# Within a cell, as in `[0, 1]:` or `0 1 |`.
_BETWEEN_VALUES = re.compile("[\\s,;|:`\"'\\[\\]\ufeff\x1a]+")


def text_of(cell: object) -> str:
    """A cell as a name or a label."""
    return "" if cell is None else str(cell).strip()


def number_of(cell: object) -> float | None:
    """A cell's number, which may have a decimal comma."""
    if isinstance(cell, str):
        return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    return float(cell) if isinstance(cell, Real | Decimal) else None


def binary(cell: object) -> int | None:
    """0 or 1, however a program writes it; None for anything else.

    >>> [binary(cell) for cell in ("1", "0E+00", "1,0", "TRUE", 0.0, "2", "NA")]
    [1, 0, 1, 1, 0, None, None]
    """
    if not isinstance(cell, str):
        is_number = isinstance(cell, Real | Decimal | np.bool_)
        return int(cell == 1) if is_number and cell in (0, 1) else None
    if _ONE.fullmatch(cell.strip()):
        return 1
    return 0 if _ZERO.fullmatch(cell.strip()) else None


def is_missing(cell: object) -> bool:
    """Whether a cell says that its value is not known."""
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in _MISSING)


def is_word(cell: object) -> bool:
    """Whether a cell has text, as against values that may be right, wrong or missing."""
    if not isinstance(cell, str) or is_missing(cell) or SPREADSHEET_ERROR.fullmatch(cell):
        return False
    return any(number_of(each) is None and binary(each) is None for each in pieces(cell))


def pieces(text: str) -> list[str]:
    """A line or a cell, split at every sign that may stand between values."""
    return [piece for piece in _BETWEEN_VALUES.split(text) if piece]


def counts_up(cells: Sequence[object]) -> bool:
    """Whether some cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(text_of(cell) == str(number) for number, cell in enumerate(cells, start))
        for start in (0, 1)
    )
