"""The canalizing structure of a rule, from its binary decision diagram (BDD)."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from biodivine_aeon import Bdd, BddVariable, BddVariableSet

from canalpipe.models.expressions import NOT, Operator, Program
from canalpipe.theory.families import DIRECTION_CODES, Direction

MAX_REGULATORS = 1000
MAX_NODES = 100_000

_BINARY: dict[str, Callable[[Bdd, Bdd, int], Bdd]] = {
    "and": Bdd.l_and,
    "or": Bdd.l_or,
    "xor": Bdd.l_xor,
    "implies": Bdd.l_imp,
    "iff": Bdd.l_iff,
}


class Structure(NamedTuple):
    """A rule as a function of its essential inputs."""

    essential: int
    weight: int
    k: int
    depth: int
    direction: Direction
    canalizing_regulators: tuple[str, ...]


class _Chain(NamedTuple):
    """Operands of one operator, not yet joined."""

    name: str
    operands: list[Bdd]


def structure_of(program: Program) -> Structure:
    """Classify a rule. Raises ValueError if it is past a limit."""
    # In order of first mention, which keeps related regulators close and the diagram small.
    names = [step for step in dict.fromkeys(program) if isinstance(step, str)]
    if len(names) > MAX_REGULATORS:
        raise ValueError(f"it has {len(names):,} regulators, but the limit is {MAX_REGULATORS:,}")
    try:
        rule = _build(program, names)
    except InterruptedError:
        raise ValueError(f"its BDD grows past the limit of {MAX_NODES:,} nodes") from None

    essential = len(rule.support_set())
    weight = rule.cardinality() >> (len(names) - essential)
    if essential == 0:
        return Structure(0, weight, 0, 0, "positive" if weight else "negative", ())
    forces_zero, forces_one = _unforced_values(rule)
    direction = DIRECTION_CODES[bool(forces_zero) + 2 * bool(forces_one)]
    layer = forces_zero or forces_one
    regulators = tuple(sorted(names[int(variable)] for variable in layer))
    depth = 0
    while layer:
        depth += len(layer)
        rule = rule.r_restrict(layer)
        forces_zero, forces_one = _unforced_values(rule)
        layer = forces_zero or forces_one
    return Structure(essential, weight, len(regulators), depth, direction, regulators)


def _unforced_values(rule: Bdd) -> tuple[dict[BddVariable, bool], dict[BddVariable, bool]]:
    """The variables that force 0, and that force 1, each with the value that does not.

    A variable forces 0 with one value exactly if all rows of ones have the other.
    """
    if rule.as_bool() is not None:
        return {}, {}
    return rule.clause_necessary().to_dict(), rule.l_not().clause_necessary().to_dict()


@lru_cache(maxsize=128)
def _variables(count: int) -> tuple[BddVariableSet, list[Bdd]]:
    space = BddVariableSet(count)
    return space, [space.mk_literal(variable, True) for variable in space.variable_ids()]


def _build(program: Program, names: Sequence[str]) -> Bdd:
    space, literals = _variables(len(names))
    regulators = dict(zip(names, literals, strict=True))
    stack: list[Bdd | _Chain] = []
    for step in program:
        if isinstance(step, str):
            stack.append(regulators[step])
        elif step is NOT:
            stack[-1] = _joined(stack[-1]).l_not()
        elif step.name in _BINARY:
            right = stack.pop()
            stack[-1] = _chained(step.name, stack[-1], right)
        elif step.name == "constant":
            stack.append(space.mk_const(bool(step.number)))
        else:
            stack[-step.arity :] = [_function(step, [*map(_joined, stack[-step.arity :])], space)]
    return _joined(stack[0])


def _chained(name: str, left: Bdd | _Chain, right: Bdd | _Chain) -> _Chain:
    """Extend a chain on either side: but for implication, order and grouping do not matter."""
    if name != "implies":
        for chain, other in ((left, right), (right, left)):
            if isinstance(chain, _Chain) and chain.name == name:
                chain.operands.append(_joined(other))
                return chain
    return _Chain(name, [_joined(left), _joined(right)])


def _joined(value: Bdd | _Chain) -> Bdd:
    """Join a chain in pairs: one by one, a rule of 10,000 terms takes quadratic time."""
    if isinstance(value, Bdd):
        return value
    combine, level = _BINARY[value.name], value.operands
    while len(level) > 1:
        pairs = map(combine, level[::2], level[1::2], repeat(MAX_NODES))
        level = [*pairs, level[-1]] if len(level) % 2 else [*pairs]
    return level[0]


def _function(step: Operator, arguments: list[Bdd], space: BddVariableSet) -> Bdd:
    if step.name in ("all", "any"):
        return _joined(_Chain("and" if step.name == "all" else "or", arguments))
    if step.name == "sumlt":
        return _at_least(step.number, arguments, space).l_not()
    if step.name == "sumis":
        enough, too_many = (_at_least(step.number + more, arguments, space) for more in (0, 1))
        return enough.l_and_not(too_many, MAX_NODES)
    exceeded = step.number if step.name == "sumgt" else len(arguments) // 2
    return _at_least(exceeded + 1, arguments, space)


def _at_least(needed: int, arguments: list[Bdd], space: BddVariableSet) -> Bdd:
    if not 0 < needed <= len(arguments):
        return space.mk_const(needed <= 0)
    # Even on distinct variables the result has this many nodes, so a larger one is refused now.
    if needed * (len(arguments) - needed + 1) > MAX_NODES:
        raise InterruptedError
    reached = [space.mk_true()] + [space.mk_false()] * needed
    for seen, argument in enumerate(reversed(arguments), 1):
        # Counts too low to reach `needed` with the arguments still to come are left alone.
        for count in range(min(seen, needed), max(0, needed - len(arguments) + seen - 1), -1):
            one_more = argument.l_and(reached[count - 1], MAX_NODES)
            reached[count] = reached[count].l_or(one_more, MAX_NODES)
    return reached[needed]
