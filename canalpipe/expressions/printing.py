"""Writing rules in the part of the .bnet format that BoolNet and biodivine-aeon both read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Set
from functools import lru_cache
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.evaluation import evaluate, regulators
from canalpipe.expressions.parsing import Program, parse

MAX_CHARACTERS = 10**7

# aeon skips the rule for `targets` as a header, and mpbn reads `none` as false.
_RESERVED = re.compile(
    r"all|any|maj|sum(gt|lt|is)|time(gt|lt|is)|true|false|and|or|xor|not|random|targets|none",
    re.IGNORECASE,
)
_RENAMING = re.compile(r"# (\w+) stands for (.+)")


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


def bnet_lines(
    rules: Iterable[tuple[str, str]], names: Mapping[str, str], comments: Iterable[str] = ()
) -> Iterator[str]:
    """The lines of every .bnet file that canalpipe writes, from each target and its formula.

    `names` has the plain form of each name, which the formulas use. One that has no rule gets the
    line `A, A`: without it, mpbn finds wrong attractors and aeon makes the input a parameter.
    """
    yield "targets, factors"
    renamings = (f"{new} stands for {old}" for old, new in names.items() if old != new)
    yield from (f"# {' '.join(text.splitlines())}" for text in (*comments, *renamings))
    inputs = dict(names)
    for target, formula in rules:
        yield f"{inputs.pop(target, target)}, {formula}"
    yield from (f"{name}, {name}" for name in inputs.values())


def renaming(comment: str) -> tuple[str, str] | None:
    """The plain name and the user's, if a comment is one that `bnet_lines` writes.

    >>> renaming("# IL_2 stands for IL-2"), renaming("# Rb stands for retinoblastoma")
    (('IL_2', 'IL-2'), None)
    """
    if parts := _RENAMING.fullmatch(comment):
        new, old = parts.groups()
        stem = plain_names([old])[old]
        if stem != old and re.fullmatch(f"{stem}(_[0-9]+)?", new):
            return new, old
    return None


def bnet_text(
    rules: Iterable[tuple[str, str]], names: Mapping[str, str], comments: Iterable[str] = ()
) -> str:
    """The same, as one text."""
    return "".join(f"{line}\n" for line in bnet_lines(rules, names, comments))


def readable_names(names: Iterable[str], plain: Mapping[str, str]) -> list[str]:
    """The names, or their plain forms for those that a formula cannot hold."""
    return [name if is_name(name) else plain[name] for name in names]


def check_names(names: Iterable[str]) -> list[str]:
    """The names as a list, if a .bnet file can hold each of them and tell them apart."""
    if isinstance(names, str):
        names = names.split(",") if "," in names else names.split()
        names = [name.strip() for name in names]
    if not isinstance(names, Iterable) or isinstance(names, Set):
        raise TypeError(f"names must be a list of str, not {type(names).__name__}.")
    checked: list[str] = []
    for name in names:
        if not isinstance(name, str):
            raise TypeError(f"a name must be a str, not {type(name).__name__}.")
        if not is_name(name):
            raise InputError(
                f"a .bnet file cannot hold the name {shorten(name)!r}. A name has no spaces, "
                "commas, brackets or operators, and is no number or keyword; "
                f"{plain_names([name])[name]!r} would do."
            )
        if name in checked:
            raise InputError(
                f"the name {shorten(name)!r} is given twice; each input needs its own."
            )
        checked.append(str(name))
    return checked


@lru_cache(maxsize=1024)
def is_name(name: str) -> bool:
    """Whether a formula can hold a name as it is."""
    try:
        return parse(name, ()) == [name] and not re.search("#|//|'$|^[=@]", name)
    except InputError:
        return False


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


def spelled_out(program: Program, names: Mapping[str, str]) -> str:
    """A rule with !, & and | alone. Raises OverflowError past MAX_CHARACTERS."""
    values = {name: _Formula(names[name]) for name in regulators(program)}
    return evaluate(program, values, _TRUE).text


def rule_text(program: Program, names: Mapping[str, str]) -> str:
    """Spelled out, unless that is too long."""
    try:
        return spelled_out(program, names)
    except OverflowError:
        return with_functions(program, names)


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
