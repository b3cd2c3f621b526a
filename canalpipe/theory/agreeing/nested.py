"""The nested canalizing functions that agree best with observations.

Peel one variable at a time. Its canalizing value covers some observations, which get the layer's
output, and leaves the rest to the inner variables. A layer of k variables is reached in k! orders,
so the orders are counted by the layer's size, and then divided.

The variables on which the remaining observations all agree are interchangeable, but for their
signs. So what is left to count depends only on those observations, and on how many such variables
remain. That keeps the number of subproblems far below the 3^n subcubes.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from math import factorial
from random import Random
from typing import NamedTuple, TypeAlias, TypeVar

from flint import fmpz_poly

from canalpipe.errors import InputError
from canalpipe.theory.agreeing.candidates import Observed, rows_where

# The bound on the work, which takes about a minute and half a gigabyte.
MAX_SUBPROBLEMS = 1_000_000

T = TypeVar("T")
# A variable, its canalizing value, and the output that it forces.
_Peeled: TypeAlias = tuple[int, int, int]
_NEVER = 2**60


class _Best(NamedTuple):
    """The fewest errors in a subcube, and by k the ways in which k variables finish its layer.

    The k variables count in every order, and each way includes all that lies inside the layer.
    """

    errors: int
    orders: fmpz_poly


class Nested:
    """The `Candidates` among the nested functions that have given signs."""

    def __init__(self, n: int, signs: str, observed: Observed, exact: bool) -> None:
        self._n, self._signs = n, signs
        # Sets of variables and of observations are bit masks. Bit i is variable i.
        self._free = sum(1 << i for i, sign in enumerate(signs) if sign == "?")
        self._all, self._wrong_if, self._raised = 0, [0, 0], [0]
        self._having = [[0, 0] for _ in range(n)]
        # Where a state was seen with both outputs, every function gets the rarer one wrong.
        seen = Counter(observed)
        opposite = Counter({(row, 1 - output): times for (row, output), times in seen.items()})
        unavoidable = (seen & opposite).total() // 2
        for (row, output), times in (seen - opposite).items():
            self._observe(row, output, times)
        # Few variables can be peeled without an error, so allow errors only as they are needed.
        self._allowed = 0
        while True:
            self._known: dict[tuple[int, ...], _Best] = {}
            self._fewest, self.count = self._overall()
            if self._fewest <= self._allowed or exact:
                break
            self._allowed = min(self._fewest, 2 * self._allowed + 1)
        self.errors = self._fewest + unavoidable
        if exact and self.errors:
            self.count = 0

    def __iter__(self) -> Iterator[int]:
        for output in self._first_outputs():
            yield from map(
                self._table, self._listed(self._all, 2**self._n - 1, output, self._fewest, -1)
            )

    def draw(self, rng: Random, size: int) -> list[int]:
        return [self._table(list(self._drawn(rng))) for _ in range(size)]

    def giving_one(self, row: int) -> int:
        """Observe a 1 there, so often that no best function can afford to miss it."""
        trial = copy(self)
        trial._wrong_if, trial._raised = list(self._wrong_if), list(self._raised)
        trial._having, trial._known = [list(each) for each in self._having], dict(self._known)
        trial._observe(row, 1, self._fewest + 1)
        errors, count = trial._overall()
        return count if errors == self._fewest else 0

    def _observe(self, row: int, output: int, times: int) -> None:
        bits = (1 << times) - 1 << self._all.bit_length()
        values = [row >> self._n - 1 - i & 1 for i in range(self._n)]
        self._all |= bits
        self._wrong_if[1 - output] |= bits
        for having, value in zip(self._having, values, strict=True):
            having[value] |= bits
        raised = (i for i, value in enumerate(values) if self._signs[i] == "-+"[value])
        self._raised += [sum(1 << i for i in raised)] * times

    def _first_outputs(self) -> dict[int, tuple[int, int]]:
        """The errors and the number of the best functions, by the output of their first layer."""
        # A lone variable forces both outputs, and would be counted twice.
        outputs = (0, 1) if self._n > 1 else (1,)
        return {each: self._functions(self._all, 2**self._n - 1, each) for each in outputs}

    def _overall(self) -> tuple[int, int]:
        best = self._first_outputs().values()
        fewest = min(errors for errors, _ in best)
        return fewest, sum(count for errors, count in best if errors == fewest)

    def _moves(self, left: int, variables: int, output: int) -> Iterator[tuple[int, int, int, int]]:
        """Each variable and value that may force `output`, its errors, and what it leaves."""
        wrong = left & self._wrong_if[output]
        for i, sign in enumerate(self._signs):
            if variables >> i & 1:
                for value in (0, 1) if sign == "?" else (output ^ (sign == "-"),):
                    errors = (wrong & self._having[i][value]).bit_count()
                    if errors <= self._allowed:
                        yield i, value, errors, left & self._having[i][1 - value]

    def _functions(self, left: int, variables: int, output: int) -> tuple[int, int]:
        """The errors and the number of the best functions whose first layer has this output."""
        errors, orders = self._best(left, variables, output, must_go_on=True)
        return errors, sum(int(ways) // factorial(k) for k, ways in enumerate(orders.coeffs()))

    def _ending(self, left: int, variables: int, output: int) -> tuple[int, int]:
        """The same for what lies inside a layer that ends here."""
        if not variables:
            return (left & self._wrong_if[1 - output]).bit_count(), 1
        if variables.bit_count() == 1:  # It would belong to the layer that has just ended.
            return _NEVER, 0
        return self._functions(left, variables, 1 - output)

    def _best(self, left: int, variables: int, output: int, must_go_on: bool = False) -> _Best:
        """`left` are the observations in the subcube, and `variables` those that are not fixed."""
        free, raised = variables & self._free, variables & self._raised[(left & -left).bit_length()]
        key = left, output, must_go_on, variables.bit_count(), free.bit_count(), raised.bit_count()
        if (best := self._known.get(key)) is not None:
            return best
        if len(self._known) >= MAX_SUBPROBLEMS:
            raise InputError(
                f"counting the nested rules takes over {MAX_SUBPROBLEMS:,} subproblems, which is "
                "the limit. Give signs, or fewer inputs."
            )
        fewest, orders = _NEVER, fmpz_poly()
        if must_go_on:
            for i, _, errors, rest in self._moves(left, variables, output):
                more, inner = self._best(rest, variables ^ 1 << i, output)
                if errors + more <= fewest:
                    orders = orders + inner if errors + more == fewest else inner
                    fewest = errors + more
            orders = orders.left_shift(1)
        else:
            fewest, orders = self._best(left, variables, output, must_go_on=True)
            errors, count = self._ending(left, variables, output)
            if errors <= fewest:
                fewest, orders = errors, orders + count if errors == fewest else fmpz_poly(count)
        best = self._known[key] = _Best(fewest, orders)
        return best

    def _drawn(self, rng: Random) -> Iterator[_Peeled]:
        left, variables, budget = self._all, 2**self._n - 1, self._fewest
        firsts = self._first_outputs().items()
        output = _pick(rng, {each: count * (errors == budget) for each, (errors, count) in firsts})
        while variables:
            orders = self._best(left, variables, output, must_go_on=True).orders.coeffs()
            size = _pick(rng, {k: int(ways) // factorial(k) for k, ways in enumerate(orders)})
            for k in range(size, 0, -1):
                i, value, errors, left = _pick(
                    rng, self._orders(left, variables, output, budget, k)
                )
                variables, budget = variables ^ 1 << i, budget - errors
                yield i, value, output
            output = 1 - output

    def _orders(
        self, left: int, variables: int, output: int, budget: int, k: int
    ) -> dict[tuple[int, int, int, int], int]:
        """For each move, the best ways in which it is the first of k that finish a layer."""
        ways = {}
        for move in self._moves(left, variables, output):
            i, _, errors, rest = move
            inner = self._best(rest, variables ^ 1 << i, output)
            ways[move] = int(inner.orders[k - 1]) * (errors + inner.errors == budget)
        return ways

    def _listed(
        self, left: int, variables: int, output: int, budget: int, last: int
    ) -> Iterator[list[_Peeled]]:
        """Within a layer the variables rise from `last`, so that each function comes once."""
        if last >= 0 and self._ending(left, variables, output)[0] == budget:
            yield from self._listed(left, variables, 1 - output, budget, -1) if variables else [[]]
        for i, value, errors, rest in self._moves(left, variables, output):
            others = variables ^ 1 << i
            if i > last and errors + self._best(rest, others, output).errors == budget:
                for inner in self._listed(rest, others, output, budget - errors, i):
                    yield [(i, value, output), *inner]

    def _table(self, peeled: Sequence[_Peeled]) -> int:
        table = (1 - peeled[-1][2]) * ((1 << 2**self._n) - 1)
        for i, value, output in reversed(peeled):
            rows = rows_where(self._n, i, value)
            table = table | rows if output else table & ~rows
        return table


def _pick(rng: Random, weights: dict[T, int]) -> T:
    """A key, with a chance in exact proportion to its weight."""
    place = rng.randrange(sum(weights.values()))
    return next(key for key, weight in weights.items() if (place := place - weight) < 0)
