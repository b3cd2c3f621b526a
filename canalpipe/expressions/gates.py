"""A read-once function as a tree of ANDs and ORs, found from what it computes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

F = TypeVar("F", bound=Hashable)


class Leaf(NamedTuple):
    """The statement that a variable has a value."""

    variable: int
    value: int


class Gate(NamedTuple):
    """An AND or an OR of several trees, none of which has the same operator."""

    operator: str
    operands: tuple["Tree", ...]


Tree: TypeAlias = Leaf | Gate


def read_once_tree(
    function: F, variables: Iterable[int], fixed: Callable[[F, int, int], F], true: F
) -> Tree | None:
    """The tree of a function that depends on all these variables; None if it is not read-once.

    `fixed` gives a function with one variable set to a value. If that leaves the same function for
    several variables, they act only through one OR, and one of them can stand for it. Every
    read-once function has such variables, until a single one is left.
    """
    # For each variable that is left, what its values 0 and 1 stand for.
    meanings: dict[int, dict[int, Tree]] = {
        variable: {value: Leaf(variable, value) for value in (0, 1)} for variable in variables
    }
    while len(meanings) > 1:
        alike: dict[F, list[Leaf]] = defaultdict(list)
        for variable in meanings:
            for value in (0, 1):
                alike[fixed(function, variable, value)].append(Leaf(variable, value))
        if not (siblings := [group for group in alike.values() if len(group) > 1]):
            return None
        for group in siblings:
            (kept, its_value), *others = group
            meanings[kept] = {
                its_value: _gate("|", [meanings[each][value] for each, value in group]),
                1 - its_value: _gate("&", [meanings[each][1 - value] for each, value in group]),
            }
            for variable, value in others:
                function = fixed(function, variable, 1 - value)
                del meanings[variable]
    ((last, meaning),) = meanings.items()
    return meaning[1 if fixed(function, last, 1) == true else 0]


def variables_in(tree: Tree) -> list[int]:
    """In the order in which they are written."""
    if isinstance(tree, Leaf):
        return [tree.variable]
    return [variable for operand in tree.operands for variable in variables_in(operand)]


def renumbered(tree: Tree, variables: Sequence[int]) -> Tree:
    """With variables[i] in place of the variable i."""
    if isinstance(tree, Leaf):
        return Leaf(variables[tree.variable], tree.value)
    return Gate(tree.operator, tuple(renumbered(each, variables) for each in tree.operands))


def tree_text(tree: Tree, literals: Sequence[tuple[str, str]]) -> str:
    """The formula, given the text that says of each variable that it is 0, and that it is 1."""
    if isinstance(tree, Leaf):
        return literals[tree.variable][tree.value]
    texts = (
        tree_text(each, literals) if isinstance(each, Leaf) else f"({tree_text(each, literals)})"
        for each in tree.operands
    )
    return f" {tree.operator} ".join(texts)


def _gate(operator: str, trees: list[Tree]) -> Gate:
    operands: list[Tree] = []
    for tree in trees:
        if isinstance(tree, Gate) and tree.operator == operator:
            operands += tree.operands
        else:
            operands.append(tree)
    # Single variables come first, as in the layers of a formula.
    return Gate(operator, tuple(sorted(operands, key=lambda each: isinstance(each, Gate))))
