"""Rules as SBML-qual and GINML give them: the condition for each level of a target."""

from collections.abc import Mapping
from typing import NamedTuple

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.levels import Condition, LevelTest, comparisons


class Species(NamedTuple):
    """The highest level, if the file declares one, and the initial level."""

    top: int | None
    start: int = 0


class LevelRule(NamedTuple):
    """A target takes the level of the term that holds, or else the default, if there is one.

    `thresholds` are those that the file states for the regulators, which no term need use.
    """

    target: str
    place: str
    terms: dict[int, Condition]
    default: int | None
    thresholds: Condition

    @property
    def results(self) -> set[int]:
        """The levels that the rule may give."""
        return {*self.terms, self.default or 0}


def check_ranges(rule: LevelRule, species: Mapping[str, Species]) -> None:
    """Raise InputError if a rule gives or tests a level that its species does not have."""
    uses = [("gives", rule.target, max(rule.results))]
    for each in comparisons([*rule.terms.values(), rule.thresholds]):
        uses += (("tests", name, each.level) for name in each.species)
    for verb, name, level in uses:
        if (top := species[name].top) is not None and level > max(top, 1):
            raise InputError(
                f"the rule for {shorten(rule.target)} {verb} the level {shorten(str(level))} of "
                f"{shorten(name)}, whose highest level is declared as {top}; raise that, "
                "or correct the rule"
            )


def above_one(rules: list[LevelRule], species: Mapping[str, Species]) -> dict[str, int]:
    """The species that make a model multi-valued, each with the highest level that is in use.

    A level is in use if a species starts at it, or a rule gives it or tests for it. An input that
    some rule uses may be at any level that it has.
    """
    highest = {name: each.start for name, each in species.items()}
    for rule in rules:
        highest[rule.target] = max(highest[rule.target], *rule.results)
    targets = {rule.target for rule in rules}
    for test in comparisons(term for rule in rules for term in rule.terms.values()):
        for name in test.species:
            if (top := species[name].top) is None:
                level = test.level if name in targets else _needed(test)
            else:
                level = min(top, _needed(test)) if name in targets else top
            highest[name] = max(highest[name], level)
    return {name: level for name, level in highest.items() if level > 1}


def _needed(comparison: LevelTest) -> int:
    """The highest level that a species must have for a comparison to matter."""
    level = max(comparison.level, 1)
    if len(comparison.species) > 1:
        return level
    lowest, at_level, above = map(comparison.holds, (0, level, level + 1))
    changes_only_above = lowest == at_level and at_level != above
    return level + 1 if changes_only_above else level
