"""From rules over levels to Boolean rules, and to the facts of those that stay multi-valued."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.cases import overlap
from canalpipe.expressions.levels import as_program, comparisons, truth_table
from canalpipe.expressions.parsing import AND, FALSE, NOT, OR, TRUE, Program, Rule, any_of
from canalpipe.formats.models.level_rules import LevelRule, Species, above_one, check_ranges
from canalpipe.formats.text.source import Source
from canalpipe.multistate.rules import MultivaluedRule
from canalpipe.multistate.tables import MAX_ROWS, reduced
from canalpipe.wording import at

_NO_DEFAULT = "read as 0 where no term holds, having no default term"


def boolean_rules(
    rules: list[LevelRule], species: Mapping[str, Species], source: Source
) -> Iterator[Rule]:
    """The rules that are two-valued, once reduced. The others go to `source.multivalued`."""
    for rule in rules:
        with at(rule.place):
            check_ranges(rule, species)
    if above := above_one(rules, species):
        if source.multivalued is None:
            name, level = next(iter(above.items()))
            raise InputError(
                f"it is multi-valued ({shorten(name)} has the level {level}), and only "
                "`analyze` reads such a model; give a Boolean one"
            )
        yield from _reduced_rules(rules, species, above, source)
        return
    for name, each in species.items():
        if each.top and each.top > 1:
            source.remark("read as Boolean, since no rule reaches or tests a level above 1", name)
    for rule in rules:
        with at(rule.place):
            program = _boolean(rule, source)
        yield Rule(rule.target, rule.place, program)


def _boolean(rule: LevelRule, source: Source) -> Program:
    zeros, ones = (as_program(rule.terms.get(level, [FALSE]), {}) for level in (0, 1))
    if overlap(zeros, ones):
        raise InputError(
            "it is given both 0 and 1 in some state, as two terms of the rule for "
            f"{shorten(rule.target)} hold at once; make them exclusive"
        )
    if rule.default is None and overlap([*zeros, *ones, OR, NOT], [TRUE]):
        source.remark(_NO_DEFAULT, rule.place)
    return [*zeros, NOT] if rule.default else ones


def _reduced_rules(
    rules: list[LevelRule], species: Mapping[str, Species], above: Mapping[str, int], source: Source
) -> Iterator[Rule]:
    assert source.multivalued is not None
    source.left_out = True
    counts = {name: 1 + (each.top or above.get(name, 1)) for name, each in species.items()}
    for name, each in species.items():
        if each.top is None and counts[name] > 2:
            source.remark("read with the levels that they reach or are tested for", name)
    for rule in rules:
        named = {name for each in comparisons(rule.terms.values()) for name in each.species}
        levels = {name: counts[name] for name in sorted(named)}
        if prod(levels.values()) > MAX_ROWS:
            source.remark(f"left out, having a table of over {MAX_ROWS:,} rows", rule.target)
            continue
        if (table := _table(rule, levels, source)) is None:
            continue
        smaller = reduced(table)
        kept = dict(zip(levels, smaller.kept, strict=True))
        if smaller.table.max() < 2 and all(len(each) <= 2 for each in smaller.kept):
            top = sorted(rule.results)[table.max()]
            yield Rule(rule.target, rule.place, _two_valued(rule, kept, top))
        else:
            source.multivalued.append(MultivaluedRule.of(rule.target, list(levels), smaller))


def _table(rule: LevelRule, levels: Mapping[str, int], source: Source) -> NDArray[Any] | None:
    """The rule's table, in which an output is its place among the rule's results, if it has one."""
    results = sorted(rule.results)
    holds = {level: truth_table(term, levels) for level, term in rule.terms.items()}
    for first, second in combinations(sorted(holds), 2):
        if (holds[first] & holds[second]).any():
            source.remark(
                f"left out, being given both {first} and {second} in some state", rule.target
            )
            return None
    if rule.default is None and not np.logical_or.reduce([*holds.values()]).all():
        source.remark(_NO_DEFAULT, rule.place)
    default = results.index(rule.default or 0)
    table = np.full(tuple(levels.values()), default, np.min_scalar_type(len(results)))
    for level, rows in holds.items():
        table[rows] = results.index(level)
    return table


def _two_valued(rule: LevelRule, kept: Mapping[str, list[int]], top: int) -> Program:
    """Where a rule gives its higher output `top`, with each regulator at its two kept levels."""
    pairs = {name: (levels[0], levels[-1]) for name, levels in kept.items()}
    if not top:
        program: Program = [FALSE]
    elif top == rule.default:
        others = (term for level, term in rule.terms.items() if level != top)
        program = [*any_of(as_program(term, pairs) for term in others), NOT]
    else:
        program = as_program(rule.terms[top], pairs)
    for name, levels in kept.items():
        if len(levels) == 1:
            program += [name, FALSE, AND, OR]  # So that it is reported as unused.
    return program
