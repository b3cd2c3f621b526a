"""Rules as equations: `X = A AND NOT B`, also with `<-` or `:`."""

import re
from collections.abc import Iterator

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.parsing import Rule
from canalpipe.formats.models.rule_lines import LOGIC, WORD, is_prose, parsed, split_lines
from canalpipe.formats.text.source import Match, Source

SUFFIXES: tuple[str, ...] = ()
# A colon comes last, since a name may hold one.
_RULES = [
    re.compile(rf"([^\s,=]+?)\s*(?:{sign})(.*)")
    for sign in (r":?=|<-|\N{LEFTWARDS ARROW}", r":(?=\s)", ":")
]
# The start of a .bnet line, whose target may hold any of these signs.
_TWO_CELLS = re.compile(r"[^\s,;()]*[^\s,;()=:-] *(,|;(?![0-9])|\t)\s*+(?!<-)[^=:,;]")
_SURE_LOGIC = re.compile(r"[&|]|![\w(]|\b(AND|OR|NOT)\b")
_SAMPLE = 40


def match(source: Source) -> Match:
    """Most lines are equations. Settings and prose can be too, so a clear match needs logic."""
    lines = source.head.lines[:_SAMPLE]
    rules = [parts for line in lines if not _TWO_CELLS.match(line) and (parts := _parts(line))]
    if 2 * len(rules) < len(lines) or not rules or lines[0].lower().strip('"').startswith("sep="):
        return Match.NO
    formulas = [text for _, text in rules if not is_prose(text)]
    text = "\n".join(formulas)
    logic = _SURE_LOGIC if all(":" in line for line in lines) else LOGIC
    linked = not {target for target, _ in rules}.isdisjoint(WORD.findall(text))
    clear = 2 * len(formulas) > len(lines) and (linked or logic.search(text))
    return Match.CLEAR if clear else Match.POSSIBLE


def read_rules(source: Source) -> Iterator[Rule]:
    """A rule for each line."""
    return parsed(source, lambda: split_lines(source.lines(), _split))


def _parts(line: str) -> tuple[str, str] | None:
    line = line.strip(',;\t "')
    for pattern in _RULES:
        if parts := pattern.fullmatch(line):
            return parts[1], parts[2]
    return None


def _split(line: str) -> tuple[str, str]:
    if not (parts := _parts(line)) or parts[0].endswith("*"):
        raise InputError(
            f"expected `target = rule`, but found {shorten(line)!r}; start a comment with #"
        )
    return parts
