"""Parsing a rule into postfix form, without recursion: real rules nest 10,000 deep."""

import re
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from canalpipe.arguments import shorten


class Operator(NamedTuple):
    """A step that takes `arity` values off the stack. `number` is a threshold or a constant."""

    name: str
    arity: int
    number: int = 0


# A str is a regulator's name.
Program: TypeAlias = list[str | Operator]


class Rule(NamedTuple):
    """A target's update rule. `place` says where it stands in its file."""

    target: str
    place: str
    program: Program


NOT, AND, OR = Operator("not", 1), Operator("and", 2), Operator("or", 2)
XOR, IMPLIES, IFF = Operator("xor", 2), Operator("implies", 2), Operator("iff", 2)
FALSE, TRUE = Operator("constant", 0, 0), Operator("constant", 0, 1)

MULTI_VALUED = "multi-valued rules are not supported"
PROBABILISTIC = "probabilistic rules are not supported"
_TEMPORAL = "temporal rules are not supported"

_STRENGTH = {IFF: 1, IMPLIES: 2, OR: 3, AND: 4, XOR: 5, NOT: 6}
_SYMBOLS = {"!": NOT, "~": NOT, "&": AND, "&&": AND, "|": OR, "||": OR}
_SYMBOLS |= {"\N{NOT SIGN}": NOT, "\N{LOGICAL AND}": AND, "\N{LOGICAL OR}": OR}
_AEON_SYMBOLS = {**_SYMBOLS, "^": XOR, "=>": IMPLIES, "<=>": IFF}
_WORDS = {"not": NOT, "and": AND, "or": OR, "xor": XOR, "true": TRUE, "false": FALSE}
_SUMS = ("sumgt", "sumlt", "sumis")
_FUNCTIONS = ("all", "any", "maj", *_SUMS)

_PUNCTUATION = re.escape('()[],;"^?' + "".join(_SYMBOLS))
_NAME = re.compile(rf"[^\s{_PUNCTUATION}]+")
_TOKEN = re.compile(rf"{_NAME.pattern}|&&|\|\||\S")
_AEON_TOKEN = re.compile(rf"<=>|=>|[^\s<={_PUNCTUATION}]+|&&|\|\||\S")
_NUMBER = re.compile(r"-?[0-9]{1,18}")


@dataclass
class _Bracket:
    """An open parenthesis, with the function it belongs to and the arguments begun so far."""

    function: str | None
    arguments: int = 1


def check_target(name: str) -> None:
    """Raise ValueError unless `name` can be a target."""
    if re.search(r"[:=][0-9]+$", name):
        raise ValueError(f"{name!r} names a level, but {MULTI_VALUED}")
    if not _NAME.fullmatch(name) or not name.isprintable() or name in ("0", "1"):
        raise ValueError(f"{shorten(name)!r} cannot be the name of a target")


def parse(text: str, targets: Container[str], *, aeon: bool = False) -> Program:
    """Turn a rule into postfix form, or raise ValueError.

    A word such as `Not` is a name if the model has a target of that name.

    >>> [getattr(step, "name", step) for step in parse("IL-2 & not (B | C)", ())]
    ['IL-2', 'B', 'C', 'or', 'not', 'and']
    """
    tokens = (_AEON_TOKEN if aeon else _TOKEN).findall(text)
    symbols = _AEON_SYMBOLS if aeon else _SYMBOLS
    meanings = {token: _meaning(token, symbols, targets) for token in dict.fromkeys(tokens)}
    program: Program = []
    stack: list[Operator | _Bracket] = []

    def unwind(strength: int) -> None:
        while stack and isinstance(top := stack[-1], Operator) and _STRENGTH[top] >= strength:
            program.append(top)
            stack.pop()

    after_value, previous = False, ""
    for token in tokens:
        meaning = meanings[token]
        if not after_value:
            if token == "(":
                stack.append(_Bracket(None))
            elif meaning is NOT:
                stack.append(NOT)
            elif isinstance(meaning, str) or (meaning and meaning.arity == 0):
                program.append(meaning)
                after_value = True
            else:
                raise ValueError(f"expected a name, but found {token!r}")
        elif isinstance(meaning, Operator) and meaning.arity == 2:
            # An implication groups to the right.
            unwind(_STRENGTH[meaning] + (meaning is IMPLIES))
            stack.append(meaning)
            after_value = False
        elif token in (")", ","):
            unwind(0)
            _end_argument(token, stack, program)
            after_value = token == ")"
        elif token == "(" and previous.lower() in _FUNCTIONS:
            program.pop()
            stack.append(_Bracket(previous.lower()))
            after_value = False
        else:
            raise ValueError(_unexpected(previous, token))
        previous = token
    if not after_value:
        raise ValueError(f"the rule ends after {previous!r}" if tokens else "the rule is empty")
    unwind(0)
    if stack:
        raise ValueError("unbalanced parentheses: a '(' is never closed")
    if any(_NUMBER.fullmatch(token) for token in meanings):
        for step in program:
            if isinstance(step, Operator) and step.arity == 0 and step.number not in (0, 1):
                raise ValueError(f"it uses the level {step.number}, but {MULTI_VALUED}")
    return program


def _meaning(
    token: str, symbols: dict[str, Operator], targets: Container[str]
) -> str | Operator | None:
    """A name, an operator, a constant, or None for punctuation."""
    if token in symbols:
        return symbols[token]
    if token in "[]":
        raise ValueError(f"it has a time in square brackets, but {_TEMPORAL}")
    if token in targets and not _NUMBER.fullmatch(token):
        return token
    if not _NAME.fullmatch(token):
        return None
    if _NUMBER.fullmatch(token):
        return Operator("constant", 0, int(token))
    if token.lower() == "random" or re.fullmatch(r"[0-9]*\.[0-9]+", token):
        raise ValueError(f"it uses {token}, but {PROBABILISTIC}")
    if re.search(r"[=<>]|:[0-9]+$", token):
        raise ValueError(f"{shorten(token)!r} compares levels, but {MULTI_VALUED}")
    if re.search(r"^[-+*]|\w[+*]\w", token) or not token.isprintable():
        raise ValueError(
            f"{shorten(token)!r} is neither a target nor a plain name; the operators are !, & and |"
        )
    return _WORDS.get(token.lower(), token)


def _end_argument(token: str, stack: list[Operator | _Bracket], program: Program) -> None:
    bracket = stack[-1] if stack else None
    if token == ",":
        if not isinstance(bracket, _Bracket) or bracket.function is None:
            raise ValueError(f"a comma belongs only within {', '.join(_FUNCTIONS)}")
        bracket.arguments += 1
        return
    if not isinstance(bracket, _Bracket):
        raise ValueError("unbalanced parentheses: a ')' has no '('")
    stack.pop()
    if bracket.function in _SUMS:
        threshold = program.pop()
        if isinstance(threshold, str) or threshold.arity or bracket.arguments < 2:
            raise ValueError(f"{bracket.function} takes expressions and then a whole number")
        program.append(Operator(bracket.function, bracket.arguments - 1, threshold.number))
    elif bracket.function:
        program.append(Operator(bracket.function, bracket.arguments))


def _unexpected(previous: str, token: str) -> str:
    if token == "(" and previous.lower() in ("timeis", "timegt", "timelt"):
        return f"it uses {previous}, but {_TEMPORAL}"
    if token == "(" and previous != ")":
        return f"the function {shorten(previous)!r} is not defined"
    return f"expected an operator after {shorten(previous)!r}, but found {shorten(token)!r}"
