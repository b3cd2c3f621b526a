"""The wiring and the observations as users pass them: files, DataFrames or plain Python."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from canalpipe.errors import InputError
from canalpipe.formats.models.model_files import refusal
from canalpipe.formats.tables.delimited import Row, rows_of
from canalpipe.formats.tables.state_tables import State, StateTable, read_states
from canalpipe.formats.tables.time_series import split_series
from canalpipe.formats.tables.wiring import Wiring, from_rows, read_wiring
from canalpipe.formats.text.opening import opened


class Transition(NamedTuple):
    """A state and the next one, which for a steady state is the same."""

    name: str
    before: State
    after: State


def wiring_of(given: Any, encoding: str | None, notes: list[str]) -> Wiring:
    """From a file, a DataFrame, or a list of edges."""
    name = os.fspath(given) if isinstance(given, str | os.PathLike) else "wiring"
    with _named(name):
        if isinstance(given, str | os.PathLike):
            wiring = read_wiring(Path(given), encoding)
        elif isinstance(given, pd.DataFrame | list | tuple):
            wiring = from_rows(_frame_rows(pd.DataFrame(given), with_index=False))
        else:
            raise TypeError(f"wiring must be a path or a DataFrame, not {type(given).__name__}.")
        if not wiring.regulators:
            raise InputError("no node has a regulator, so there is no rule to fit")
    notes += (f"{name}: {note}" for note in wiring.notes)
    return wiring


def transitions(
    steady_states: Any,
    time_series: Any,
    genes: Collection[str],
    encoding: str | None,
    notes: list[str],
) -> Iterator[Transition]:
    """Every observed step."""
    for argument, given in (("steady_states", steady_states), ("time_series", time_series)):
        for name, table in state_tables(given, argument, genes, encoding):
            if argument == "steady_states":
                for state in table.states:
                    label = f" ({table.label(state)})" if table.label(state) else ""
                    yield Transition(f"{name}, {state.place}{label}", state, state)
            else:
                with _named(name):
                    steps = [step for series in split_series(table) for step in pairwise(series)]
                yield from (Transition(f"{name}, {a.place} to {b.place}", a, b) for a, b in steps)
            notes += (f"{name}: {note}" for note in table.notes)


def state_tables(
    given: Any, argument: str, genes: Collection[str], encoding: str | None
) -> Iterator[tuple[str, StateTable]]:
    """The tables in a file, a DataFrame, a dict or a list of dicts, or in a list of those."""
    items = [] if given is None else [given] if _is_one_table(given) else given
    if not isinstance(items, Iterable):
        raise TypeError(f"{argument} must be a path or a DataFrame, not {type(given).__name__}.")
    for place, item in enumerate(items := list(items)):
        if not _is_one_table(item):
            raise TypeError(
                f"{argument} must be paths, DataFrames or dicts, which name their genes, not "
                f"{type(item).__name__}."
            )
        if isinstance(item, str | os.PathLike):
            with _named(name := os.fspath(item)), opened(Path(item), encoding) as source:
                table = read_states(rows_of(source.raw_lines()), genes)
                table.notes[:0] = source.notes
        else:
            with _named(name := f"{argument}[{place}]" if len(items) > 1 else argument):
                table = read_states(_frame_rows(_as_frame(item)), genes, "row")
        yield name, table


def _is_one_table(given: object) -> bool:
    if isinstance(given, list | tuple):
        return bool(given) and all(map(_is_one_state, given))
    return isinstance(given, str | os.PathLike | pd.DataFrame | pd.Series | Mapping)


def _is_one_state(given: object) -> bool:
    values = given.values() if isinstance(given, Mapping) else None
    return isinstance(given, pd.Series) or (
        values is not None and not any(map(pd.api.types.is_list_like, values))
    )


def _as_frame(given: Any) -> pd.DataFrame:
    try:
        return pd.DataFrame([given] if _is_one_state(given) else given)
    except ValueError as error:
        raise InputError(f"it is no table ({error})") from None


def _frame_rows(frame: pd.DataFrame, with_index: bool = True) -> Iterator[Row]:
    """Row 0 is the first row of values, as for `iloc`."""
    has_labels = with_index and not isinstance(frame.index, pd.RangeIndex)
    levels = [str(name or "") for name in frame.index.names] if has_labels else []
    if not isinstance(frame.columns, pd.RangeIndex):
        yield Row(-1, [*levels, *(str(title).strip() for title in frame.columns)])
    for number, (label, *values) in enumerate(frame.itertuples(name=None)):
        labels = (label if len(levels) > 1 else [label]) if levels else []
        yield Row(
            number,
            ["" if pd.isna(cell) is True else str(cell).strip() for cell in (*labels, *values)],
        )


@contextmanager
def _named(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        raise InputError(refusal(name, error)) from None
