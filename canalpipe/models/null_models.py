"""Null models: a model's wiring, with rules drawn at random."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TypeAlias

import numpy as np

from canalpipe.arguments import naming_python_words, one_of
from canalpipe.errors import InputError, warn_of
from canalpipe.expressions import printing
from canalpipe.expressions.evaluation import regulators
from canalpipe.expressions.parsing import Rule
from canalpipe.expressions.structure import Structure
from canalpipe.formats.models.model_files import classified, read_model, refusal
from canalpipe.functions.classification import is_unate
from canalpipe.functions.formulas import Outline, literals_of, outlines
from canalpipe.functions.sampling import Seed, generator, sampler_for
from canalpipe.theory.families import widest_core
from canalpipe.theory.filters import Filters
from canalpipe.theory.unate import MAX_CORE

MAX_INPUTS = 16
KEEPABLE = ("weight", "depth", "k", "layer_sizes", "signs")
# A target, and the texts that say of each regulator that it is off, and on.
_Member: TypeAlias = tuple[str, list[tuple[str, str]]]


@naming_python_words
def randomize(
    model: str | os.PathLike[str],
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
    model : str or path
        A file in any format that `analyze` reads.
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
        The text of a .bnet file, which BoolNet and biodivine-aeon read.

    Raises
    ------
    InputError
        If the file cannot be read as a Boolean model, or `keep` has another word.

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
    if not isinstance(model, str | os.PathLike):
        raise TypeError(f"model must be a str or a Path, not {type(model).__name__}.")
    source, nulls = generator(rng), NullModels(Path(model), keep, encoding)
    warn_of(nulls.notes, wrappers=1)
    return nulls.draw(source)


class NullModels:
    """A model that has been read, from which any number of null models can be drawn."""

    def __init__(self, path: Path, keep: str | Iterable[str], encoding: str | None) -> None:
        kept = _kept(keep)
        self.notes: list[str] = []
        try:
            rules = read_model(path, encoding, self.notes)
            structures = [*map(classified, rules)]
        except (InputError, OSError) as error:
            raise InputError(refusal(path, error)) from None
        if not rules:
            raise InputError("\n".join([f"{path}: it has no rule to draw.", *self.notes]))
        names = printing.plain_names(
            name for rule in rules for name in (rule.target, *regulators(rule.program))
        )
        self._head = [
            printing.HEADER,
            f"# A null model that keeps: {', '.join(kept) or 'nothing'}.",
        ]
        self._head += printing.renamings(names)
        self._head += (
            f"# Of the original: {note.removeprefix(f'{path}: ')}" for note in self.notes
        )
        self._rules: dict[str, str] = {}
        # By class, and by whether the draws must not be unate.
        groups: dict[tuple[Filters, bool], list[_Member]] = defaultdict(list)
        for rule, structure in zip(rules, structures, strict=True):
            target, inputs = names[rule.target], [names[name] for name, _ in structure.signs]
            if reason := _too_wide(structure, kept):
                self._rules[target] = self._unchanged(rule, reason, names, path)
            elif inputs == [target]:
                self._rules[target] = target if structure.copies(rule.target) else f"!{target}"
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
            (sampler_for(chosen, Fraction(1, 2)), chosen.n, not_unate, members)
            for (chosen, not_unate), members in groups.items()
        ]

    def draw(self, rng: np.random.Generator) -> str:
        """The text of one null model."""
        rules = self._rules | dict(self._drawn(rng))
        return "\n".join(
            [*self._head, *(f"{target}, {rule}" for target, rule in rules.items()), ""]
        )

    def _drawn(self, rng: np.random.Generator) -> Iterator[tuple[str, str]]:
        for sampler, n, not_unate, members in self._groups:
            drawn: list[Outline] = []
            while len(drawn) < len(members):
                words = sampler.draw(rng, len(members) - len(drawn))
                if not_unate:
                    words = words[:, ~is_unate(words, n)]
                drawn += outlines(words, n) if words.size else []
            for (target, literals), outline in zip(members, drawn, strict=True):
                yield target, outline.text(literals)

    def _unchanged(self, rule: Rule, reason: str, names: dict[str, str], path: Path) -> str:
        used = {name: names[name] for name in regulators(rule.program)}
        note = f"the rule for {rule.target} stays as it is: {reason}."
        try:
            text = printing.spelled_out(rule.program, used)
        except OverflowError:
            text = printing.with_functions(rule.program, used)
            note += " It needs BoolNet's counting functions, which biodivine-aeon does not read."
        self.notes.append(f"{path}: {note}")
        self._head.append(f"# {names[rule.target]} is not drawn: {reason}")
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
