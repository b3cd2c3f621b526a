"""The model or one of its null models, in a form that is cheap to send to a worker."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from canalpipe.expressions.parsing import Rule, parse
from canalpipe.expressions.printing import bnet_text

if TYPE_CHECKING:
    from canalpipe.models.model import Model


@dataclass(frozen=True)
class Variant:
    """Each target with its formula, and each name with the plain form that the formulas use.

    `inputs` are the plain names of the nodes that keep their value.
    """

    name: str
    formulas: tuple[tuple[str, str], ...]
    names: tuple[tuple[str, str], ...]
    inputs: tuple[str, ...]

    def bnet(self) -> str:
        """The text of its file."""
        return bnet_text(self.formulas, dict(self.names))


@lru_cache(maxsize=1)
def rules_of(variant: Variant) -> tuple[Rule, ...]:
    """Parsed, under the user's own names. An input that no formula names gets a rule too."""
    originals = {plain: name for name, plain in variant.names}
    rules, unnamed = [], dict.fromkeys(originals.values())
    for target, formula in variant.formulas:
        steps = parse(formula, originals)
        program = [originals[step] if isinstance(step, str) else step for step in steps]
        rules.append(Rule(target, f"rule for {target}", program))
        for name in (target, *(step for step in program if isinstance(step, str))):
            unnamed.pop(name, None)
    return (*rules, *(Rule(name, f"rule for {name}", [name]) for name in unnamed))


@lru_cache(maxsize=1)
def as_model(variant: Variant) -> "Model":
    """What a user's function is called with."""
    # These import pandas, which a worker that only counts does without.
    from canalpipe.formats.models.model_files import classified
    from canalpipe.models.model import Model

    rules = rules_of(variant)
    return Model(variant.name, rules, tuple(map(classified, rules)), ())
