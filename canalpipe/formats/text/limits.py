"""The limits of the readers."""

import re

from canalpipe.arguments import shorten
from canalpipe.errors import InputError

MAX_RULE_CHARACTERS = 25_000_000
MAX_NAMES = 1_000_000
MAX_REGULATIONS = 2_000_000


def whole_number(text: str, what: str) -> int:
    """A count or a level, which may be written like 1.0."""
    if not (digits := re.fullmatch(r"\+?([0-9]{1,18})(\.0*)?", text.strip())):
        raise InputError(f"{what} is {shorten(text)!r}, but it must be a whole number from 0")
    return int(digits[1])


def too_long(what: str) -> InputError:
    """The error for a line, a table or a tag past the limit."""
    return InputError(f"{what} is longer than the limit of {MAX_RULE_CHARACTERS:,} characters")


def check_count(names: int, regulations: int = 0) -> None:
    """Raise InputError if a model has more nodes, or lists more regulations, than the limits."""
    if names > MAX_NAMES or regulations > MAX_REGULATIONS:
        raise InputError(
            f"the model is past the limit of {MAX_NAMES:,} nodes or {MAX_REGULATIONS:,} "
            "regulations; split its rules over several files"
        )
