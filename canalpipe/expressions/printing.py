"""Writing rules in the part of the .bnet format that BoolNet and biodivine-aeon both read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from canalpipe.expressions.evaluation import evaluate
from canalpipe.expressions.parsing import Program

HEADER = "targets, factors"
MAX_CHARACTERS = 10**7

_RESERVED = re.compile(
    r"all|any|maj|sum(gt|lt|is)|time(gt|lt|is)|true|false|and|or|xor|not|random", re.IGNORECASE
)


def plain_names(names: Iterable[str]) -> dict[str, str]:
    """A distinct identifier for each name; one that is an identifier already stays.

    >>> plain_names(["IL-2", "IL_2", "4E", "any"])
    {'IL-2': 'IL_2_2', 'IL_2': 'IL_2', '4E': 'x_4E', 'any': 'x_any'}
    """
    stems = {name: re.sub(r"\W", "_", name, flags=re.ASCII) for name in names}
    for name, stem in stems.items():
        if not stem[:1].isalpha() or _RESERVED.fullmatch(stem):
            stems[name] = f"x_{stem}"
    taken = {name for name, stem in stems.items() if name == stem}
    for name, stem in stems.items():
        if name != stem:
            number = 1
            while stems[name] in taken:
                number += 1
                stems[name] = f"{stem}_{number}"
            taken.add(stems[name])
    return stems


def expression(table: NDArray[np.uint8], names: Sequence[str]) -> str:
    """A rule that mentions every regulator, in order, so that readers keep the wiring.

    >>> expression(np.array([0, 1, 0, 0]), "ab"), expression(np.array([1, 1, 1, 1]), "ab")
    ('(!a & b)', '!(a & !a & b)')
    """
    listed = int(2 * table.sum() <= len(table))
    terms = [
        " & ".join(
            name if bit == "1" else f"!{name}"
            for name, bit in zip(names, f"{row:0{len(names)}b}", strict=True)
        )
        for row in np.flatnonzero(table == listed)
    ] or [" & ".join([names[0], f"!{names[0]}", *names[1:]])]
    text = " | ".join(f"({term})" for term in terms)
    if listed:
        return text
    return f"!{text}" if len(terms) == 1 else f"!({text})"


class _Formula(NamedTuple):
    """The text of a rule, and its outermost operator. Constants are folded away."""

    text: str
    operator: str = ""

    def __invert__(self) -> "_Formula":
        if self in (_FALSE, _TRUE):
            return _TRUE if self == _FALSE else _FALSE
        if self.operator == "!":
            return _Formula(self.text[1:])
        return _Formula(f"!{self._within('!')}", "!")

    def __and__(self, other: "_Formula") -> "_Formula":
        return self._joined("&", other, _TRUE)

    def __or__(self, other: "_Formula") -> "_Formula":
        return self._joined("|", other, _FALSE)

    def __xor__(self, other: "_Formula") -> "_Formula":
        return self & ~other | ~self & other

    def _joined(self, operator: str, other: "_Formula", neutral: "_Formula") -> "_Formula":
        for one, rest in ((self, other), (other, self)):
            if one in (_FALSE, _TRUE):
                return rest if one == neutral else one
        if len(self.text) + len(other.text) > MAX_CHARACTERS:
            raise OverflowError
        return _Formula(f"{self._within(operator)} {operator} {other._within(operator)}", operator)

    def _within(self, operator: str) -> str:
        return self.text if self.operator in ("", "!", operator) else f"({self.text})"


_FALSE, _TRUE = _Formula("0"), _Formula("1")


def factored(table: NDArray[np.uint8], names: Sequence[str]) -> str:
    """A short rule for a table: split on one variable after another, the canalizing ones first.

    >>> factored(np.array([0, 0, 0, 1, 0, 1, 0, 1]), "abc")
    'c & (a | b)'
    """

    def formula(rows: int, left: tuple[int, ...], cube: int) -> _Formula:
        """`rows` are the ones within `cube`, in which the variables `left` are free."""
        if rows in (0, cube):
            return _TRUE if rows else _FALSE
        halves = {i: (cube & ~ones[i], cube & ones[i]) for i in left}
        forcing = (i for i in left if any(rows & half in (0, half) for half in halves[i]))
        i = next(forcing, left[0])
        rest = tuple(each for each in left if each != i)
        off, on = (formula(rows & half, rest, half) for half in halves[i])
        name = _Formula(names[i])
        if off == on:
            return on
        if _TRUE in (off, on):
            return name | off if on == _TRUE else ~name | on
        return name & on | ~name & off

    def number(bits: NDArray[np.uint8]) -> int:
        return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")

    ones = [number(axis) for axis in np.indices((2,) * len(names), np.uint8)]
    return formula(number(table), tuple(range(len(names))), 2 ** len(table) - 1).text


def spelled_out(program: Program, names: Mapping[str, str]) -> str:
    """A rule with !, & and | alone. Raises OverflowError past MAX_CHARACTERS."""
    return evaluate(program, {old: _Formula(new) for old, new in names.items()}, _TRUE).text


def with_functions(program: Program, names: Mapping[str, str]) -> str:
    """A rule in which BoolNet's functions stand for what is too long to spell out."""
    stack: list[str] = []
    for step in program:
        if isinstance(step, str) or step.name == "constant":
            stack.append(names[step] if isinstance(step, str) else str(step.number))
            continue
        pattern = _PATTERNS.get(step.name, "{name}({all}, {number})")
        arguments = stack[-step.arity :]
        stack[-step.arity :] = [
            pattern.format(*arguments, all=", ".join(arguments), name=step.name, number=step.number)
        ]
    return stack[0]


_PATTERNS = {
    "not": "(!{})",
    "and": "({} & {})",
    "or": "({} | {})",
    "implies": "(!{} | {})",
    "xor": "sumis({all}, 1)",
    "iff": "(!sumis({all}, 1))",
    **dict.fromkeys(("all", "any", "maj"), "{name}({all})"),
}
