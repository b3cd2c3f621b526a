"""The OEIS b-files, from the validated tables."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import takewhile
from pathlib import Path

from canalpipe.dataset.contents import B_FILES, SEQUENCES
from canalpipe.dataset.streaming import csv_files, read_columns
from canalpipe.files import write_text
from canalpipe.theory.counts import DecimalCounter
from canalpipe.theory.families import family
from canalpipe.theory.symmetry import classes

_DIGITS = 1000


def write_b_files(folder: Path, numbers: Iterable[str]) -> None:
    """Write these sequences of the OEIS from the tables in a dataset's folder."""
    for number in numbers:
        terms = _TERMS[number](*(csv_files(folder)[name] for name in SEQUENCES[number].tables))
        short = takewhile(lambda term: term[1].isdigit() and len(term[1]) < _DIGITS, terms)
        write_text(folder / B_FILES[number], "".join(f"{n} {term}\n" for n, term in short))


def _nested(by_depth: Path) -> Iterator[list[str]]:
    rows = read_columns(by_depth, "n", "depth", "count")
    return ([n, count] for n, depth, count in rows if depth == n)


# The tables start at n = 1, so the terms at n = 0, which count the two constants, are computed.
def _canalizing(counts: Path) -> Iterator[list[str]]:
    yield ["0", DecimalCounter().text(family(0))]
    yield from read_columns(counts, "n", "count")


def _up_to(symmetry: str, counts: Path) -> Iterator[list[str]]:
    yield ["0", str(classes(0, family(0), symmetry))]
    yield from read_columns(counts, "n", symmetry)


_TERMS: dict[str, Callable[..., Iterator[list[str]]]] = {
    "A102449": _canalizing,
    "A005612": _nested,
    "A109460": partial(_up_to, "permutation"),
    "A109462": partial(_up_to, "np"),
}
