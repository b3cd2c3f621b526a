"""The genes that each sample holds, from the argument `perturbations` and from the data."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.formats.tables.held_genes import (
    GeneFinder,
    Held,
    Perturbation,
    held_together,
    perturbation,
    perturbations_in,
    read_perturbation_sheet,
)
from canalpipe.formats.tables.layouts import HELD_ROLES, Columns
from canalpipe.formats.tables.observations import MISSING, States
from canalpipe.formats.tables.sheets import Sheet, parquet_frame
from canalpipe.formats.tables.values import binary, text_of
from canalpipe.formats.text.opening import opened, origin_of, refusing
from canalpipe.wording import at, listed

# As in Fate_KO, FateOE, ko1, Fate-/- or knock-down of Fate.
_SOUNDS_PERTURBED = re.compile(
    r"(?<![A-Za-z])(ko|kd|oe|Ko|KO|KD|OE)(?![a-z])|(?<=[a-z0-9])(KO|KD|OE)(?![A-Za-z])|-/-|Δ"
    r"|(?i:knock|over.?expr|mutant)"
)


class Sample(NamedTuple):
    """A steady state or a series: the names that it goes by, and its rows."""

    names: Sequence[str]
    rows: Sequence[int]


class Perturbations:
    """What the argument says that each sample holds."""

    def __init__(self, given: Any, genes: Collection[str], encoding: str | None) -> None:
        origin = origin_of(given, "perturbations")
        self._name = origin.name if origin else "perturbations"
        self._seen: dict[str, None] = {}
        # A sample with no gene says that its label is no cause for a note.
        samples = given if isinstance(given, Mapping) and _is_by_sample(given) else ()
        pairs: dict[str, list[tuple[str, int]]] = {text_of(sample): [] for sample in samples}
        finder, notes = GeneFinder(genes), list[str]()
        with refusing(self._name):
            for sample, gene, value in _read(given, origin, encoding, notes):
                with at(f"sample {shorten(sample)!r}"):
                    pairs.setdefault(sample, []).append((finder.gene(gene), value))
        self._pairs = pairs
        self.notes = [f"{self._name}: {note}" for note in (*notes, *finder.notes())]

    def added(self, held: list[Held], samples: Iterable[Sample], notes: list[str]) -> list[Held]:
        """What each state of a table holds, given what the table says itself."""
        held, unheeded = list(held), dict[str, None]()
        for names, rows in samples:
            self._seen.update(dict.fromkeys(names))
            if named := [name for name in names if name in self._pairs]:
                pairs = [pair for name in named for pair in self._pairs[name]]
                with at(f"sample {shorten(named[0])!r}"):
                    for row in rows:
                        held[row] = held_together([*held[row], *pairs])
            elif not held[rows[0]]:
                unheeded.update(dict.fromkeys(filter(_SOUNDS_PERTURBED.search, names)))
        if unheeded:
            notes.append(
                f"no gene is held in {listed(unheeded)}, whatever the name says. For a knock-out "
                "or overexpression, give --perturbations (in Python, perturbations=)."
            )
        return held

    def check_all_used(self) -> None:
        """Raise InputError for a sample that no table has had."""
        if unknown := [repr(name) for name in self._pairs if name not in self._seen]:
            hint = "Name steady states in a column `sample`, and series in a column `series`"
            known = f"They have {listed(self._seen, most=10)}" if self._seen else hint
            raise InputError(f"{self._name}: the data have no sample {listed(unknown)}. {known}.")


def holding(states: States, held: list[Held], notes: list[str]) -> States:
    """The states in which each held gene has its held value, whatever was measured."""
    rows_holding = defaultdict(list)
    for row, pairs in enumerate(held):
        for pair in pairs:
            rows_holding[pair].append(row)
    values, differing = dict(states.values), list[tuple[int, str]]()
    for (gene, value), rows in sorted(rows_holding.items()):
        column = values[gene].copy() if gene in values else np.full(len(held), MISSING, np.int8)
        differing += ((row, gene) for row in rows if column[row] == 1 - value)
        column[rows] = value
        values[gene] = column
    if places := [f"{gene} in {states.sheet.place(row)}" for row, gene in sorted(differing)]:
        notes.append(f"the held value is used, where another was measured: {listed(places)}.")
    return replace(states, values=values, held=held)


def unheeded_columns(
    states: States, samples: Sequence[Sample], targets: Collection[str], columns: Columns
) -> Iterator[str]:
    """A note for each column that seems to name held genes, under a title that does not say so."""
    if any(role in columns and columns[role] is None for role in HELD_ROLES):
        return
    sheet, genes = states.sheet, {name.casefold(): name for name in targets}
    # A sample's name has a note of its own.
    sample_names = {name for sample in samples for name in sample.names}

    @cache
    def is_unheeded(text: str, held: Held) -> bool:
        pieces = (piece.strip().casefold() for piece in re.split("[;,+]", text))
        if named := {genes[piece] for piece in pieces if piece in genes}:
            return not named.issubset(gene for gene, _ in held)
        return not held and text not in sample_names and bool(_SOUNDS_PERTURBED.search(text))

    # A column that starts with 0 or 1 is a gene outside the wiring, and there may be thousands.
    worded = (i for i in states.others if len(sheet.cells) and binary(sheet.cells[0, i]) is None)
    for place in worded:
        pairs = zip(sheet.texts(place), states.held, strict=True)
        if texts := {text: None for text, held in pairs if is_unheeded(text, held)}:
            column = sheet.titles[place] or place + 1
            yield (
                f"{sheet.name(place)} has {listed(texts)}, but it is not read as held genes. "
                f"If it names them, give --columns knockout={column} or "
                f"overexpression={column} (in Python, columns=)."
            )


def _is_by_sample(given: Mapping[Any, Any]) -> bool:
    return all(isinstance(genes, Mapping) for genes in given.values())


def _read(
    given: Any, origin: Any, encoding: str | None, notes: list[str]
) -> Iterator[Perturbation]:
    if origin and (frame := parquet_frame(origin)) is not None:
        yield from perturbations_in(Sheet.of_frame(frame), notes)
    elif origin:
        with opened(origin, encoding) as source:
            sheet = read_perturbation_sheet(source, notes)
        yield from perturbations_in(sheet, notes)
    elif isinstance(given, Mapping) and _is_by_sample(given):
        for sample, genes in given.items():
            with at(f"sample {shorten(text_of(sample))!r}"):
                yield from (perturbation(sample, *pair) for pair in genes.items())
    elif isinstance(given, pd.DataFrame | list | tuple):
        if len(given):
            yield from perturbations_in(Sheet.of_frame(pd.DataFrame(given, dtype=object)), notes)
    elif given is not None:
        raise TypeError(
            'perturbations must be like {"ko1": {"Fate": 0}}, or a path or a DataFrame with the '
            f"columns sample, gene and value, not {shorten(repr(given))}."
        )
