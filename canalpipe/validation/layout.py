"""The form of the tables: their keys, their two formats and their float columns."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product, zip_longest
from typing import Any

from mpmath import MPContext

from canalpipe.validation.sheet import KEYS, Key, Sheet


def keys(sheet: Sheet) -> None:
    """Each table has the rows that the config asks for, no others, in order."""
    n = sheet.n
    ranges: dict[str, Sequence[int | str]] = {
        "p": sorted(sheet.grid, key=Fraction),
        "k": range(1, n + 1),
        "depth": range(n + 1),
    }
    for table, names in KEYS.items():
        found = list(sheet.rows(table))
        expected: list[Key]
        if table == "counts_by_weight":
            # Which of its classes are non-empty is for the check of its counts to say.
            expected = sorted(found) if n <= sheet.config["weight_n_max"] else []
        else:
            expected = list(product(*(ranges[name] for name in names)))
        for pair in zip_longest(found, expected):
            has, due = ("no row" if key is None else sheet.label(table, key) for key in pair)
            sheet.require(has == due, table, pair[0] or pair[1] or (), "key", has, due)


def parquet(sheet: Sheet) -> None:
    """The Parquet files hold the cells of the CSV files, which the other checks read."""
    for table in KEYS:
        pairs = zip_longest(sheet.rows(table, "parquet").items(), sheet.rows(table).items())
        for ours, theirs in pairs:
            (key, record), (csv_key, csv_record) = ours or ((), {}), theirs or ((), {})
            for column in csv_record | record:
                cell, expected = record.get(column, "nothing"), csv_record.get(column, "nothing")
                name = f"{column} (Parquet against CSV)"
                sheet.require(cell == expected, table, csv_key or key, name, cell, expected)


def floats(sheet: Sheet) -> None:
    """Each float is the one nearest to what its exact columns give."""
    mp = MPContext()
    mp.dps = sheet.digits + 40
    for table in KEYS:
        for key, record in sheet.rows(table).items():
            if "p" in record:
                sheet.expect(table, key, "p_float", float(Fraction(record["p"])))
            for column, text in record.items():
                if (logarithm := f"log10_{column}") in record:
                    sheet.expect(table, key, logarithm, _log10(mp, text))
    (count, power), (bound, bound_power) = (
        _split(mp, sheet.cell("counts", (), column)) for column in ("count", "upper_bound")
    )
    ratio = count / bound * mp.mpf(10) ** (power - bound_power)
    sheet.expect("counts", (), "ratio_to_bound", float(ratio))


def _split(mp: Any, text: str) -> tuple[Any, int]:
    """A count or a probability as a mantissa in [1, 10) and a power of ten."""
    if "e" in text:
        mantissa, _, power = text.partition("e")
        return mp.mpf(mantissa), int(power)
    return mp.mpf(f"{text[0]}.{text[1:60]}"), len(text) - 1


def _log10(mp: Any, text: str) -> float | str:
    if text == "0":
        return ""
    mantissa, power = _split(mp, text)
    return float(mp.ln(mantissa) / mp.ln10 + power)
