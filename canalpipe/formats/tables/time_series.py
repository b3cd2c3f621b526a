"""Splitting a table of states into time series."""

import re
from collections import defaultdict
from itertools import groupby, pairwise
from math import isclose

from canalpipe.errors import InputError
from canalpipe.formats.tables.delimited import binary, is_missing, title_words
from canalpipe.formats.tables.state_tables import State, StateTable

_SERIES = re.compile(
    "((time )?series|trajectory|traj|experiment|exp|replicate|rep|run|condition|treatment|"
    "simulation|subject|patient|cell line)( ?(id|name|number|no|nr))?"
)
_TIME = re.compile(
    "(t|time|step|time ?(point|step)|hour|minute|day|iteration)s?( (h|min|s|d|hours))?"
)


def split_series(table: StateTable) -> list[list[State]]:
    """Each series in the order of time. The table's notes say what was inferred."""
    words = [title_words(title) for title in table.titles]
    named = [i for i, word in enumerate(words) if _SERIES.fullmatch(word)]
    time = next((i for i, word in enumerate(words) if _TIME.fullmatch(word)), None)
    labels = [i for i in range(len(words)) if i not in (*named, time) and _repeats_labels(table, i)]
    series = table.blocks
    if named:
        series = [each for block in series for each in _by_name(block, named)]
    elif time is not None or labels:
        column = time if time is not None else labels.pop(0)
        series = [each for block in series for each in _by_repeats(block, column, time is None)]
        if len(series) > len(table.blocks):
            title = table.titles[column] or "the row labels, which start again"
            table.notes.append(f"read as {len(series):,} series, going by {title}.")
    table.notes.extend(
        f"{table.titles[i] or 'a column with no title'} is ignored. If it names the series, "
        "call it `series`."
        for i in (labels if len(series) == 1 else [])
    )
    if time is not None:
        series = [_by_time(each, time, table) for each in series]
    if max(map(len, series)) < 2:
        raise InputError("no series has two states; name each state's series under `series`")
    if len(series) == 1 and time is None and _has_empty_lines(series[0]):
        table.notes.append(
            "read as one series. An empty line starts no new one; a `series` column does."
        )
    return series


def _repeats_labels(table: StateTable, column: int) -> bool:
    """Whether a column holds more than the values of another gene, and some cell twice."""
    cells = [state.others[column] for state in table.states]
    is_gene = column > 0 or table.titles[0]
    if is_gene and all(binary(cell) is not None or is_missing(cell) for cell in cells):
        return False
    return all(cells) and 1 < len(set(cells)) < len(cells)


def _by_name(states: list[State], columns: list[int]) -> list[list[State]]:
    """An empty cell goes on with the name above it, as merged cells are saved."""
    series: dict[tuple[str, ...], list[State]] = defaultdict(list)
    name = ("",) * len(columns)
    for state in states:
        name = tuple(state.others[i] or last for i, last in zip(columns, name, strict=True))
        series[name].append(state)
    return list(series.values())


def _by_repeats(states: list[State], column: int, may_be_names: bool) -> list[list[State]]:
    """Labels name their series if equal ones stand together, and else start again with each."""
    runs = [list(run) for _, run in groupby(states, lambda state: state.others[column])]
    if may_be_names and len(runs) == len({state.others[column] for state in states}):
        return runs
    series: list[list[State]] = [[]]
    seen: set[str] = set()
    for state in states:
        if state.others[column] in seen:
            if series[-1][-1].others[column] == state.others[column]:
                raise InputError(
                    f"{state.place} repeats a time; name each state's series under `series`"
                )
            series.append([])
            seen.clear()
        series[-1].append(state)
        seen.add(state.others[column])
    return series


def _by_time(states: list[State], column: int, table: StateTable) -> list[State]:
    try:
        times = [float(state.others[column].replace(",", ".")) for state in states]
    except ValueError:
        return states  # Times such as "2 h" are taken in the order of the file.
    ordered = sorted(zip(times, states, strict=True), key=lambda pair: pair[0])
    steps = [later - earlier for (earlier, _), (later, _) in pairwise(ordered)]
    if 0 in steps:
        raise InputError(f"{ordered[steps.index(0) + 1][1].place} repeats a time of its series")
    note = "the times are unevenly spaced, but each state is taken as one step after the last."
    if steps and not isclose(min(steps), max(steps)) and note not in table.notes:
        table.notes.append(note)
    return [state for _, state in ordered]


def _has_empty_lines(states: list[State]) -> bool:
    numbers = [int(state.place.split()[-1]) for state in states]
    return len({later - earlier for earlier, later in pairwise(numbers)}) > 1
