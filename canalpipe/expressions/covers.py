"""An irredundant sum of products for a truth table, by the recursion of Minato and Morreale.

Irredundant means that no term, and no literal of a term, can be left out.
"""

from functools import lru_cache
from typing import TypeAlias

# The variables that a term tests, each with the value that it must have.
Term: TypeAlias = tuple[tuple[int, int], ...]


def shortest_cover(ones: int, n: int) -> tuple[int, list[Term]]:
    """An output, and terms that hold just where the table has it: whichever takes fewer literals.

    Bit r of `ones` is row r of the table, and variable 0 is the top bit of r.

    >>> shortest_cover(0b0110, 2)
    (1, [((0, 1), (1, 0)), ((0, 0), (1, 1))])
    """
    zeros = ones ^ (1 << 2**n) - 1
    covers = [(1, _cover(ones, ones, n)[0]), (0, _cover(zeros, zeros, n)[0])]
    output, terms = min(covers, key=lambda each: sum(map(len, each[1])))
    return output, [tuple((n - 1 - bit, value) for bit, value in term) for term in terms]


def _cover(needed: int, allowed: int, n: int) -> tuple[tuple[Term, ...], int]:
    """Terms that cover the rows `needed` and stay within `allowed`, and the rows that they cover.

    Here a variable goes by its bit in the row's number.
    """
    return (_small_cover if n <= 4 else _split)(needed, allowed, n)


def _split(needed: int, allowed: int, n: int) -> tuple[tuple[Term, ...], int]:
    if not needed:
        return (), 0
    if allowed == (1 << 2**n) - 1:
        return ((),), allowed
    bit, half = n - 1, 2 ** (n - 1)
    needed_on, needed_off = divmod(needed, 1 << half)
    allowed_on, allowed_off = divmod(allowed, 1 << half)
    # Only the rows whose neighbour is not allowed need this variable in their term.
    on, covered_on = _cover(needed_on & ~allowed_off, allowed_on, bit)
    off, covered_off = _cover(needed_off & ~allowed_on, allowed_off, bit)
    left = needed_on & ~covered_on | needed_off & ~covered_off
    either, covered = _cover(left, allowed_on & allowed_off, bit)
    tested = (((bit, value), *term) for value, terms in ((1, on), (0, off)) for term in terms)
    return (*tested, *either), (covered_on | covered) << half | covered_off | covered


_small_cover = lru_cache(maxsize=2**16)(_split)
