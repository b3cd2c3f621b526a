"""BooleanNet: `A* = B and not C`, after the initial states."""

import re
from collections.abc import Iterator

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.parsing import Rule, parse
from canalpipe.formats.models.rule_lines import parsed, split_lines
from canalpipe.formats.text.source import Match, Source
from canalpipe.wording import listed

SUFFIXES: tuple[str, ...] = (".booleannet",)
_RULE = re.compile(r"(?:[0-9]+\s*:\s*)?([^\s*=,]++)\s*\*\s*=(.*)")
_ASSIGNMENT = re.compile(r"((?:[^\s=]++\s*=\s*)++)(.+)")
_STATE = re.compile(r"true|false|random|[01]|\([-0-9.,\s]*\)", re.IGNORECASE)


def match(source: Source) -> Match:
    """A star tells the format, or so many initial states that the rules come later."""
    lines, cut = source.head
    if any(map(_RULE.match, lines)):
        return Match.CLEAR
    states = (_ASSIGNMENT.fullmatch(line) for line in lines[:-1])
    only_states = cut and len(lines) > 1 and all(s and _STATE.fullmatch(s[2]) for s in states)
    return Match.CLEAR if only_states else Match.NO


def read_rules(source: Source) -> Iterator[Rule]:
    """The rules, without their ranks. A line with no star sets an initial state."""
    derived: dict[str, None] = {}
    declared: set[str] = set()

    def split(line: str) -> tuple[str, str] | None:
        if parts := _RULE.fullmatch(line):
            return parts[1], parts[2]
        if not (parts := _ASSIGNMENT.fullmatch(line)):
            raise InputError(
                f"expected `target* = rule` or an initial state, but found {shorten(line)!r}"
            )
        declared.update(names := parts[1].replace("=", " ").split())
        if not _STATE.fullmatch(parts[2]):
            parse(re.sub(r"(?i)\brandom\b", "1", parts[2]), declared)
            derived.update(dict.fromkeys(names))
        return None

    ruled = set()
    for rule in parsed(source, lambda: split_lines(source.lines(), split), declared):
        yield rule
        ruled.add(rule.target)
    if unruled := [name for name in derived if name not in ruled]:
        source.notes.append(
            f"no row for {listed(unruled)}: a line without a star only sets an initial state. "
            "If it is a rule, write `target* = rule`."
        )
