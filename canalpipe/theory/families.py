"""Classes of Boolean functions, each written as a union of disjoint parts.

A function is a constant, a non-canalizing core, or a layer of canalizing variables around a
function of the other variables (He and Macauley, Physica D 314 (2016) 1-8). The parts say
nothing of numbers: `masses` adds them up, and the sampler walks down them.
"""

from dataclasses import dataclass
from functools import cache
from typing import Literal, TypeAlias, get_args

from canalpipe.arguments import integer

Direction: TypeAlias = Literal["positive", "negative", "both", "none"]
DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
# Indexed by (some input value forces 0) + 2 * (some input value forces 1).
DIRECTION_CODES: tuple[Direction, ...] = ("none", "negative", "positive", "both")


@dataclass(frozen=True, eq=False)
class Constant:
    """The function of n variables that is `output` everywhere."""

    n: int
    output: int


@dataclass(frozen=True, eq=False)
class Core:
    """The non-canalizing functions of n variables."""

    n: int


@dataclass(frozen=True, eq=False)
class Layered:
    """The functions in which k of n variables force `output`.

    On the one subcube where none of the k has its canalizing value, the function is a member
    of `inside`, a family in the other n - k variables.
    """

    n: int
    k: int
    output: int
    inside: "Family"


Part: TypeAlias = Constant | Core | Layered
Family: TypeAlias = tuple[Part, ...]


def select(
    n: int, k: int | None = None, direction: str | None = None, depth: int | None = None
) -> Family:
    """Check the filters, and return the functions of n variables that pass them all.

    With no filter these are the canalizing functions. The family is empty exactly if the class is.

    >>> select(2, k=1, direction="positive")
    ()
    """
    if direction is not None and not isinstance(direction, str):
        raise TypeError(f"direction must be a str, not {type(direction).__name__}.")
    if direction is not None and direction not in DIRECTIONS:
        raise ValueError(f"direction is {direction!r}, but it must be one of {DIRECTIONS}.")
    return family(
        n,
        None if k is None else integer("k", k, 0, n),
        direction,
        None if depth is None else integer("depth", depth, 0, n),
    )


@cache
def family(
    n: int, k: int | None = None, direction: str | None = None, depth: int | None = None
) -> Family:
    """`select` for filters known to be valid. Small parts come first, which keeps sums cheap."""

    def admits(its_k: int, its_direction: str) -> bool:
        return k in (None, its_k) and direction in (None, its_direction)

    ways = ((1, "positive"), (0, "negative"))
    parts: list[Part] = []
    if depth in (None, 0):
        parts += [Constant(n, output) for output, way in ways if admits(n, way)]
    if depth in (None, 1) and admits(1, "both"):
        parts.append(Layered(n, 1, 1, (Constant(n - 1, 0),)))
    for size in range(n, 0, -1):
        for output, way in ways:
            if admits(size, way):
                parts += _one_way(n, size, output, depth)
    if (k, direction, depth) != (None, None, None) and admits(0, "none"):
        parts += _core(n, depth)
    return tuple(parts)


def _core(n: int, depth: int | None) -> Family:
    return (Core(n),) if n >= 2 and depth in (None, 0) else ()


@cache
def _one_way(n: int, k: int, output: int, depth: int | None) -> Family:
    """The non-constant functions that force `output`, and only that, on exactly k variables."""
    # One variable around a constant is x or not x, which canalizes both ways.
    inside = _inside(n - k, 1 - output, None if depth is None else depth - k, k > 1)
    return (Layered(n, k, output, inside),) if inside else ()


@cache
def _inside(n: int, output: int, depth: int | None, with_constant: bool) -> Family:
    """The functions that force `output` or nothing: any other would widen the layer outside."""
    if depth is not None and depth < 0:
        return ()
    constant = (Constant(n, output),) if with_constant and depth in (None, 0) else ()
    layered = (part for k in range(n, 0, -1) for part in _one_way(n, k, output, depth))
    return (*constant, *layered, *_core(n, depth))
