"""Saying what was assumed of a time series: the order of its states, and where it ends."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import isclose
from typing import Literal, NamedTuple

from canalpipe.formats.tables.observations import States
from canalpipe.formats.tables.reading import Reading, handle
from canalpipe.formats.tables.sheets import Sheet
from canalpipe.formats.tables.times import is_time_of_day
from canalpipe.formats.tables.values import number_of
from canalpipe.wording import counted


class Parted(NamedTuple):
    """The rows of each series, and the columns that they were told apart `by`.

    Where no title said so, they go by `runs` of equal labels, or by `restarts` of the labels.
    """

    series: list[list[int]]
    by: list[int]
    how: Literal["runs", "restarts"] | None = None


def say_how_sorted(
    sheet: Sheet,
    clock: int,
    series: Sequence[list[int]],
    steps: Sequence[tuple[int, int]],
    times: Mapping[int, float],
    reading: Reading,
) -> None:
    """For states that were put in the order of their times."""
    unsorted = [rows for rows in series if rows != sorted(rows)]
    are_heads = sheet.is_turned and clock == 0 and not reading.declares("time")
    are_bare_heads = are_heads and None not in map(number_of, sheet.filled(clock))
    if wrapping := [rows for rows in unsorted if _may_wrap(sheet, clock, rows)]:
        back = next(b for a, b in pairwise(sorted(wrapping[0])) if times[b] < times[a])
        reading.assume(
            f"the clock goes back at {sheet.place(back)}, and the states are sorted by it. If the "
            "series only passes midnight, give --columns time=none,series=none to keep the "
            "table's order. Else sort the table."
        )
    elif unsorted and are_bare_heads:
        reading.assume(
            "the numbers over the states are taken for times, and the states are sorted by them. "
            "To keep the table's order, give --columns time=none,series=none.",
            {"time": handle(sheet, clock)},
        )
    elif unsorted:
        reading.notes.append("the states are sorted by their times.")
    lengths = [times[later] - times[earlier] for earlier, later in steps]
    if lengths and not isclose(min(lengths), max(lengths)):
        reading.notes.append("the times are unevenly spaced, but each state counts as one step on.")


def _may_wrap(sheet: Sheet, clock: int, rows: list[int]) -> bool:
    """Times of day may, and so may any that are in order but for where they start."""
    as_given, start = sorted(rows), rows.index(min(rows))
    is_rotated = len(rows) > 2 and rows[start:] + rows[:start] == as_given
    return is_rotated or all(is_time_of_day(sheet.cells[row, clock]) for row in rows)


def say_how_parted(
    states: States, parted: Parted, clocks: Sequence[int], has_times: bool, reading: Reading
) -> None:
    """For series that neither a title nor the user told apart, or put in order."""
    sheet, number = states.sheet, counted(len(parted.series), "series", "series")
    if parted.how and not reading.declares("series"):
        name, title = sheet.name(parted.by[0]), handle(sheet, parted.by[0])
        if parted.how == "runs":
            what, declared_by = f"one for each label in {name}", {"series": title}
        else:
            what = f"with a new one wherever {name} goes back"
            declared_by = {"time": title, "series": title}
        reading.assume(f"it is taken as {number}, {what}. {_naming(sheet)}", declared_by)
    if not has_times and parted.how != "restarts":
        _say_table_order(states, parted, clocks, reading)


def _say_table_order(
    states: States, parted: Parted, clocks: Sequence[int], reading: Reading
) -> None:
    sheet, label = states.sheet, states.label_column
    labels = list(clocks[:1])
    if label is not None and label not in parted.by and not _only_counts(sheet, label, parted):
        labels.append(label)
    has_blank_lines = sheet.unit == "line" and len({b - a for a, b in pairwise(sheet.numbers)}) > 1
    sentences, declared_by = [], {}
    if labels and (clocks or not reading.declares("time")):
        sentences.append(
            f"{sheet.name(labels[0])} holds no times that can be ordered, so the states are taken "
            "in the table's order."
        )
        declared_by["time"] = "none"
    is_one = len(parted.series) == 1 and not parted.by and not reading.declares("series")
    if is_one and (labels or has_blank_lines):
        whole = "They are" if sentences else "its states are"
        blank = ", since an empty line starts no new one" if has_blank_lines else ""
        sentences.append(f"{whole} taken as one series{blank}. {_naming(sheet)}")
        declared_by["series"] = "none"
    if sentences:
        reading.assume(" ".join(sentences), declared_by)


def _only_counts(sheet: Sheet, label: int, parted: Parted) -> bool:
    """Whether the labels are numbers that rise within each series, as an index does."""
    for rows in parted.series:
        numbers = [number_of(sheet.cells[row, label]) for row in rows]
        known = [number for number in numbers if number is not None]
        if len(known) < len(rows) or any(b <= a for a, b in pairwise(known)):
            return False
    return True


def _naming(sheet: Sheet) -> str:
    return f"If that is wrong, name the series of each state in a {sheet.across} titled series."
