"""The formats with a rule on each line: .bnet, BooleanNet and .aeon."""

import re
from collections.abc import Callable, Iterator
from typing import TypeAlias

from canalpipe.arguments import shorten
from canalpipe.models.expressions import PROBABILISTIC, Rule, check_target, parse

# A target and its expression, or None for a line that holds no rule.
_Split: TypeAlias = tuple[str, str] | None

_HEADER = re.compile(
    r'"?(target|gene|node)s?"?\s*[,;\t]\s*"?(factor|function|rule)s?"?'
    r'([\s,;"]+probabilities)?[\s,;"]*',
    re.IGNORECASE,
)
_BNET_RULE = re.compile(r"([^,;\t]*)(?:\t\s*[,;]|[,;\t])(.*)")
_BOOLEANNET_RULE = re.compile(r"(?:[0-9]+\s*:\s*)?([^\s*=,]+)\s*\*\s*=(.*)")
_INITIAL_STATE = re.compile(r"([^\s=]+\s*=\s*)+(true|false|random|[01]|\([-0-9.,\s]*\))", re.I)
_AEON_RULE = re.compile(r"\$([^:]*):(.*)")
_AEON_REGULATION = re.compile(r"[^\s,]+?\s*-[>|?]\??\s*\S+")


def looks_like_rules(text: str) -> bool:
    """Whether a text, whose file name says nothing, is in one of these formats."""
    lines = [line for _, line in _lines(text)]
    if _splitter(lines) is not _bnet or (lines and _HEADER.fullmatch(lines[0])):
        return True
    has_logic = any(re.search(r"[&|!]|\b(and|or|not)\b", line, re.IGNORECASE) for line in lines)
    return has_logic and all(re.match(r"\S+\s*[,;\t]", line) for line in lines)


def read_rules(text: str) -> Iterator[Rule]:
    """The rules of a text, in whichever of the formats it has. Errors start with their line."""
    lines = list(_lines(text))
    split = _splitter([line for _, line in lines])
    if lines and _HEADER.fullmatch(lines[0][1]):
        # Files that were joined repeat their header.
        lines = [entry for entry in lines if entry[1] != lines[0][1]]
    entries = []
    for number, line in lines:
        try:
            if entry := split(line):
                check_target(entry[0])
                entries.append((f"line {number}", *entry))
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    targets = {target for _, target, _ in entries}
    for place, target, expression in entries:
        try:
            yield Rule(target, place, parse(expression, targets, aeon=split is _aeon))
        except ValueError as error:
            raise ValueError(f"{place}, rule for {target}: {error}") from None


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.partition("#")[0].partition("//")[0].strip()
        # A spreadsheet pads its rows with empty cells.
        if line.strip(",;\t "):
            yield number, line


def _splitter(lines: list[str]) -> Callable[[str], _Split]:
    if any(map(_AEON_RULE.match, lines)) or (lines and all(map(_AEON_REGULATION.fullmatch, lines))):
        return _aeon
    return _booleannet if any(_BOOLEANNET_RULE.match(line) for line in lines) else _bnet


def _bnet(line: str) -> _Split:
    if not (parts := _BNET_RULE.fullmatch(line)):
        raise ValueError(f"expected `target, rule`, but found {shorten(line)!r}")
    target, expression = (part.rstrip(",;\t ").strip().strip('"') for part in parts.groups())
    if chance := re.search(r'"?[,;\t]\s*"?([0-9.]+(e-?[0-9]+)?)$', expression):
        rest = expression[: chance.start()]
        if rest.count("(") == rest.count(")"):
            if not re.fullmatch(r"1(\.0*)?", chance[1]):
                raise ValueError(f"{target} has the probability {chance[1]}, but {PROBABILISTIC}")
            expression = rest
    return target, expression


def _booleannet(line: str) -> _Split:
    if parts := _BOOLEANNET_RULE.fullmatch(line):
        return parts[1], parts[2]
    if _INITIAL_STATE.fullmatch(line):
        return None
    raise ValueError(f"expected `target* = rule` or an initial state, but found {shorten(line)!r}")


def _aeon(line: str) -> _Split:
    if parts := _AEON_RULE.fullmatch(line):
        return parts[1].strip(), parts[2]
    if _AEON_REGULATION.fullmatch(line):
        return None
    raise ValueError(f"expected `$target: rule` or a regulation, but found {shorten(line)!r}")
