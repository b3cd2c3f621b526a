"""The form of the tables: their keys, their two formats and their float columns."""

from fractions import Fraction
from functools import cache
from itertools import product, zip_longest

import gmpy2

from canalpipe.validation.written_tables import Key, WrittenTables


def keys(written: WrittenTables) -> None:
    """Rows are in the order of their keys, and each p is on the grid.

    Which rows there must be is for the check of their values to say.
    """
    places = {text: place for place, text in enumerate(sorted(written.grid, key=Fraction))}

    def order(key: Key) -> Key:
        return (places[str(key[0])], *key[1:])

    for table, names in written.keys.items():
        found = list(written.rows(table))
        if "p" in names:
            due = sorted((key for key in found if key[0] in places), key=order)
        else:
            due = sorted(found)
        for pair in zip_longest(found, due):
            if pair[0] != pair[1]:
                has, wanted = (
                    "no row" if key is None else written.label(table, key) for key in pair
                )
                written.require(False, table, pair[0], "key", has, wanted)
        written.comparisons += len(found)


def parquet(written: WrittenTables) -> None:
    """The Parquet files hold the cells of the CSV files, which the other checks read."""
    for table in written.keys:
        pairs = zip_longest(
            written.read_once(table, "parquet").items(), written.rows(table).items()
        )
        for ours, theirs in pairs:
            (key, record), (csv_key, csv_record) = ours or ((), {}), theirs or ((), {})
            if record == csv_record:
                written.comparisons += len(record)
                continue
            for column in csv_record | record:
                cell, expected = record.get(column, "nothing"), csv_record.get(column, "nothing")
                name = f"{column} (Parquet against CSV)"
                written.require(cell == expected, table, csv_key or key, name, cell, expected)


def floats(written: WrittenTables) -> None:
    """Each float is the one nearest to what its exact columns give."""
    companions = {
        "{}_float": cache(lambda text: str(float(Fraction(text) if "/" in text else text))),
        "log10_{}": cache(_log10),
    }
    for table in written.keys:
        rows = written.rows(table)
        header = next(iter(rows.values()), {})
        for column, (pattern, nearest) in product(header, companions.items()):
            if (companion := pattern.format(column)) in header:
                for key, record in rows.items():
                    text = record[column]
                    written.expect(table, key, companion, nearest(text) if text else "")
    (count, power), (bound, bound_power) = (
        _split(written.rows("counts")[()][column]) for column in ("count", "upper_bound")
    )
    ratio = Fraction(count) / Fraction(bound) * Fraction(10) ** (power - bound_power)
    written.expect("counts", (), "ratio_to_bound", float(ratio))


def _split(text: str) -> tuple[str, int]:
    """A count or a probability as a mantissa in [1, 10) and a power of ten."""
    if "e" in text:
        mantissa, _, power = text.partition("e")
        return mantissa, int(power)
    return f"{text[0]}.{text[1:60]}0", len(text) - 1


def _log10(text: str) -> str:
    if text == "0":
        return ""
    mantissa, power = _split(text)
    # Next to 1, the logarithm cancels as many digits as the value has.
    context = _context(128 + 4 * len(mantissa) * (power in (-1, 0)))
    return str(float(context.add(context.log10(gmpy2.mpfr(mantissa, context.precision)), power)))


_context = cache(lambda bits: gmpy2.context(precision=bits))
