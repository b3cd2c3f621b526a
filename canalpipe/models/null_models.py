"""Null models: a model's wiring, with rules drawn at random."""

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from pathlib import Path

import numpy as np

from canalpipe.arguments import one_of
from canalpipe.errors import InputError
from canalpipe.expressions import printing
from canalpipe.expressions.evaluation import regulators
from canalpipe.expressions.parsing import Rule
from canalpipe.expressions.structure import Structure
from canalpipe.formats.model_files import read_model
from canalpipe.functions.layered_sampler import LayeredSampler
from canalpipe.functions.sampling import Seed, draws, generator
from canalpipe.models.collection import classified, refusal
from canalpipe.theory.filters import Filters

MAX_INPUTS = 16
KEEPABLE = ("weight", "depth", "k", "layer_sizes")


def randomize(
    model: str | os.PathLike[str],
    *,
    keep: str | Iterable[str] = ("weight", "depth"),
    rng: Seed = None,
    encoding: str | None = None,
) -> str:
    """A null model as .bnet text: the same targets and essential regulators, with random rules.

    Each rule is drawn uniformly from the nondegenerate functions that share what is kept. Constants
    stay, and so does a rule whose only regulator is its target. A rule of over 16 inputs stays too,
    with a warning.

    Args:
        model: a file in any format that `analyze` reads.
        keep: any of "weight", "depth", "k" and "layer_sizes"; () keeps nothing.
        rng: a seed or a NumPy Generator.
        encoding: as for `analyze`.
    """
    if not isinstance(model, str | os.PathLike):
        raise TypeError(f"model must be a str or a Path, not {type(model).__name__}.")
    source, nulls = generator(rng), NullModels(Path(model), keep, encoding)
    for note in nulls.notes:
        warnings.warn(note, stacklevel=2)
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
        self._head += (f"# {new} stands for {old}" for old, new in names.items() if old != new)
        self._head += (
            f"# Of the original: {note.removeprefix(f'{path}: ')}" for note in self.notes
        )
        self._rules: dict[str, str] = {}
        groups: dict[Filters, list[tuple[str, list[str]]]] = defaultdict(list)
        for rule, structure in zip(rules, structures, strict=True):
            target, inputs = names[rule.target], [names[name] for name, _ in structure.signs]
            if len(inputs) > MAX_INPUTS:
                self._rules[target] = self._unchanged(rule, len(inputs), names, path)
            elif inputs == [target]:
                self._rules[target] = target if structure.copies(rule.target) else f"!{target}"
            else:
                # A constant's weight is its value. Any other rule is drawn anew.
                self._rules[target] = str(structure.weight)
                if inputs:
                    groups[_class(structure, kept)].append((target, inputs))
        self._groups = [
            (LayeredSampler(each, Fraction(1, 2)), each.n, members)
            for each, members in groups.items()
        ]

    def draw(self, rng: np.random.Generator) -> str:
        """The text of one null model."""
        rules = self._rules | dict(self._drawn(rng))
        return "\n".join(
            [*self._head, *(f"{target}, {rule}" for target, rule in rules.items()), ""]
        )

    def _drawn(self, rng: np.random.Generator) -> Iterator[tuple[str, str]]:
        for sampler, n, members in self._groups:
            tables = chain.from_iterable(draws(sampler, n, len(members), rng))
            for (target, inputs), table in zip(members, tables, strict=True):
                yield target, printing.factored(table, inputs)

    def _unchanged(self, rule: Rule, width: int, names: dict[str, str], path: Path) -> str:
        used = {name: names[name] for name in regulators(rule.program)}
        note = (
            f"the rule for {rule.target} stays as it is: it has {width} inputs, over {MAX_INPUTS}."
        )
        try:
            text = printing.spelled_out(rule.program, used)
        except OverflowError:
            text = printing.with_functions(rule.program, used)
            note += " It needs BoolNet's counting functions, which biodivine-aeon does not read."
        self.notes.append(f"{path}: {note}")
        self._head.append(f"# Not drawn, as it has {width} inputs: {names[rule.target]}")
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
    n = rule.essential
    shared = {"k": range(n + 1), "nondegenerate": True} | {
        name: getattr(rule, name) for name in kept
    }
    return Filters.checked(n, MAX_INPUTS, shared)
