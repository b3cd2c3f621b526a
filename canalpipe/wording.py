"""The pieces that messages are made of."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import log10

from canalpipe.arguments import shorten
from canalpipe.errors import InputError


def listed(names: Iterable[str], separator: str = ", ", most: int = 5) -> str:
    """The first few of some names.

    >>> listed("abcdefg")
    'a, b, c, d, e and 2 more'
    """
    names = list(names)
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return separator.join(map(shorten, names[:most])) + more


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun.

    >>> counted(1, "gene"), counted(2000, "gene"), counted(2, "series", "series")
    ('1 gene', '2,000 genes', '2 series')
    """
    return f"1 {noun}" if number == 1 else f"{number:,} {plural or noun + 's'}"


def rough(count: int) -> str:
    """A count that may be too long to read.

    >>> rough(18360), rough(2**100)
    ('18,360', 'about 10^30')
    """
    return f"{count:,}" if count < 10**15 else f"about 10^{log10(count):.0f}"


@contextmanager
def at(place: str) -> Iterator[None]:
    """Start the message of any InputError with its place."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
