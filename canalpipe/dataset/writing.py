"""Writing a table as CSV and Parquet, in one pass and in bounded memory."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from flint import arb

from canalpipe.arguments import MAX_DIGITS, bias
from canalpipe.config.keys import Config
from canalpipe.dataset.schema import FORMAT, Cell, Row, Table
from canalpipe.files import replacing
from canalpipe.theory.enclosures import precision

_ARROW_TYPES = {"integer": pa.int64(), "float": pa.float64(), "boolean": pa.bool_()}
_GROUP_CHARACTERS = 2**24


def write_table(table: Table, rows: Iterable[Row], config: Config, folder: Path) -> None:
    """Write the declared columns of `rows`, and their float companions, under a dataset folder."""
    schema = pa.schema(
        [(column.name, _ARROW_TYPES.get(column.kind, pa.string())) for column in table.columns],
        metadata={
            "canalpipe.format": str(FORMAT),
            "canalpipe.version": config.version,
            "canalpipe.config_sha256": config.fingerprint(),
        },
    )
    with (
        replacing(folder / table.path("csv")) as csv_path,
        replacing(folder / table.path("parquet")) as parquet_path,
        csv_path.open("w", encoding="ascii", newline="") as csv,
        parquet_path.open("wb") as sink,
        pq.ParquetWriter(
            sink,
            schema,
            compression="zstd",
            use_dictionary=False,
            write_statistics=[column.name for column in table.key],
        ) as parquet,
    ):
        csv.write(",".join(schema.names) + "\n")
        for group in _groups(rows):
            columns = list(_with_companions(table, group))
            for cells in zip(*(map(_csv_text, column) for column in columns), strict=True):
                print(*cells, sep=",", file=csv)
            parquet.write_table(pa.table(columns, schema=schema))


def _groups(rows: Iterable[Row]) -> Iterator[list[Row]]:
    group: list[Row] = []
    size = 0
    for row in rows:
        group.append(row)
        size += sum(len(cell) for cell in row if isinstance(cell, str))
        if size >= _GROUP_CHARACTERS:
            yield group
            group, size = [], 0
    if group:
        yield group


def _with_companions(table: Table, rows: list[Row]) -> Iterator[Sequence[Cell]]:
    """The columns of the files. Many cells repeat, if only between p and 1 - p."""
    floats = {kind: cache(convert) for kind, convert in _FLOATS.items()}
    for column, cells in zip(table.declared, zip(*rows, strict=True), strict=True):
        yield cells
        if column.kind in floats:
            yield [None if cell is None else floats[column.kind](cell) for cell in cells]


def _log10(text: str) -> float | None:
    """log10 of a value, in Arb: the last bit of the C library's log10 differs between platforms."""
    if text == "0":
        return None
    if len(text) > 2 * MAX_DIGITS:
        digits, exponent = text[:50], len(text) - 1
    else:
        mantissa, is_scientific, power = text.partition("e")
        digits, exponent = mantissa.replace(".", ""), int(power) if is_scientific else len(text) - 1
    # 9.99...e-1 cancels as many digits as it has.
    with precision(128 + 4 * len(digits)):
        return float((arb(digits) / 10 ** (len(digits) - 1)).log() / arb.const_log10() + exponent)


def _csv_text(cell: Cell) -> str:
    """A cell as text. None holds a comma, a quote or a line break, so none is quoted."""
    if isinstance(cell, bool):
        return str(cell).lower()
    return "" if cell is None else str(cell)


_FLOATS: dict[str, Callable[[str], float | None]] = {
    "bias": lambda text: float(bias(text)),
    "decimal": float,
    "count": _log10,
    "probability": _log10,
}
