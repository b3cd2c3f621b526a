"""A table's Parquet file, from its CSV file and in bounded memory."""

from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from canalpipe.arrow_buffers import arrow_source
from canalpipe.dataset.declarations import Table
from canalpipe.dataset.schema import FORMAT
from canalpipe.files import replacing

_ARROW_TYPES = {"integer": pa.int64(), "float": pa.float64(), "boolean": pa.bool_()}
_GROUP_BYTES = 2**24


def write_parquet(table: Table, folder: Path, version: str, fingerprint: str) -> None:
    """Write it beside the CSV file in a dataset's folder, marked as of that dataset."""
    schema = pa.schema(
        [(column.name, _ARROW_TYPES.get(column.kind, pa.string())) for column in table.columns],
        metadata={
            "canalpipe.format": str(FORMAT),
            "canalpipe.version": version,
            "canalpipe.config_sha256": fingerprint,
        },
    )
    with (
        (folder / table.path("csv")).open("rb") as csv,
        replacing(folder / table.path("parquet")) as partial,
        partial.open("wb") as sink,
        pq.ParquetWriter(
            sink,
            schema,
            compression="zstd",
            use_dictionary=False,
            write_statistics=[column.name for column in table.key],
        ) as parquet,
    ):
        csv.readline()
        while lines := b"".join(csv.readlines(_GROUP_BYTES)):
            parquet.write_table(_row_group(lines, schema))


def _row_group(lines: bytes, schema: pa.Schema) -> pa.Table:
    # Arrow refuses a line that is longer than a block, and a count can have millions of digits.
    reading = pyarrow.csv.ReadOptions(
        column_names=schema.names, block_size=len(lines) + 1, use_threads=False
    )
    converting = pyarrow.csv.ConvertOptions(
        column_types=schema, null_values=[""], strings_can_be_null=True
    )
    return pyarrow.csv.read_csv(arrow_source(lines), reading, convert_options=converting)
