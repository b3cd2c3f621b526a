"""Reading a dataset's files piece by piece, since one table can run to gigabytes.

Validation has readers of its own, so that it shares no code with this package.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq


def row_groups(path: Path) -> Iterator[pa.Table]:
    """The row groups of a Parquet file."""
    with path.open("rb") as source:
        file = pq.ParquetFile(source)
        for index in range(file.num_row_groups):
            yield file.read_row_group(index)


def records(path: Path) -> Iterator[dict[str, Any]]:
    """The rows of a Parquet or CSV file by column name, or the lines of any other as `text`."""
    if path.suffix == ".parquet":
        for group in row_groups(path):
            yield from group.to_pylist()
        return
    with path.open(encoding="utf-8") as lines:
        names = lines.readline().rstrip("\n").split(",") if path.suffix == ".csv" else ["text"]
        for line in lines:
            yield dict(zip(names, line.rstrip("\n").split(",", len(names) - 1), strict=False))
