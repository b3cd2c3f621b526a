"""Null models: a model's wiring, with rules drawn at random."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from canalpipe.arguments import naming_python_words, one_of
from canalpipe.errors import warn_of
from canalpipe.expressions import printing
from canalpipe.expressions.parsing import Rule
from canalpipe.expressions.structure import Structure
from canalpipe.functions.classification import is_unate
from canalpipe.functions.formulas import Outline, literals_of, outlines
from canalpipe.functions.sampling import Seed, generator, sampler_for
from canalpipe.models.model import Model, ModelSource, model_of
from canalpipe.theory.counts import size
from canalpipe.theory.families import widest_core
from canalpipe.theory.filters import Filters
from canalpipe.theory.unate import MAX_CORE

MAX_INPUTS = 16
KEEPABLE = ("weight", "depth", "k", "layer_sizes", "signs")
# A target, and the texts that say of each regulator that it is off, and on.
_Member: TypeAlias = tuple[str, list[tuple[str, str]]]


@naming_python_words
def randomize(
    model: ModelSource,
    *,
    keep: str | Iterable[str] = ("weight", "depth"),
    rng: Seed = None,
    encoding: str | None = None,
) -> str:
    """Draw a null model: the same wiring as a model, with random rules.

    Each rule is drawn uniformly from the functions that depend on the same regulators, and share
    with it what is kept. Constants stay, and so does a rule whose only regulator is its target.

    Parameters
    ----------
    model : path, str, open file, dict or Model
        A Boolean model, in any form that `read` takes.
    keep : tuple of str, default ("weight", "depth")
        Any of "signs", "weight", "depth", "k" and "layer_sizes"; () keeps nothing. With "signs",
        each activator stays an activator and each inhibitor an inhibitor. A rule with a regulator
        that does both is drawn among the rules that have such a regulator. ("signs", "weight")
        goes with the fair baseline of `analyze`.
    rng : int or numpy.random.Generator, optional
        A seed, which gives the same model each time, or a generator.
    encoding : str, optional
        As for `analyze`.

    Returns
    -------
    str
        The text of a .bnet file, which BoolNet and biodivine-aeon read. Each input has a line.

    Raises
    ------
    InputError
        If the model cannot be read as a Boolean model, or `keep` has another word.

    Warns
    -----
    NoteWarning
        If a rule stays as it is, because it has over 16 inputs or is too wide for "signs", or
        there is a remark on how the file was read.

    Examples
    --------
    >>> import canalpipe as cp
    >>> null = cp.randomize(cp.EXAMPLES / "switch.bnet", keep=("signs", "weight"), rng=1)
    >>> null.splitlines()[2]
    'Receptor, !Inhibitor & Signal'
    """
    source, nulls = generator(rng), NullModels(model_of(model, encoding), keep)
    warn_of(nulls.notes, wrappers=1)
    return nulls.draw(source)


class NullModels:
    """A model that has been read, from which any number of null models can be drawn."""

    def __init__(self, model: Model, keep: str | Iterable[str]) -> None:
        kept, names = _kept(keep), model.plain_names
        self._model, self.kept, self.notes = model, kept, list(model.reading_notes)
        self._comments = [f"A null model that keeps: {', '.join(kept) or 'nothing'}."]
        self._comments += (
            f"Of the original: {note.removeprefix(f'{model.name}: ')}" for note in self.notes
        )
        self._rules: dict[str, str] = {}
        # By class, and by whether the draws must not be unate.
        groups: dict[tuple[Filters, bool], list[_Member]] = defaultdict(list)
        for rule, structure in zip(model.parsed, model.structures, strict=True):
            target, inputs = rule.target, [names[name] for name, _ in structure.signs]
            if reason := _too_wide(structure, kept):
                self._rules[target] = self._unchanged(rule, reason)
            elif inputs == [names[target]]:
                self._rules[target] = inputs[0] if structure.copies(target) else f"!{inputs[0]}"
            else:
                # A constant's weight is its value. Any other rule is drawn anew.
                self._rules[target] = str(structure.weight)
                if inputs:
                    chosen = _class(structure, kept)
                    inhibitors = [names[name] for name, sign in structure.signs if sign < 0]
                    literals = literals_of(inputs, inhibitors if chosen.signs else ())
                    not_unate = "signs" in kept and not structure.unate
                    groups[chosen, not_unate].append((target, literals))
        self._groups = [
            (sampler_for(chosen, Fraction(1, 2)), chosen, not_unate, members)
            for (chosen, not_unate), members in groups.items()
        ]

    def draw(self, rng: np.random.Generator) -> str:
        """The text of one null model."""
        rules = self.formulas(rng).items()
        return printing.bnet_text(rules, self._model.plain_names, self._comments)

    def formulas(self, rng: np.random.Generator) -> dict[str, str]:
        """Those of one null model, by target. They have the plain names."""
        return self._rules | dict(self._drawn(rng))

    def changeable(self) -> int:
        """The number of rules that are drawn from more than one function."""
        # Without signs, negating a regulator always gives another member of the class.
        return sum(
            len(members)
            for _, chosen, _, members in self._groups
            if chosen.signs is None or size(chosen) > 1
        )

    def _drawn(self, rng: np.random.Generator) -> Iterator[tuple[str, str]]:
        for sampler, chosen, not_unate, members in self._groups:
            drawn: list[Outline] = []
            while len(drawn) < len(members):
                words = sampler.draw(rng, len(members) - len(drawn))
                if not_unate:
                    words = words[:, ~is_unate(words, chosen.n)]
                drawn += outlines(words, chosen.n) if words.size else []
            for (target, literals), outline in zip(members, drawn, strict=True):
                yield target, outline.text(literals)

    def _unchanged(self, rule: Rule, reason: str) -> str:
        names = self._model.plain_names
        note = f"the rule for {rule.target} stays as it is: {reason}."
        try:
            text = printing.spelled_out(rule.program, names)
        except OverflowError:
            text = printing.with_functions(rule.program, names)
            note += " It needs BoolNet's counting functions, which biodivine-aeon does not read."
        self.notes.append(f"{self._model.name}: {note}")
        self._comments.append(f"{names[rule.target]} is not drawn: {reason}")
        return text


def _kept(keep: object) -> list[str]:
    if isinstance(keep, str):
        keep = [word.strip() for word in keep.split(",") if word.strip()]
    if not isinstance(keep, Iterable):
        raise TypeError(f"keep must be a tuple of str, not {type(keep).__name__}.")
    words = [re.sub("[- ]", "_", word) if isinstance(word, str) else word for word in keep]
    if words in (["nothing"], ["none"]):
        return []
    given = {one_of("keep", word, KEEPABLE) for word in words}
    return [name for name in KEEPABLE if name in given]


def _class(rule: Structure, kept: list[str]) -> Filters:
    """What a rule is drawn from. With signs it is monotone, and inhibitors are negated later."""
    shared = {name: getattr(rule, name) for name in kept if name != "signs"}
    chosen = Filters.checked(rule.essential, MAX_INPUTS, shared)
    signs = "+" * rule.essential if "signs" in kept and rule.unate else None
    return replace(chosen, kind="any", nondegenerate=True, signs=signs)


def _too_wide(rule: Structure, kept: list[str]) -> str:
    """Why a rule cannot be drawn, if it cannot."""
    if rule.essential > MAX_INPUTS:
        return f"it has {rule.essential} inputs, over {MAX_INPUTS}"
    chosen = _class(rule, kept) if rule.essential > MAX_CORE else None
    if not chosen or not chosen.signs or widest_core(chosen.family) <= MAX_CORE:
        return ""
    hint = "; keep its depth too" if rule.essential - rule.depth <= MAX_CORE else ""
    return (
        f"it has {rule.essential} inputs, and with signs at most {MAX_CORE} may lie outside the "
        f"canalizing layers{hint}"
    )
