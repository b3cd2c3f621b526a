"""Conditions on the levels of species, such as `A >= 2 and B == 0`."""

import operator
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import floor, prod
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from canalpipe.expressions.cases import program_of_rows
from canalpipe.expressions.evaluation import evaluate
from canalpipe.expressions.parsing import Operator, Program

# A species' name, or a number.
Operand: TypeAlias = str | int | Fraction

RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}


class LevelTest(NamedTuple):
    """One of the RELATIONS between two species or numbers."""

    relation: str
    left: Operand
    right: Operand

    @property
    def species(self) -> list[str]:
        """The sides that are names."""
        return [side for side in (self.left, self.right) if isinstance(side, str)]

    @property
    def level(self) -> int:
        """The level that a single species is compared with, rounded down; else 0."""
        numbers = [side for side in (self.left, self.right) if not isinstance(side, str)]
        return floor(numbers[0]) if len(numbers) == 1 else 0

    def holds(self, *levels: Any) -> Any:
        """The truth value, given a level, or an array of them, for each of `species`."""
        given = iter(levels)
        sides = (next(given) if isinstance(side, str) else side for side in (self.left, self.right))
        return RELATIONS[self.relation](*sides)


# In postfix form, like a Program.
Condition: TypeAlias = list[LevelTest | Operator]


def comparisons(conditions: Iterable[Condition]) -> list[LevelTest]:
    """The distinct comparisons in some conditions, in order of first mention."""
    steps = dict.fromkeys(step for condition in conditions for step in condition)
    return [step for step in steps if isinstance(step, LevelTest)]


def as_program(condition: Condition, pairs: Mapping[str, tuple[int, int]]) -> Program:
    """As a Boolean rule, in which off and on stand for a species' pair of levels, or 0 and 1."""
    steps = {
        each: _program(each, *(pairs.get(name, (0, 1)) for name in each.species))
        for each in comparisons([condition])
    }
    program: Program = []
    for step in condition:
        program += steps[step] if isinstance(step, LevelTest) else (step,)
    return program


@lru_cache(maxsize=4096)
def _program(comparison: LevelTest, *pairs: tuple[int, int]) -> Program:
    def holds(row: str) -> bool:
        return bool(
            comparison.holds(*(pair[int(bit)] for pair, bit in zip(pairs, row, strict=True)))
        )

    rows = ([""], ["0", "1"], ["00", "01", "10", "11"])[len(pairs)]
    return program_of_rows(comparison.species, filter(holds, rows))


def truth_table(condition: Condition, levels: Mapping[str, int]) -> NDArray[np.bool_]:
    """Where a condition holds, with an axis for each species, given its number of levels."""
    shape = tuple(levels.values())
    axes = dict(zip(levels, np.indices(shape, sparse=True), strict=True))
    # An int with a bit for each row takes an eighth of the memory of an array.
    keys, values = {}, {}
    for number, each in enumerate(comparisons([condition])):
        holds = np.broadcast_to(each.holds(*map(axes.get, each.species)), shape)
        keys[each] = str(number)
        values[str(number)] = int.from_bytes(np.packbits(holds, bitorder="little"), "little")
    program = [keys[step] if isinstance(step, LevelTest) else step for step in condition]
    rows = prod(shape)
    data = (evaluate(program, values, -1) % 2**rows).to_bytes(rows // 8 + 1, "little")
    bits = np.unpackbits(np.frombuffer(data, np.uint8), count=rows, bitorder="little")
    return bits.astype(bool).reshape(shape)
