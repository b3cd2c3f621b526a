"""The OEIS b-files, from the validated tables."""

from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

from canalpipe.dataset.contents import B_FILES
from canalpipe.dataset.streaming import read_columns
from canalpipe.files import write_text
from canalpipe.theory.counts import DecimalCounter
from canalpipe.theory.families import family
from canalpipe.theory.symmetry import classes

_DIGITS = 1000


def write_b_files(folder: Path) -> None:
    """The tables start at n = 1, so the terms at n = 0, the two constants, are computed here."""
    by_depth = read_columns(folder, "counts_by_depth", "n", "depth", "count")
    _write(folder, "A005612", ([n, count] for n, depth, count in by_depth if depth == n))
    constants = DecimalCounter().text(family(0))
    _write(folder, "A102449", read_columns(folder, "counts", "n", "count"), constants)
    for number, up_to in (("A109460", "permutation"), ("A109462", "np")):
        terms = read_columns(folder, "counts_up_to_symmetry", "n", up_to)
        _write(folder, number, terms, str(classes(0, family(0), up_to)))


def _write(folder: Path, number: str, terms: Iterable[list[str]], zeroth: str = "") -> None:
    lines = [f"0 {zeroth}\n"] if zeroth else []
    short = takewhile(lambda term: term[1].isdigit() and len(term[1]) < _DIGITS, terms)
    lines += (f"{n} {term}\n" for n, term in short)
    write_text(folder / B_FILES[number], "".join(lines))
