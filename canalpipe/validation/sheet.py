"""The written tables, one n at a time, and the comparison of their cells with expected values."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import groupby
from pathlib import Path
from typing import Any, TypeAlias

Key: TypeAlias = tuple[int | str, ...]
Record: TypeAlias = dict[str, str]
Rows: TypeAlias = dict[Key, Record]

# Each table's key after n. Declared again here, so that a fault in the schema shows.
KEYS = {
    "counts": (),
    "counts_by_k": ("k",),
    "counts_by_depth": ("depth",),
    "counts_by_weight": ("weight", "k", "depth"),
    "probability": ("p",),
    "probability_by_k": ("p", "k"),
    "probability_by_depth": ("p", "depth"),
}


class Mismatch(ValueError):
    """A table disagrees with a check."""


class Sheet:
    """The rows for the current `n`, which only ever rises, so that no table is held whole."""

    def __init__(self, folder: Path, config: Mapping[str, Any], evidence: list[Any]) -> None:
        self.folder, self.config, self.evidence = folder, config, evidence
        self.grid: dict[str, Fraction] = {text: Fraction(text) for text in config["p_grid"]}
        self.digits: int = config["digits"]
        self.n = 0
        self.check = ""
        self.comparisons = 0
        self._streams: dict[Path, Iterator[tuple[int, Iterator[Record]]]] = {}
        self._current: dict[tuple[str, str], Rows] = {}

    def move_to(self, n: int) -> None:
        """Drop the rows of the last n."""
        self.n = n
        self._current.clear()

    def rows(self, table: str, extension: str = "csv") -> Rows:
        """A table's rows at the current n, by the rest of their key, with every cell as text."""
        if (table, extension) not in self._current:
            path = self.folder / "tables" / f"{table}.{extension}"
            try:
                self._current[table, extension] = self._read(table, path)
            except (ValueError, KeyError) as error:
                raise Mismatch(f"{path.name} is malformed near n={self.n}: {error}") from None
        return self._current[table, extension]

    def _read(self, table: str, path: Path) -> Rows:
        if path not in self._streams:
            records = _READERS[path.suffix](path)
            self._streams[path] = groupby(_in_order(records, self.config["n_max"]), _n_of)
        rows: Rows = {}
        for record in next((group for n, group in self._streams[path] if n == self.n), ()):
            key = tuple(record[name] if name == "p" else int(record[name]) for name in KEYS[table])
            if rows.setdefault(key, record) is not record:
                raise ValueError(f"the row {self.label(table, key)} is repeated")
        return rows

    def label(self, table: str, key: Key) -> str:
        """A row's name in a message. A partial key names a group of rows."""
        pairs = zip(("n", *KEYS[table]), (self.n, *key), strict=False)
        return " ".join(f"{name}={value}" for name, value in pairs)

    def cell(self, table: str, key: Key, column: str) -> str:
        """One published value."""
        try:
            return self.rows(table)[key][column]
        except KeyError:
            raise Mismatch(f"{table} has no {column} in a row {self.label(table, key)}.") from None

    def expect(self, table: str, key: Key, column: str, expected: object) -> None:
        """Require that a cell is `expected`, character for character."""
        found = self.cell(table, key, column)
        self.require(found == str(expected), table, key, column, found, expected)

    def require(
        self, holds: bool, table: str, key: Key, column: str, found: object, expected: object
    ) -> None:
        """Count one comparison, and raise Mismatch if it failed."""
        self.comparisons += 1
        if not holds:
            raise Mismatch(
                f"{table}, row {self.label(table, key)}, column {column}: the table has "
                f"{_brief(found)}, but the check {self.check} gives {_brief(expected)}."
            )


def _brief(value: object) -> str:
    text = str(value) or "an empty cell"
    return text if len(text) <= 1100 else f"{text[:40]}...{text[-100:]}"


def _n_of(record: Record) -> int:
    return int(record["n"])


def _in_order(records: Iterator[Record], n_max: int) -> Iterator[Record]:
    last = 1
    for record in records:
        if not last <= _n_of(record) <= n_max:
            raise ValueError(f"a row with n={record['n']} is out of place")
        last = _n_of(record)
        yield record


def _csv_records(path: Path) -> Iterator[Record]:
    """Split by hand: no cell is quoted, and the csv module refuses long cells."""
    with path.open(encoding="ascii", newline="\n") as file:
        cells = (line.removesuffix("\n").split(",") for line in file)
        header = next(cells, [])
        for row in cells:
            yield dict(zip(header, row, strict=True))


def _parquet_records(path: Path) -> Iterator[Record]:
    import pyarrow.parquet as pq  # Slow to import, and only one check needs it.

    with path.open("rb") as source:
        file = pq.ParquetFile(source)
        for index in range(file.num_row_groups):
            for row in file.read_row_group(index).to_pylist():
                yield {name: "" if cell is None else str(cell) for name, cell in row.items()}


_READERS: dict[str, Callable[[Path], Iterator[Record]]] = {
    ".csv": _csv_records,
    ".parquet": _parquet_records,
}
