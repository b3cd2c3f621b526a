"""What the candidates give, one step after some states."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import pandas as pd

from canalpipe.fitting.known_rules import KnownTarget
from canalpipe.fitting.perturbations import holding
from canalpipe.fitting.sources import state_tables
from canalpipe.fitting.steps import values_of
from canalpipe.fitting.targets import FittedTarget
from canalpipe.formats.tables.values import is_word
from canalpipe.models.wiring import Wiring


def predictions(
    targets: Mapping[str, FittedTarget | KnownTarget],
    wiring: Wiring,
    given: Any,
    encoding: str | None,
) -> tuple[pd.DataFrame, list[str]]:
    """For each state and target, the share of candidates that give 1; and the notes."""
    needed = {name: None for each in targets.values() for name in each.used}
    shares: dict[str, list[Fraction | None]] = {name: [] for name in targets}
    labels, notes = list[str | int](), []
    for table in state_tables(given, "states", wiring, {}, encoding):
        states = holding(table.states, table.states.held, table.notes)
        notes += table._replace(states=states).all_notes(needed)
        for name, each in targets.items():
            shares[name] += each.shares(partial(values_of, states), len(states.held))
        for row, held in enumerate(states.held):
            for gene, value in held:
                if gene in shares:
                    shares[gene][len(labels)] = Fraction(value)
            labels.append(label if is_word(label := states.label(row)) else len(labels))
    return pd.DataFrame(shares, pd.Index(labels, name="state"), dtype=object), notes
