"""The value of a rule, in any type that has &, |, ^ and ~: decision diagrams, or arrays."""

import operator
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from canalpipe.expressions.parsing import Operator, Program

_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "implies": lambda left, right: ~left | right,
    "iff": lambda left, right: ~(left ^ right),
}


class _Chain(NamedTuple):
    """Operands of one operator, not yet joined."""

    name: str
    operands: list[Any]


def regulators(program: Program) -> list[str]:
    """The names in a rule, in order of first mention."""
    return [step for step in dict.fromkeys(program) if isinstance(step, str)]


def evaluate(program: Program, values: Mapping[str, Any], true: Any) -> Any:
    """Run a program, given the value of each name and of the constant 1."""
    stack: list[Any] = []
    for step in program:
        if isinstance(step, str):
            stack.append(values[step])
        elif step.name == "not":
            stack[-1] = ~_joined(stack[-1])
        elif step.name in _BINARY:
            right = stack.pop()
            stack[-1] = _chained(step.name, stack[-1], right)
        elif step.name == "constant":
            stack.append(true if step.number else ~true)
        else:
            stack[-step.arity :] = [_function(step, [*map(_joined, stack[-step.arity :])], true)]
    return _joined(stack[0])


def _chained(name: str, left: Any, right: Any) -> _Chain:
    """Add an operand to a run of one operator, whose order matters only for implication."""
    if name != "implies":
        for chain, other in ((left, right), (right, left)):
            if isinstance(chain, _Chain) and chain.name == name:
                chain.operands.append(_joined(other))
                return chain
    return _Chain(name, [_joined(left), _joined(right)])


def _joined(value: Any) -> Any:
    """Join a chain in pairs: one by one, a rule of 10,000 terms takes quadratic time."""
    if not isinstance(value, _Chain):
        return value
    combine, level = _BINARY[value.name], value.operands
    while len(level) > 1:
        pairs = map(combine, level[::2], level[1::2])
        level = [*pairs, level[-1]] if len(level) % 2 else [*pairs]
    return level[0]


def _function(step: Operator, arguments: list[Any], true: Any) -> Any:
    if step.name in ("all", "any"):
        return _joined(_Chain("and" if step.name == "all" else "or", arguments))
    if step.name == "sumlt":
        return ~_at_least(step.number, arguments, true)
    if step.name == "sumis":
        enough, too_many = (_at_least(step.number + more, arguments, true) for more in (0, 1))
        return enough & ~too_many
    exceeded = step.number if step.name == "sumgt" else len(arguments) // 2
    return _at_least(exceeded + 1, arguments, true)


def _at_least(needed: int, arguments: list[Any], true: Any) -> Any:
    if not 0 < needed <= len(arguments):
        return true if needed <= 0 else ~true
    reached = [true] + [~true] * needed
    for seen, argument in enumerate(reversed(arguments), 1):
        # Counts too low to reach `needed` with the arguments still to come are left alone.
        for count in range(min(seen, needed), max(0, needed - len(arguments) + seen - 1), -1):
            reached[count] = reached[count] | argument & reached[count - 1]
    return reached[needed]
