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
from canalpipe.formats.tables.layouts import SERIES_ROLES, unclear
from canalpipe.formats.tables.observations import States, holds_a_gene
from canalpipe.formats.tables.reading import Reading, handle, option
from canalpipe.formats.tables.series_assumptions import Parted, say_how_parted, say_how_sorted
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.times import names_a_time, times_of
from canalpipe.formats.tables.values import counts_up, is_missing, is_word, number_of
from canalpipe.wording import listed

# The rows of some states.
_Series: TypeAlias = list[int]
_Times: TypeAlias = Mapping[int, float]
# Titles that are names of genes too. Those of the second kind count only beside another such title.
_GENE_TITLES = {"T", "run", "Run", "RUN", "rep", "Rep", "REP", "exp", "Exp"}
_LESS_LIKELY_GENES = {"t", "step"}
_BY_HELD_GENES = (
    "a new series is taken to start wherever the held genes change, and an empty cell holds none. "
    "To settle it, name the series of each state in a {} titled series."
)


class TimeSeries(NamedTuple):
    """Each step is the rows of a state and of the next. `columns` are those that were used.

    Each series has its `names`, and each state the genes that are `held` in its series.
    """

    series: list[_Series]
    steps: list[tuple[int, int]]
    columns: list[int]
    names: list[list[str]]
    held: list[Held]


def time_series_in(states: States, reading: Reading) -> TimeSeries:
    """Split the states into series, and put each in the order of time."""
    sheet = states.sheet
    clocks, named = (_columns_for(role, states, reading) for role in SERIES_ROLES)
    is_gap = states.without_values()
    for place in clocks[:1] or states.others:
        empty_so_far = np.flatnonzero(is_gap)
        is_gap[empty_so_far] = [is_missing(cell) for cell in sheet.cells[empty_so_far, place]]
    rows = np.flatnonzero(~is_gap).tolist()
    if not clocks and not reading.declares("time") and _labels_are_times(states, rows, named):
        clocks = [place for place in states.others if place == states.label_column]
    times = _times(sheet, clocks, rows)

    blocks = _grouped(rows, (bisect(sheet.restarts, sheet.numbers[row]) for row in rows))
    split = partial(_split, states, reading.declares("series"), clocks, named, times)
    try:
        parted = split(blocks)
    except InputError:
        # Series that share their times may differ in nothing but the genes that they hold.
        by_held = (_grouped(block, (states.held[row] for row in block)) for block in blocks)
        parted = split([each for groups in by_held for each in groups])
        reading.assume(_BY_HELD_GENES.format(sheet.across))
    series, held = _with_held_genes(states, parted.series, reading)
    if len(rows) == len(is_gap) and max(map(len, series)) < 2:
        if max(map(len, parted.series)) > 1:
            raise InputError(
                "no series has two states, since a new one starts wherever the held genes change. "
                "Name the held genes in every state of a series, and in its first state too"
            )
        raise unclear("no series has two states", sheet.titles, "series")
    steps = _steps(series, np.cumsum(is_gap).tolist(), times)
    if times:
        say_how_sorted(sheet, clocks[0], series, steps, times, reading)
    say_how_parted(states, parted, clocks, bool(times), reading)
    naming = [i for i in dict.fromkeys([*parted.by, states.label_column]) if i is not None]
    names = _names(sheet, series, [place for place in naming if place not in clocks])
    return TimeSeries(series, steps, [*clocks, *parted.by], names, held)


def _columns_for(role: str, states: States, reading: Reading) -> list[int]:
    """Some titles of times and series are names of genes too. Over 0 and 1, they are genes."""
    sheet = states.sheet
    taken = set(range(len(sheet.titles))).difference(states.others)
    places = reading.columns_for(role, sheet.titles, taken)
    if reading.declares(role):
        return places
    titles = _GENE_TITLES if len(places) == 1 else _GENE_TITLES | _LESS_LIKELY_GENES
    genes = [i for i in places if sheet.titles[i] in titles and holds_a_gene(sheet, i)]
    for place in genes:
        reading.notes.append(
            f"{sheet.name(place)} has only 0 and 1, and so is a gene. If it is the {role}, give "
            f"{option({role: handle(sheet, place)})}."
        )
    return [place for place in places if place not in genes]


def _split(
    states: States,
    is_declared: bool,
    clocks: list[int],
    named: list[int],
    times: _Times,
    blocks: list[_Series],
) -> Parted:
    """The series, each in its order. If the times name them too, one ends where they go back."""
    sheet = states.sheet
    if by_name := [place for place in named if place not in clocks]:
        found = Parted(
            [each for rows in blocks for each in _by_name(sheet, rows, by_name)], by_name
        )
    elif is_declared and not named:
        found = Parted(blocks, [])
    else:
        found = _by_content(states, blocks, clocks, times)
    if times:
        found = found._replace(series=[_in_order(sheet, each, times) for each in found.series])
    return found


def _with_held_genes(
    states: States, series: list[_Series], reading: Reading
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
        reading.assume(
            f"the genes named in {listed(filled_down)} are taken as held for the whole series. To "
            "settle it, name them in each of its states."
        )
    if len(runs) > len(series):
        reading.assume(_BY_HELD_GENES.format(states.sheet.across))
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


def _labels_are_times(states: States, rows: _Series, named: list[int]) -> bool:
    """Such as 2h or t3. Over the user's columns, so are bare numbers, unless they only count."""
    labels = list(dict.fromkeys(states.label(row) for row in rows))
    if states.sheet.is_turned and None not in map(number_of, labels):
        return not counts_up(labels) and states.label_column not in named
    labels = [label for label in labels if label != "0"]
    return bool(labels) and all(map(names_a_time, labels))


def _times(sheet: Sheet, clocks: list[int], rows: _Series) -> _Times:
    """Each row's time, or nothing if the rows keep their order."""
    read = [times_of(sheet.cells[rows, place].tolist()) for place in clocks]
    if len({_ranks(each) for each in read if each}) > 1:
        raise unclear("two columns could be the time, and they disagree", sheet.titles, "time")
    return dict(zip(rows, read[0], strict=True)) if read and read[0] else {}


def _ranks(times: list[float]) -> tuple[int, ...]:
    """Each time's place among the distinct times."""
    _, places = np.unique(times, return_inverse=True)
    return tuple(places)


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


def _by_content(states: States, blocks: list[_Series], clocks: list[int], times: _Times) -> Parted:
    """The series where no column is titled so."""
    sheet = states.sheet
    rows = [row for block in blocks for row in block]
    worded = [i for i in states.others if i == states.label_column or is_word(sheet.cells[0, i])]
    for place in clocks[:1] or worded:
        labels = sheet.texts(place)
        runs = [list(run) for block in blocks for _, run in groupby(block, labels.__getitem__)]
        stand_together = len(runs) == len({labels[row] for row in rows})
        if not clocks and stand_together and all(labels[row] for row in rows):
            if 1 < len(runs) < len(rows):
                return Parted(runs, [place], "runs")
            continue
        order = times or _order_of(labels, rows)
        split = [_at_restarts(block, order) for block in blocks]
        if None not in split and (clocks or all(labels[row] for row in rows)):
            series = [each for block in split for each in block or ()]
            if len(series) > len(blocks):
                return Parted(series, [place], "restarts")
            return Parted(blocks, [])
        if clocks:
            raise InputError(
                f"its times repeat in {sheet.name(place)}, as those of replicates do, and it is "
                f"not clear which states are one series. Add a {sheet.across} titled series that "
                "names the series of each state, or if it has one, give --columns series=COLUMN"
            )
    return Parted(blocks, [])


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
