"""A whole table in memory, from a file or a DataFrame."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from canalpipe.arrow_buffers import arrow_source
from canalpipe.errors import InputError
from canalpipe.formats.tables.reader import TitledRows, columns_of
from canalpipe.formats.tables.values import binary, text_of
from canalpipe.formats.text.opening import Origin
from canalpipe.wording import listed

_MAY_HOLD_LISTS = ("mixed", "mixed-integer", "unknown-array")


@dataclass(frozen=True)
class Sheet:
    """A message calls a row by its `unit` and its number. The header comes again at `restarts`."""

    titles: list[str]
    cells: NDArray[np.object_]
    unit: str
    numbers: Sequence[int]
    restarts: Sequence[int] = ()

    @classmethod
    def of_table(cls, table: TitledRows, notes: list[str]) -> Self:
        """Every cell is a str."""
        # Genes that are numbered 0 and 1 have a header that may come again as a state.
        header = table.header.cells if table.header else []
        may_restart = any(binary(cell) is None for cell in header)
        rows, numbers, restarts = [], [], []
        for row in table.rows:
            if may_restart and row.cells == header:
                restarts.append(row.line)
            else:
                rows.append([*map(sys.intern, row.cells)])  # Equal cells share their memory.
                numbers.append(row.line)
        while rows and not any(rows[-1]):
            del rows[-1], numbers[-1]
        width = max([len(table.titles), *map(len, rows)])
        cells = np.full((len(rows), width), "", object)
        for place, written in enumerate(rows):
            cells[place, : len(written)] = written
        titles = table.titles + [""] * (width - len(table.titles))
        notes += table.notes
        if lines := _comments_like_rows(table):
            notes.append(
                f"skipped as comments, though they look like rows: {listed(lines)}. To read them, "
                "take away the # or // at their start."
            )
        return cls(titles, cells, "line", numbers, restarts)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, numbers_are_titles: bool = False) -> Self:
        """The cells keep their types, with None for a missing one. Rows keep their numbers."""
        is_untitled = isinstance(frame.columns, pd.RangeIndex) and not numbers_are_titles
        titles = ["" if is_untitled else text_of(title) for title in frame.columns]
        parts: list[pd.Index | pd.DataFrame] = [frame]
        if frame.index.name is not None or not isinstance(frame.index, pd.RangeIndex):
            titles[:0] = map(text_of, frame.index.names)
            parts[:0] = map(frame.index.get_level_values, range(frame.index.nlevels))
        cells = np.column_stack([part.astype(object).to_numpy() for part in parts])
        cells[pd.isna(cells)] = None
        for column in cells.T:
            if pd.api.types.infer_dtype(column) in _MAY_HOLD_LISTS:
                column[:] = [_joined(cell) for cell in column]
        is_numbered = isinstance(frame.index, pd.RangeIndex)
        return cls(titles, cells, "row", frame.index.tolist() if is_numbered else range(len(frame)))

    @property
    def is_turned(self) -> bool:
        """Whether its columns are the rows of the user's table."""
        return self.unit == "column"

    @property
    def across(self) -> str:
        """What its columns are in the user's table."""
        return "row" if self.is_turned else "column"

    def place(self, row: int) -> str:
        """What a message calls a row."""
        return f"{self.unit} {self.numbers[row]}"

    def name(self, column: int) -> str:
        """What a message calls a column."""
        title = self.titles[column]
        return f'"{title}"' if title else f"{self.across} {column + 1}"

    def texts(self, column: int) -> list[str]:
        """A column, as names or labels."""
        return [text_of(cell) for cell in self.cells[:, column]]

    def filled(self, column: int) -> list[object]:
        """The cells of a column that are not empty."""
        return [cell for cell in self.cells[:, column] if text_of(cell)]

    def used_columns(self) -> list[int]:
        """Those that have a title, or something in a cell."""
        columns = enumerate(zip(self.titles, self.cells.T, strict=True))
        return [place for place, (title, cells) in columns if title or any(map(text_of, cells))]

    def without_empty_rows(self) -> Self:
        """Those of a file. A DataFrame's row of missing values stays."""
        kept = [place for place, row in enumerate(self.cells) if any(cell != "" for cell in row)]
        return replace(self, cells=self.cells[kept], numbers=[self.numbers[i] for i in kept])


def _comments_like_rows(table: TitledRows) -> list[str]:
    """Those with a cell for each column, and with a value or a cell that other rows have there."""
    columns = [set(cells) - {""} for cells in columns_of(table.top) or [()] * len(table.titles)]

    def is_like_a_row(cells: list[str]) -> bool:
        if len(cells) != len(columns):
            return False
        pairs = zip(cells[1:], columns[1:], strict=True)
        return any(cell in column or binary(cell) is not None for cell, column in pairs)

    lines = (row.line for row in table.comments if is_like_a_row(row.cells))
    return [f"line {line}" for line in dict.fromkeys(lines)]


def as_pandas(given: Any) -> Any:
    """A table of polars or Arrow as pandas has it, and anything else as it is."""
    return given.to_pandas() if callable(getattr(given, "to_pandas", None)) else given


def _joined(cell: Any) -> object:
    """A list in a cell, such as of knock-outs, is as a file would have it."""
    return ";".join(map(text_of, cell)) if pd.api.types.is_list_like(cell) else cell


def parquet_frame(origin: Origin) -> pd.DataFrame | None:
    """The table in a Parquet file, or None if the file is of another kind."""
    with origin.open() as stream:
        if stream.read(4) != b"PAR1":
            return None
        stream.seek(0)
        source = arrow_source(stream.read())
    try:
        return pd.read_parquet(source)
    except (ValueError, OSError, NotImplementedError) as error:
        raise InputError(f"it starts as Parquet, but cannot be read ({error})") from None
