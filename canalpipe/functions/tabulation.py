"""The truth table of a rule such as `A & (B | !C)`."""

import re
from collections.abc import Sequence
from typing import Self

import numpy as np

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.evaluation import evaluate, regulators
from canalpipe.expressions.parsing import parse
from canalpipe.expressions.printing import is_name
from canalpipe.theory.packed import MAX_N

CONSTANTS = ("0", "1")
_OPERATOR = re.compile(
    "[&|!~(^*\xac\u2227\u2228]|[-=]>| \\+ |\\b(and|or|not|xor)\\b", re.IGNORECASE
)
_MISTYPED = re.compile(r"(?=.{4})([OolI]|[01]+.)[01]*")


class NamedTable(str):
    """A truth table as 0s and 1s, with the names of its variables."""

    names: Sequence[str]

    def __new__(cls, values: str, names: Sequence[str]) -> Self:
        table = super().__new__(cls, values)
        table.names = names
        return table


def constant_table(rule: str) -> NamedTable:
    """The rule 0 or 1. It names no input, but its table needs one."""
    return NamedTable(rule * 2, ())


def is_rule(text: str) -> bool:
    """A rule has an operator or a parenthesis, so that a mistyped table cannot pass for a name."""
    return bool(_OPERATOR.search(text) and re.search(r"[^\W\d]", text))


def is_bare_name(text: str) -> bool:
    """Whether a text is the rule that copies one input, and no table with one slip in it.

    >>> [is_bare_name(text) for text in ("A", "p110", "Il10", "O001", "0x01", "012")]
    [True, True, True, False, False, False]
    """
    return bool(re.search(r"[^\W\d]", text)) and not _MISTYPED.fullmatch(text) and is_name(text)


def tabulate(rule: str, place: str) -> NamedTable:
    """A rule's table, with its variables in order of first mention. Errors start with `place`.

    >>> table = tabulate("B & !A", "rule")
    >>> table, table.names
    ('0010', ['B', 'A'])
    """
    try:
        program = parse(rule, ())
        names = regulators(program)
        if primed := [name for name in names if name.endswith("'")]:
            raise InputError(f"a prime is not read as NOT; write !{primed[0][:-1]}, or rename it")
        if not 1 <= len(names) <= MAX_N:
            raise InputError(f"it has {len(names):,} variables, but a table has 1 to {MAX_N}")
    except InputError as error:
        raise InputError(f"{place}, the rule {shorten(rule)!r}: {error}.") from None
    shape = (2,) * len(names)
    variables = [axis.astype(bool) for axis in np.indices(shape, sparse=True)]
    table = evaluate(program, dict(zip(names, variables, strict=True)), np.ones((), bool))
    digits = np.broadcast_to(table, shape).astype(np.uint8) + ord("0")
    return NamedTable(digits.tobytes().decode(), names)
