"""The whole models that a fit speaks of, and whether just those have all the data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import prod
from random import Random

from canalpipe.fitting.steps import Steps
from canalpipe.fitting.whole_models.coupling import Coupling, NoModel, Targets, couple
from canalpipe.fitting.whole_models.forced_values import ForcedValues
from canalpipe.fitting.whole_models.gaps import gaps_in, genes_in
from canalpipe.theory.agreeing.patterns import TooLarge
from canalpipe.theory.counts import LongInt


@dataclass(frozen=True)
class ModelSet:
    """A model gives each target one of its candidates, freely unless `coupling` ties it.

    If the observations that need a missing value had to be left out, `doubt` is a clause that
    says why. `is_refuted` if the reason is that no model has them all.
    """

    targets: Targets
    coupling: Coupling
    doubt: str = ""
    is_refuted: bool = False

    @property
    def total(self) -> int | None:
        """None if a target has a problem."""
        if any(each.problem for each in self.targets.values()):
            return None
        free = (each for name, each in self.targets.items() if name not in self.coupling.targets)
        return LongInt(self.coupling.total * prod(each.count or 0 for each in free))

    @property
    def caveat(self) -> str:
        """What a user must know, if the total is only a bound."""
        return (
            "the counts are only upper bounds. The observations that need a missing value are left "
            f"out, since {self.doubt}."
        )

    def has_data_on(self, target: str) -> bool:
        """Whether any observation bears on a target's rule."""
        return bool(self.targets[target].observed) or target in self.coupling.targets

    def draws(self, names: Mapping[str, str], rng: Random, size: int) -> Iterator[dict[str, str]]:
        """Each target's formula in each of some uniform draws. One with a problem has none."""
        tied = self.coupling.draw(rng, size)
        drawn = {}
        for name, each in self.targets.items():
            if name in tied:
                drawn[name] = list(each.target.formulas(tied[name], names))
            elif size and not each.problem:
                drawn[name] = each.drawn(names, rng, size)
        for place in range(size):
            yield {name: rules[place] for name, rules in drawn.items()}


def models_with(targets: Targets, steps: Steps) -> ModelSet:
    """From the targets as their complete observations leave them."""
    regulators = {name: each.used for name, each in targets.items()}
    untied = Coupling([], {}, {})
    if not steps.lacks_values(genes_in(regulators)):
        return ModelSet(targets, untied)
    if any(each.problem for each in targets.values()):
        return ModelSet(targets, untied, "a target is past a limit")
    if any(each.errors for each in targets.values()):
        return ModelSet(targets, untied, "the complete observations already have errors")
    try:
        gaps = gaps_in(steps, regulators, ForcedValues(targets).filled)
        coupling = couple(targets, gaps)
    except TooLarge:
        return ModelSet(targets, untied, "an exact count would pass the limit on its size")
    except NoModel as failure:
        sample = steps.name(failure.steps.start, len(failure.steps))
        return ModelSet(targets, untied, f"no model is left after {sample}", is_refuted=True)
    return ModelSet({**targets, **coupling.targets}, coupling)
