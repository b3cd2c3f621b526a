"""The paper's inclusion-exclusion and the sum over layer sizes, carried to ones and edges.

An edge is a pair of rows that differ in c variables and in their value. Usually c is 1.
"""

from collections.abc import Iterable
from functools import cache
from math import comb
from typing import Any, NamedTuple

from canalpipe.validation.paper_formulas import Formulas


class Sums(NamedTuple):
    """Over a class: the probability, and the expected ones and edges that the class adds."""

    mass: Any
    ones: Any
    edges: Any


class EdgeFormulas(Formulas):
    """The sums of each published class, at one bias."""

    def __init__(self, one: Any, zero: Any, c: int = 1) -> None:
        super().__init__(one, zero)
        self._c = c
        self._inner = cache(self._inner_sums)
        self._rows_of_shell = cache(lambda m, k, out: self.shell(m, k, out) * (2**k - 1 << m))

    def _combined(self, terms: Iterable[tuple[Any, Sums]]) -> Sums:
        factors, sums = zip(*terms, strict=True)
        return Sums(
            *(self.dot(zip(each, factors, strict=True)) for each in zip(*sums, strict=True))
        )

    def _reach(self, n: int, among: int) -> int:
        """The ways to flip c of n variables, with at least one of `among` given ones."""
        return sum(comb(among, j) * comb(n - among, self._c - j) for j in range(1, self._c + 1))

    def _constants(self, n: int) -> Sums:
        return Sums(self.constant(n, 0) + self.constant(n, 1), self.constant(n, 1) * 2**n, 0)

    def _literals(self, n: int) -> Sums:
        mass = self.both_ways(n)
        return Sums(mass, mass * 2 ** (n - 1), mass * 2 ** (n - 1) * self._reach(n, 1))

    def _ignoring(self, n: int, unused: int) -> Sums:
        """The functions that ignore a given set of variables: rows come in equal blocks."""
        on, off = self.constant(unused, 1), self.constant(unused, 0)
        mass, share = (on + off) ** 2 ** (n - unused), on / (on + off)
        ones = mass * share * 2**n
        return Sums(mass, ones, ones * self._reach(n, n - unused) * off / (on + off))

    def _inner_sums(self, m: int, nondegenerate: bool) -> Sums:
        sets = range(m + 1 if nondegenerate else 1)
        return self._combined(((-1) ** j * comb(m, j), self._ignoring(m, j)) for j in sets)

    def _on_a_set(self, n: int, r: int, output: int, nondegenerate: bool) -> Sums:
        """Over all sets of r literals: the non-constant functions that each of them forces."""
        mass, ones, edges = self._inner(n - r, nondegenerate)
        rows = 2 ** (n - r)
        differing = rows * mass - ones if output else ones
        if r == n or not nondegenerate:
            mass -= self.constant(n - r, output)
        ones = 2**n * mass - differing if output else differing
        shell = self.shell(n - r, r, output)
        return Sums(shell * mass, shell * ones, shell * (edges + self._reach(n, r) * differing))

    def canalizing_sums(self, n: int, nondegenerate: bool) -> Sums:
        """A variable or its negation is forced both ways, so the series has it twice."""
        terms = [
            ((-1) ** (r + 1), self._on_a_set(n, r, output, nondegenerate))
            for r in range(1, n + 1)
            for output in (0, 1)
        ]
        terms.append((-(n == 1 or not nondegenerate), self._literals(n)))
        return self._combined([*terms, (int(not nondegenerate), self._constants(n))])

    def sums_by_k(self, n: int) -> dict[int, Sums]:
        """For k from 0 to n."""
        on_a_set = [
            self._combined((1, self._on_a_set(n, r, output, False)) for output in (0, 1))
            for r in range(1, n + 1)
        ]
        columns = [self.exactly(each) for each in zip(*on_a_set, strict=True)]
        by_k = {k: Sums(*(column[k] for column in columns)) for k in range(1, n + 1)}
        by_k[1] = self._combined([(1, by_k[1]), (-1, self._literals(n))])
        by_k[n] = self._combined([(1, by_k[n]), (1, self._constants(n))])
        others = self._combined([(1, self._inner(n, False)), (-1, self.canalizing_sums(n, False))])
        return {0: others, **by_k}

    def nested_sums(self, n: int) -> Sums:
        """From the outside in: a row has its edges into the outer layers of the other output.

        A state is the layers of some depth that end with some output: their mass, ones and edges,
        and the mass times the edges that an inner row can have into those with that output.
        """
        if n == 1:
            return self._literals(n)
        states = dict.fromkeys([(0, 0), (0, 1)], (1, 0, 0, 0))
        for depth in range(1, n + 1):
            for output in (0, 1):
                # The last layer holds two variables or more.
                sizes = range(1 + (depth == n), depth + 1)
                shells = [self.shell(n - depth, size, output) for size in sizes]
                rows = [self._rows_of_shell(n - depth, size, output) for size in sizes]
                outer = list(
                    zip(*(states[depth - size, 1 - output] for size in sizes), strict=True)
                )
                mass, ones, edges, opposed = (
                    self.dot(zip(each, shells, strict=True)) for each in outer
                )
                ones += self.dot(zip(outer[0], rows, strict=True)) if output else 0
                edges += self.dot(zip(outer[3], rows, strict=True))
                states[depth, output] = mass, ones, edges, self._reach(n, depth) * mass - opposed
        # One row is left, and it has the other output.
        ends = [(output, *states[n, output]) for output in (0, 1)]
        return self._combined(
            (self.constant(0, 1 - output), Sums(mass, ones + (1 - output) * mass, edges + alike))
            for output, mass, ones, edges, alike in ends
        )
