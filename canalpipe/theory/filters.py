"""The filters that choose a class of functions, checked once and held in one value."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass, fields
from itertools import islice
from typing import Any, Self, TypeAlias, TypedDict, TypeVar

from canalpipe.arguments import flag, integer, one_of, shorten
from canalpipe.errors import InputError
from canalpipe.theory.families import DIRECTIONS, Allowed, Direction, Family, family

MAX_N_BY_WEIGHT = 24

F = TypeVar("F", bound=Callable[..., Any])
_Several: TypeAlias = int | Iterable[int] | None

_HELP = """

Filters combine with "and". With none of the first five, the class is all canalizing functions.
`k`, `depth` and `layers` also take several values, so `k=range(n + 1)` is every function.
    k: number of canalizing variables. 0 is not canalizing; the constants have k = n.
    direction: "positive" (forces 1 only), "negative" (0 only), "both" or "none".
    depth: canalizing depth. The constants have depth 0; depth n is nested canalizing.
    layers: number of canalizing layers.
    layer_sizes: the layers' sizes, outermost first: (1, 2) for x or (y and z).
    weight: number of ones in the truth table, for n up to 24.
    nondegenerate: only the functions that depend on all n variables.
"""


class FilterArguments(TypedDict, total=False):
    """The filters as users pass them."""

    k: _Several
    direction: Direction | None
    depth: _Several
    layers: _Several
    layer_sizes: Iterable[int] | None
    weight: int | None
    nondegenerate: bool


@dataclass(frozen=True)
class Filters:
    """A class of functions of n variables."""

    n: int
    k: Allowed = None
    direction: str | None = None
    depth: Allowed = None
    layers: Allowed = None
    layer_sizes: tuple[int, ...] | None = None
    weight: int | None = None
    nondegenerate: bool = False

    @classmethod
    def checked(cls, n: object, n_max: int, given: Mapping[str, object]) -> Self:
        """From a user's arguments. Raises TypeError or InputError, naming the one at fault.

        >>> print(Filters.checked(4, 30, {"k": range(1, 3), "nondegenerate": True}))
        k 1 or 2 and no unused variable
        """
        size = integer("n", n, 1, n_max)
        values = {}
        for name, value in given.items():
            if name not in _CHECKS:
                raise TypeError(
                    f"unexpected keyword argument {name!r}; the filters are {', '.join(_CHECKS)}."
                )
            if value is not None or name == "nondegenerate":
                values[name] = _CHECKS[name](name, value, size)
        return cls(size, **values)

    @property
    def family(self) -> Family:
        """The class but for `weight` and `nondegenerate`, which bear on how it is summed."""
        return family(self.n, self.k, self.direction, self.depth, self.layers, self.layer_sizes)

    def __str__(self) -> str:
        def phrase(name: str, value: object) -> str:
            if isinstance(value, frozenset):
                value = " or ".join(map(str, sorted(value))) or "among no values"
            return "no unused variable" if value is True else f"{name.replace('_', ' ')} {value}"

        given = [(each.name, getattr(self, each.name), each.default) for each in fields(self)[1:]]
        phrases = [phrase(name, value) for name, value, default in given if value is not default]
        if all(value is None for _, value, _ in given[:5]):
            phrases.insert(0, "a canalizing variable")
        return " and ".join(phrases)


def takes_filters(function: F) -> F:
    """Spell out a function's `**filters` in its signature and its help."""
    signature = inspect.signature(function)
    own = [each for each in signature.parameters.values() if each.kind is not each.VAR_KEYWORD]
    filters = [
        inspect.Parameter(each.name, inspect.Parameter.KEYWORD_ONLY, default=each.default)
        for each in fields(Filters)[1:]
    ]
    ordered = sorted([*filters, *own], key=lambda each: each.kind)
    vars(function)["__signature__"] = signature.replace(parameters=ordered)
    function.__doc__ = inspect.cleandoc(function.__doc__ or "") + _HELP
    return function


def _several(name: str, value: object, n: int) -> frozenset[int]:
    has_no_axis = isinstance(value, str | bytes) or getattr(value, "ndim", 1) == 0
    if isinstance(value, Iterable) and not has_no_axis:
        return frozenset(integer(name, each, 0, n) for each in value)
    return frozenset([integer(name, value, 0, n)])


def _sizes(name: str, value: object, n: int) -> tuple[int, ...]:
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Set | Mapping):
        raise TypeError(f"{name} must be a tuple such as (1, 2), not {type(value).__name__}.")
    sizes = tuple(integer(f"a size in {name}", each, 1, n) for each in islice(value, n + 1))
    if sum(sizes) > n:
        raise InputError(f"{name} is {shorten(str(sizes))}, but the sum must be at most n = {n}.")
    return sizes


def _weight(name: str, value: object, n: int) -> int:
    if n > MAX_N_BY_WEIGHT:
        raise InputError(f"n is {n}, but a filter by weight needs n <= {MAX_N_BY_WEIGHT}.")
    return integer(name, value, 0, 2**n)


_CHECKS: dict[str, Callable[[str, object, int], Any]] = {
    "k": _several,
    "direction": lambda name, value, n: one_of(name, value, DIRECTIONS),
    "depth": _several,
    "layers": _several,
    "layer_sizes": _sizes,
    "weight": _weight,
    "nondegenerate": lambda name, value, n: flag(name, value),
}
