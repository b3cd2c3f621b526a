"""The format of AEON: regulations such as `B -> A`, and rules such as `$A: B & !C`."""

import re
import sys
from collections.abc import Iterator
from itertools import count

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions import evaluation
from canalpipe.expressions.parsing import Rule, UndefinedFunction, parse
from canalpipe.formats.models.dialects import Disagreements
from canalpipe.formats.models.rule_lines import split_lines, targets_of
from canalpipe.formats.text.limits import check_count
from canalpipe.formats.text.source import Match, Source
from canalpipe.wording import listed

SUFFIXES: tuple[str, ...] = (".aeon",)
_RULE = re.compile(r"\$([^:]*):(.*)")
_REGULATION = re.compile(r"(?>([^\s,]+?)\s*-[>|?]\??)\s*(\S+)")


def match(source: Source) -> Match:
    """A rule tells the format, or so many regulations that the rules come later."""
    lines, cut = source.head
    only_regulations = cut and len(lines) > 1 and all(map(_REGULATION.fullmatch, lines[:-1]))
    return Match.CLEAR if only_regulations or any(map(_RULE.match, lines)) else Match.NO


def read_rules(source: Source, *, is_sketch: bool = False) -> Iterator[Rule]:
    """The rules that are fully known. A name that is no variable is an unknown parameter.

    Of a sketch, whose other rules are to be fitted, those are no cause for a remark.
    """
    regulators: dict[str, set[str]] = {}
    seen = count(1)

    def record(line: str) -> tuple[str, str] | None:
        if line[0] != "$" and (parts := _REGULATION.fullmatch(line)):
            regulators.setdefault(parts[2], set()).add(sys.intern(parts[1]))
            check_count(len(regulators), next(seen))
            return None
        return _split(line)

    targets = targets_of(split_lines(source.lines(), record))
    variables = targets.union(regulators, *regulators.values())
    disagreements = Disagreements(variables, aeon=True)
    unknown, undeclared, calls = [], dict[str, None](), []
    for entry in split_lines(source.lines(), _split):
        try:
            program = parse(entry.expression, variables, aeon=True)
        except UndefinedFunction as error:
            calls.append(f"{entry.place}: {error}")
            unknown.append(entry.target)
            continue
        except InputError as error:
            raise InputError(f"{entry.place}: {error}") from None
        names = evaluation.regulators(program)
        if strangers := [name for name in names if name not in variables]:
            # Where the regulations are plainly incomplete, a name's absence from them says nothing.
            declared = regulators.get(entry.target, set())
            if regulators and declared >= variables.intersection(names):
                unknown.append(f"{entry.target} (uses {listed(strangers)})")
                continue
            undeclared.update(dict.fromkeys(strangers))
        disagreements.check(entry.place, entry.expression, program)
        yield Rule(entry.target, f"line {entry.line}", program)
    if calls and len(calls) == len(targets) and not is_sketch:
        raise InputError(f"{calls[0]}, and no other rule is known; write the functions out")
    source.notes += disagreements.notes()
    if unknown and not is_sketch:
        source.left_out = True
        source.notes.append(
            f"no row for {listed(unknown)}: a function, or a name in no regulation, is an "
            "unknown parameter. If the name is a regulator, add its regulation."
        )
    if undeclared:
        source.notes.append(
            f"read as inputs, since the regulations are incomplete: {listed(list(undeclared))}. "
            "AEON takes a name in no regulation as an unknown parameter."
        )
    if not is_sketch and (blank := [name for name in regulators if name not in targets]):
        have = "variable has" if len(blank) == 1 else "variables have"
        source.notes.append(
            f"{len(blank):,} {have} regulators and no function, and so no row: {listed(blank)}."
        )
    if digits := sorted(variables & {"0", "1"}):
        source.notes.append(
            f"in a rule, {listed(digits)} is read as a constant, as in AEON, not as the variable."
        )


def regulations(source: Source) -> Iterator[tuple[str, str, str]]:
    """The regulator, arrow and target of each regulation."""
    for _, line in source.lines():
        if line[0] != "$" and (parts := _REGULATION.fullmatch(line)):
            yield parts[1], line[parts.end(1) : parts.start(2)].strip(), parts[2]


def ruled_targets(source: Source) -> list[str]:
    """Those that have a line with a rule, which may hold unknown functions."""
    return [parts[1].strip() for _, line in source.lines() if (parts := _RULE.fullmatch(line))]


def _split(line: str) -> tuple[str, str] | None:
    if parts := _RULE.fullmatch(line):
        return parts[1].strip(), parts[2]
    if _REGULATION.fullmatch(line):
        return None
    raise InputError(f"expected `$target: rule` or a regulation, but found {shorten(line)!r}")
