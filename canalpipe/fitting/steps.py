"""All the data of a fit as steps from a state to the next, held in arrays."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from canalpipe.errors import InputError
from canalpipe.fitting.sources import StateTable, state_tables
from canalpipe.formats.tables.layouts import SERIES_ROLES, Columns, unclear
from canalpipe.formats.tables.observations import MISSING, States
from canalpipe.formats.tables.time_series import time_series_in
from canalpipe.formats.tables.values import is_word
from canalpipe.formats.text.opening import refusing
from canalpipe.models.wiring import Wiring
from canalpipe.wording import counted, listed


class _Part(NamedTuple):
    """The steps of one table: the rows of their first states, and of their second."""

    table: StateTable
    before: NDArray[np.intp]
    after: NDArray[np.intp]


@dataclass(frozen=True)
class Steps:
    """The steps of all tables, numbered through. A steady state steps to itself."""

    parts: list[_Part]
    sources: list[str]
    notes: list[str]

    def before(self, gene: str) -> NDArray[np.int8]:
        """A gene's value at the start of each step."""
        return np.concatenate([values_of(p.table.states, gene)[p.before] for p in self.parts])

    def after(self, gene: str) -> NDArray[np.int8]:
        """A gene's value at the end of each step."""
        return np.concatenate([values_of(p.table.states, gene)[p.after] for p in self.parts])

    def name(self, step: int) -> str:
        """What a message calls a step."""
        number = bisect(self._starts, step) - 1
        table, before, after = self.parts[number]
        first, second = before[step - self._starts[number]], after[step - self._starts[number]]
        place = f"{table.name}, {table.states.sheet.place(first)}"
        if first != second:
            return f"{place} to {table.states.sheet.place(second)}"
        label = table.states.label(first)
        return f"{place} ({label})" if is_word(label) else place

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(part.before) for part in self.parts)]


def values_of(states: States, gene: str) -> NDArray[np.int8]:
    """A gene's value in each state, which is missing throughout if the table lacks the gene."""
    if gene in states.values:
        return states.values[gene]
    return np.full(len(states.sheet.cells), MISSING, np.int8)


def rows_of(values: Sequence[NDArray[np.int8]]) -> NDArray[Any]:
    """The row of a truth table that some regulators are in, or MISSING, in each state."""
    rows = np.zeros(len(values[0]), np.int64 if len(values) < 63 else object)
    for each in values:
        rows = 2 * rows + each
    rows[np.min(values, axis=0) == MISSING] = MISSING
    return rows


def read_steps(
    wiring: Wiring, steady_states: Any, time_series: Any, columns: Columns, encoding: str | None
) -> Steps:
    """Every observed step, with a line on each table that says what was understood."""
    steps, genes = Steps([], [], []), wiring.genes
    for table in state_tables(steady_states, "steady_states", wiring, {}, encoding):
        rows = np.arange(len(table.states.sheet.cells))
        _add(steps, _Part(table, rows, rows), counted(len(rows), "steady state"))
        steps.notes.extend(table.all_notes(genes))
    steady_tables = len(steps.parts)
    for table in state_tables(time_series, "time_series", wiring, columns, encoding):
        with refusing(table.name):
            found = time_series_in(table.states, columns, table.notes)
        before, after = np.array(found.steps, np.intp).reshape(-1, 2).T
        series = counted(len(found.series), "series", "series")
        states = counted(sum(map(len, found.series)), "state")
        _add(steps, _Part(table, before, after), f"{series}, {states}")
        steps.notes.extend(table.all_notes(genes, found.columns))
    if not steps.parts:
        raise InputError("there are no data to fit: give steady states, time series, or both.")
    if len(steps.parts) == steady_tables and (idle := [r for r in SERIES_ROLES if r in columns]):
        raise InputError(f"columns has {listed(idle)}, but there is no time series.")
    tables = [part.table for part in steps.parts]
    _check_first_line(wiring, tables)
    _check_some_target_is_measured(wiring, tables)
    return steps


def _add(steps: Steps, part: _Part, size: str) -> None:
    steps.parts.append(part)
    steps.sources.append(
        f"{part.table.name}: {size}, {counted(len(part.table.states.values), 'gene')}."
    )


def _check_first_line(wiring: Wiring, tables: Iterable[StateTable]) -> None:
    """Only the data show whether a wiring's first line names two genes, or two columns."""
    in_data = {title for table in tables for title in table.states.sheet.titles}
    measured = {gene for table in tables for gene in table.states.values}
    ends, doubt = wiring.read.first_line, "its first line could be a header or an edge"
    if ends and wiring.read.has_header and in_data.issuperset(ends):
        raise InputError(
            f"{wiring.name}: {doubt}, since the data have {listed(ends, ' and ')}. If it is an "
            "edge, put the header source,target above it."
        )
    if ends and not wiring.read.has_header and measured.isdisjoint(ends):
        problem = unclear(f"{doubt}, since the data lack its names", ends, "source", "target")
        raise InputError(f"{wiring.name}: {problem}, or put the header source,target above it.")


def _check_some_target_is_measured(wiring: Wiring, tables: list[StateTable]) -> None:
    for target, regulators in wiring.regulators.items():
        if any(table.states.values.keys() >= {target, *regulators} for table in tables):
            return
    raise tables[0].mismatch(wiring)
