"""The layer recursion, written once for every universe of functions and every kind of sum."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property, reduce
from math import comb
from operator import add
from typing import Any, Generic, Protocol, Self, TypeVar

from canalpipe.theory.families import Constant, Family, Layered, Part, every_function, family


class Summand(Protocol):
    """What the recursion asks of the values that it adds up. They are multiplied by ints alone."""

    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...


V = TypeVar("V", bound=Summand)


class Recursion(ABC, Generic[V]):
    """Sums over the functions of families. Each is computed when first needed, and only once."""

    def __init__(self) -> None:
        self._parts: dict[Part, V] = {}
        self._families: dict[Family, V] = {}

    @abstractmethod
    def layer(self, part: Layered, inside: V) -> V:
        """The sum over a layer, given the sum over what is inside it."""

    @abstractmethod
    def constant(self, n: int, output: int) -> V:
        """The value of a constant function."""

    @abstractmethod
    def everything(self, n: int) -> V:
        """The sum over all the universe's functions of n variables."""

    def core(self, n: int) -> V:
        """The sum over the non-canalizing functions: all of them, less the canalizing ones."""
        return self.everything(n) - self.of(family(n))

    def doubled(self) -> "Recursion[V]":
        """The sums once an unused variable is added, which repeats every row."""
        raise NotImplementedError

    def of(self, parts: Family) -> V:
        """The sum over a family: its parts are disjoint."""
        value = self._families.get(parts)
        if value is None:
            n = parts[0].n if parts else 0
            # A short cut: the parts of all functions add up to the same.
            whole = len(parts) > 2 * n and parts == every_function(n)
            value = self.everything(n) if whole else self.total(map(self.part, parts))
            self._families[parts] = value
        return value

    def part(self, part: Part) -> V:
        """The sum over one part."""
        value = self._parts.get(part)
        if value is None:
            if isinstance(part, Layered):
                value = self.layer(part, self.of(part.inside))
            elif isinstance(part, Constant):
                value = self.constant(part.n, part.output)
            else:
                value = self.core(part.n)
            self._parts[part] = value
        return value

    def forget(self) -> None:
        """Drop the sums so far, to save memory."""
        self._parts.clear()
        self._families.clear()
        vars(self).pop("_nondegenerate", None)

    @cached_property
    def nothing(self) -> V:
        """The sum over no functions."""
        return self.constant(0, 0) * 0

    def among(self, nondegenerate: bool) -> "Recursion[V]":
        """These sums, or those over only the functions that depend on all their variables."""
        return self._nondegenerate if nondegenerate else self

    @cached_property
    def _nondegenerate(self) -> "Recursion[V]":
        return _Nondegenerate(self)

    def total(self, terms: Iterable[V]) -> V:
        """The sum of some values, which may be none."""
        terms = iter(terms)
        first = next(terms, None)
        return self.nothing if first is None else reduce(add, terms, first)


class _Nondegenerate(Recursion[V]):
    """A function depends on the variables in its layers, so only its inside is in question."""

    def __init__(self, plain: Recursion[V]) -> None:
        super().__init__()
        self._with_unused = {0: plain}

    def layer(self, part: Layered, inside: V) -> V:
        return self._with_unused[0].layer(part, inside)

    def constant(self, n: int, output: int) -> V:
        """A constant depends on all its variables only if it has none."""
        return self.nothing if n else self._with_unused[0].constant(0, output)

    def everything(self, n: int) -> V:
        """Inclusion-exclusion over the set of j unused variables."""
        padded = self._with_unused
        for j in range(len(padded), n + 1):
            padded[j] = padded[j - 1].doubled()
        return self.total(
            padded[j].everything(n - j) * ((-1) ** j * comb(n, j)) for j in range(n, -1, -1)
        )
