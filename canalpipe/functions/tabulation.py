"""The truth table of a rule such as `A & (B | !C)`."""

import re

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.evaluation import evaluate, regulators
from canalpipe.expressions.parsing import parse
from canalpipe.functions.packed import MAX_N

_OPERATOR = re.compile(
    "[&|!~(^*\xac\u2227\u2228]|[-=]>| \\+ |\\b(and|or|not|xor)\\b", re.IGNORECASE
)


def is_rule(text: str) -> bool:
    """A rule has an operator or a parenthesis, so that a mistyped table cannot pass for a name."""
    return bool(_OPERATOR.search(text) and re.search(r"[^\W\d]", text))


def tabulate(rule: str, place: str) -> tuple[list[str], NDArray[np.uint8]]:
    """A rule's variables, in order of first mention, and its table. Errors start with `place`.

    >>> tabulate("B & !A", "rule")
    (['B', 'A'], array([0, 0, 1, 0], dtype=uint8))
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
    return names, np.broadcast_to(table, shape).astype(np.uint8).ravel()
