"""Times as people write them: 0.5, 30 min, day 2, t3, 1:30 or 2024-05-01."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta

from canalpipe.formats.tables.values import number_of, text_of

_SECONDS = {
    "s|secs?|seconds?": 1,
    "mins?|minutes?": 60,
    "h|hrs?|hours?": 3600,
    "d|days?": 86400,
    "w|wks?|weeks?": 604800,
}
_TIME = re.compile(r"([^\W\d_]*)[ _=]*(-?[0-9]+(?:[.,][0-9]+)?)[ _]*([^\W\d_]*)")
_CLOCK = re.compile(r"([0-9]+):([0-5][0-9])(?::([0-5][0-9]))?")
# The comma may be a decimal one, or set off the thousands.
_TWO_READINGS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")


def times_of(cells: Sequence[object]) -> list[float] | None:
    """The times on one scale, or None if they cannot be ordered.

    >>> times_of(["0", "30 min", "1h"]), times_of(["early", "late"])
    ([0.0, 1800.0, 3600.0], None)
    """
    read = [_amount_and_unit(cell) for cell in cells]
    known = [each for each in read if each is not None]
    units = {unit for amount, unit in known if amount or unit}  # A bare 0 goes with any unit.
    if len(known) < len(read):
        return None
    if len(units) <= 1:
        return [amount for amount, _ in known]
    seconds = {unit: _seconds_in(unit) for unit in units}
    if not all(seconds.values()):
        return None
    return [amount * seconds.get(unit, 0) for amount, unit in known]


def names_a_time(cell: object) -> bool:
    """Whether a label is a time even with no title to say so, as 2h and t0 are."""
    _, unit = _amount_and_unit(cell) or (0, "")
    is_ambiguous = text_of(cell).lower().startswith(("s", "w", "h")) and len(unit) == 1  # s1, H1
    return not is_ambiguous and (unit in ("t", "time", "step") or _seconds_in(unit) > 0)


def is_time_of_day(cell: object) -> bool:
    """Whether a time could be read off a clock, which starts again at midnight."""
    amount, unit = _amount_and_unit(cell) or (0, "")
    return unit == "clock" and amount < 24 * 3600


def _seconds_in(unit: str) -> int:
    return next((size for names, size in _SECONDS.items() if re.fullmatch(names, unit)), 0)


def _amount_and_unit(cell: object) -> tuple[float, str] | None:
    text = text_of(cell).lower()
    if isinstance(cell, timedelta):
        return cell.total_seconds(), "s"
    if _TWO_READINGS.search(text):
        return None
    if (number := number_of(cell)) is not None:
        return number, ""
    if parts := _TIME.fullmatch(text):
        return float(parts[2].replace(",", ".")), parts[3] or parts[1]
    if parts := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in parts.groups())
        return 3600 * hours + 60 * minutes + seconds, "clock"
    with suppress(ValueError):
        moment = datetime.fromisoformat(text.upper())
        return (moment - datetime(2000, 1, 1, tzinfo=moment.tzinfo)).total_seconds(), "date"
    return None
