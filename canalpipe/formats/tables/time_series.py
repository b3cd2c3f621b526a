"""Which state of a table follows which."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import groupby, pairwise
from math import isclose
from typing import NamedTuple, TypeAlias

import numpy as np

from canalpipe.errors import InputError
from canalpipe.formats.tables.held_genes import Held
from canalpipe.formats.tables.layouts import SERIES_ROLES, Columns, columns_for, unclear
from canalpipe.formats.tables.observations import MISSING, States
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.times import names_a_time, times_of
from canalpipe.formats.tables.values import is_missing, is_word
from canalpipe.wording import counted, listed

# The rows of some states.
_Series: TypeAlias = list[int]
_Times: TypeAlias = Mapping[int, float]


class TimeSeries(NamedTuple):
    """Each step is the rows of a state and of the next. `columns` are those that were used.

    Each series has its `names`, and each state the genes that are `held` in its series.
    """

    series: list[_Series]
    steps: list[tuple[int, int]]
    columns: list[int]
    names: list[list[str]]
    held: list[Held]


def time_series_in(states: States, columns: Columns, notes: list[str]) -> TimeSeries:
    """Split the states into series, and put each in the order of time."""
    sheet = states.sheet
    titles = [title if place in states.others else "" for place, title in enumerate(sheet.titles)]
    clocks, named = (columns_for(role, titles, columns) for role in SERIES_ROLES)
    is_gap = np.all([values == MISSING for values in states.values.values()], axis=0)
    for place in clocks[:1] or states.others:
        is_gap[is_gap] = [is_missing(cell) for cell in sheet.cells[is_gap, place]]
    rows = np.flatnonzero(~is_gap).tolist()
    if not clocks and "time" not in columns and _labels_are_times(states, rows):
        clocks = [place for place in states.others if place == states.label_column]
    times = _times(sheet, clocks, rows, notes)

    blocks = _grouped(rows, (bisect(sheet.restarts, sheet.numbers[row]) for row in rows))
    split = partial(_split, states, columns, clocks, named, times)
    try:
        series, named, remarks = split(blocks)
    except InputError:
        # Series that share their times may differ in nothing but the genes that they hold.
        by_held = (_grouped(block, (states.held[row] for row in block)) for block in blocks)
        series, named, remarks = split([each for groups in by_held for each in groups])
    notes += remarks
    had_a_step = max(map(len, series), default=0) > 1
    series, held = _with_held_genes(states, series, notes)
    if len(series) == 1 and "series" not in columns:
        notes += _unused_labels(states, clocks + named)
    if len(rows) == len(is_gap) and max(map(len, series)) < 2:
        if had_a_step:
            raise InputError(
                "no series has two states, since a new one starts wherever the held genes change. "
                "Name the held genes in every state of a series, and in its first state too"
            )
        raise unclear("no series has two states", sheet.titles, "series")
    steps = _steps(series, np.cumsum(is_gap).tolist(), times)
    notes += _remarks(sheet, series, steps, times)
    naming = [i for i in dict.fromkeys([*named, states.label_column]) if i is not None]
    names = _names(sheet, series, [place for place in naming if place not in clocks])
    return TimeSeries(series, steps, clocks[:1] + named, names, held)


def _split(
    states: States,
    columns: Columns,
    clocks: list[int],
    named: list[int],
    times: _Times,
    blocks: list[_Series],
) -> tuple[list[_Series], list[int], list[str]]:
    """The series, each in its order; the columns that show them; and a note if one is due."""
    sheet, notes = states.sheet, []
    if named:
        series = [each for block in blocks for each in _by_name(sheet, block, named)]
    elif "series" in columns:
        series = blocks
    else:
        series, named = _by_content(states, blocks, clocks, times)
        if len(series) > len(blocks):
            number = counted(len(series), "series", "series")
            notes.append(f"read as {number}, going by {sheet.name(named[0])}.")
    return [_in_order(sheet, each, times) if times else each for each in series], named, notes


def _with_held_genes(
    states: States, series: list[_Series], notes: list[str]
) -> tuple[list[_Series], list[Held]]:
    """A series holds the same genes throughout, so a change in them starts a new one."""
    held, runs, filled_down = list(states.held), list[_Series](), []
    for rows in series:
        first, *later = sorted(rows)
        if later and held[first] and not any(held[row] for row in later):
            filled_down.append(states.sheet.place(first))
            for row in later:
                held[row] = held[first]
        runs += (list(run) for _, run in groupby(rows, held.__getitem__))
    if filled_down:
        notes.append(f"the genes named in {listed(filled_down)} are held for the whole series.")
    if len(runs) > len(series):
        notes.append(
            "a new series starts wherever the held genes change. An empty cell holds none."
        )
    return runs, held


def _names(sheet: Sheet, series: list[_Series], places: list[int]) -> list[list[str]]:
    """What those columns say of each series that do not change within it."""
    names: list[list[str]] = [[] for _ in series]
    for place in places:
        cells = sheet.texts(place)
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
        for own, rows in zip(names, series, strict=True):
            if len(distinct := {cells[row] for row in rows}) == 1:
                own += filter(None, distinct)
    return names


def _labels_are_times(states: States, rows: _Series) -> bool:
    labels = {states.label(row) for row in rows} - {"0"}
    return bool(labels) and all(map(names_a_time, labels))


def _unused_labels(states: States, used: list[int]) -> Iterable[str]:
    """Labels that come again may have been meant to name the series."""
    if states.label_column is not None and states.label_column not in used:
        labels = states.sheet.filled(states.label_column)
        if 1 < len(set(labels)) < len(labels):
            name = states.sheet.name(states.label_column)
            yield f"{name} is ignored. If it names the series, give --columns series=..."


def _times(sheet: Sheet, clocks: list[int], rows: _Series, notes: list[str]) -> _Times:
    """Each row's time, or nothing if the rows keep their order."""
    read = [times_of(sheet.cells[rows, place].tolist()) for place in clocks]
    ranks = {tuple(np.unique(each, return_inverse=True)[1]) for each in read if each}
    if len(ranks) > 1:
        raise unclear("two columns could be the time, and they disagree", sheet.titles, "time")
    if read and read[0] is None:
        notes.append(
            f"the times in {sheet.name(clocks[0])} cannot be ordered, so the states are taken "
            "in the table's order."
        )
    return dict(zip(rows, read[0], strict=True)) if read and read[0] else {}


def _grouped(rows: _Series, keys: Iterable[object]) -> list[_Series]:
    groups = defaultdict(list)
    for row, key in zip(rows, keys, strict=True):
        groups[key].append(row)
    return list(groups.values())


def _by_name(sheet: Sheet, rows: _Series, columns: list[int]) -> list[_Series]:
    """An empty cell goes on with the name above it, as merged cells are saved."""
    names = [("",) * len(columns)]
    for cells in sheet.cells[np.ix_(rows, columns)]:
        pairs = zip(cells, names[-1], strict=True)
        names.append(tuple(above if cell in ("", None) else cell for cell, above in pairs))
    return _grouped(rows, names[1:])


def _by_content(
    states: States, blocks: list[_Series], clocks: list[int], times: _Times
) -> tuple[list[_Series], list[int]]:
    """The series where no column is titled so, and the column that shows them."""
    sheet = states.sheet
    rows = [row for block in blocks for row in block]
    worded = [i for i in states.others if i == states.label_column or is_word(sheet.cells[0, i])]
    for place in clocks[:1] or worded:
        labels = sheet.texts(place)
        runs = [list(run) for block in blocks for _, run in groupby(block, labels.__getitem__)]
        stand_together = len(runs) == len({labels[row] for row in rows})
        if not clocks and stand_together and all(labels[row] for row in rows):
            if 1 < len(runs) < len(rows):
                return runs, [place]
            continue
        order = times or _order_of(labels, rows)
        split = [_at_restarts(block, order) for block in blocks]
        if None not in split and (clocks or all(labels[row] for row in rows)):
            return [each for block in split for each in block or ()], [place]
        if clocks:
            problem = "its times repeat, and its rows could be split into series in two ways"
            raise unclear(f"{problem}; it needs a `series` column", sheet.titles, "series")
    return blocks, []


def _order_of(labels: list[str], rows: _Series) -> _Times:
    """Labels in the order of their numbers, or else of their first appearance."""
    distinct = list(dict.fromkeys(labels[row] for row in rows))
    order = dict(zip(distinct, times_of(distinct) or range(len(distinct)), strict=True))
    return {row: order[labels[row]] for row in rows}


def _at_restarts(rows: _Series, times: _Times) -> list[_Series] | None:
    """Where times repeat, a new series starts as the time goes back. None if that is in doubt."""
    if len({times[row] for row in rows}) == len(rows):
        return [rows]
    series = [rows[:1]]
    for earlier, later in pairwise(rows):
        if times[later] == times[earlier]:
            return None
        if times[later] < times[earlier]:
            series.append([])
        series[-1].append(later)
    # Two neighbours that share no time could be one series, out of order.
    seen = [{times[row] for row in each} for each in series]
    return series if all(first & second for first, second in pairwise(seen)) else None


def _in_order(sheet: Sheet, rows: _Series, times: _Times) -> _Series:
    ordered = sorted(rows, key=times.__getitem__)
    for earlier, later in pairwise(ordered):
        if times[earlier] == times[later]:
            raise InputError(f"{sheet.place(later)} repeats a time of its series")
    return ordered


def _steps(series: list[_Series], gaps_up_to: list[int], times: _Times) -> list[tuple[int, int]]:
    """No step spans an empty row, unless the times show that no state is missing there."""
    steps = [step for each in series for step in pairwise(each)]
    sure = {(a, b) for a, b in steps if gaps_up_to[a] == gaps_up_to[b]}
    if times and sure:
        shortest = min(times[b] - times[a] for a, b in sure)
        sure.update((a, b) for a, b in steps if isclose(times[b] - times[a], shortest))
    return [step for step in steps if step in sure]


def _remarks(
    sheet: Sheet, series: list[_Series], steps: list[tuple[int, int]], times: _Times
) -> Iterable[str]:
    if any(each != sorted(each) for each in series):
        yield "the states are sorted by their times."
    if times and steps:
        lengths = [times[b] - times[a] for a, b in steps]
        if not isclose(min(lengths), max(lengths)):
            yield "the times are unevenly spaced, but each state counts as one step on."
    elif len(series) == 1 and len(set(np.diff(sheet.numbers))) > 1 and sheet.unit == "line":
        yield "read as one series. An empty line starts no new one; a `series` column does."
