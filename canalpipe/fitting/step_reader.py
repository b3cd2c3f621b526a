"""From the tables that a fit is given to its steps."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from canalpipe.errors import InputError
from canalpipe.fitting.perturbations import Perturbations, Sample, holding
from canalpipe.fitting.sources import StateTable, state_tables, tables_in
from canalpipe.fitting.steps import Steps, TableSteps
from canalpipe.formats.tables.held_genes import Held
from canalpipe.formats.tables.layouts import SERIES_ROLES, STATE_ROLES, Columns, titled, unclear
from canalpipe.formats.tables.observations import States
from canalpipe.formats.tables.reading import check_heeded
from canalpipe.formats.tables.state_assumptions import assume_beside_series, assume_beside_states
from canalpipe.formats.tables.time_series import time_series_in
from canalpipe.formats.text.opening import refusing
from canalpipe.models.wiring import Wiring
from canalpipe.wording import counted, listed

_MISSING_IN_A_FIT = "a missing value may be 0 or 1"


def read_steps(
    wiring: Wiring,
    steady_states: Any,
    time_series: Any,
    perturbations: Perturbations,
    columns: Columns,
    encoding: str | None,
) -> Steps:
    """Every observed step, with a line on each table that says what was understood."""

    def perturbed(table: StateTable, held: list[Held], samples: list[Sample]) -> StateTable:
        with refusing(table.name):
            held = perturbations.added(held, samples, table.reading.notes)
        return table._replace(states=holding(table.states, held, table.reading.notes))

    steady = tables_in(steady_states, "steady_states")
    series = tables_in(time_series, "time_series")
    if not steady and not series:
        raise InputError("there are no data to fit: give steady states, time series, or both.")
    if not series and (idle := [role for role in SERIES_ROLES if role in columns]):
        raise InputError(f"columns has {listed(idle)}, but there is no time series.")
    may_lack = len(steady) + len(series) > 1

    steps, genes = Steps([], [], list(perturbations.notes)), wiring.genes
    for table in state_tables(steady, "steady_states", wiring, columns, encoding, may_lack):
        assume_beside_states(table.states, table.reading)
        samples, rows = list(_steady_samples(table.states)), np.arange(len(table.states.held))
        size = _size(counted(len(rows), "steady state"), table)
        is_empty = _is_empty(table)
        table = perturbed(table, table.states.held, samples)
        _add(steps, TableSteps(table, rows, rows, samples, is_empty), size)
        steps.notes.extend(table.all_notes(genes, _MISSING_IN_A_FIT))
    for table in state_tables(series, "time_series", wiring, columns, encoding, may_lack):
        with refusing(table.name):
            found = time_series_in(table.states, table.reading)
        assume_beside_series(table.states, found.columns, table.reading)
        before, after = np.array(found.steps, np.intp).reshape(-1, 2).T
        of_table = table.own_names if len(found.series) == 1 else []
        pairs = zip(found.names, found.series, strict=True)
        samples = [Sample([*names, *of_table], rows) for names, rows in pairs]
        number = counted(len(found.series), "series", "series")
        size = _size(f"{number}, {counted(sum(map(len, found.series)), 'state')}", table)
        is_empty = _is_empty(table)
        table = perturbed(table, found.held, samples)
        _add(steps, TableSteps(table, before, after, samples, is_empty), size)
        steps.notes.extend(table.all_notes(genes, _MISSING_IN_A_FIT))
    tables = [part.table for part in steps.parts]
    readings = [wiring.read.reading, *perturbations.readings, *(each.reading for each in tables)]
    check_heeded(columns, STATE_ROLES, readings)
    _check_first_line(wiring, tables)
    perturbations.check_all_used()
    return steps


def _steady_samples(states: States) -> Iterator[Sample]:
    """A state goes by its label, and by any other column that has a label's title."""
    sheet = states.sheet
    places = [
        i for i in states.others if i == states.label_column or titled([sheet.titles[i]], "label")
    ]
    labels = [sheet.texts(place) for place in places]
    if not places and sheet.unit == "row":  # A DataFrame with the default index.
        labels = [[str(number) for number in sheet.numbers]]
    for row in range(len(sheet.cells)):
        yield Sample([each[row] for each in labels if each[row]], [row])


def _is_empty(table: StateTable) -> NDArray[np.bool_]:
    """Ask before the held genes get their values, since those were not measured."""
    return table.states.without_values()


def _size(states: str, table: StateTable) -> str:
    return f"{states}, {counted(len(table.states.values), 'gene')}"


def _add(steps: Steps, part: TableSteps, size: str) -> None:
    steps.parts.append(part)
    held = [part.table.states.held[sample.rows[0]] for sample in part.samples]
    if perturbed := sum(map(bool, held)):
        genes = dict.fromkeys(gene for pairs in held for gene, _ in sorted(pairs))
        size += f"; held in {counted(perturbed, 'sample')}: {listed(genes)}"
    steps.sources.append(f"{part.table.name}: {size}.")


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
