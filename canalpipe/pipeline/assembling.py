"""Gathering the computed tables in a staged dataset."""

from collections.abc import Iterable
from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.parquet_files import write_parquet
from canalpipe.dataset.schema import TABLES
from canalpipe.files import copy


def assemble(folder: Path, config: Config, tables: Iterable[Path]) -> None:
    """Copy CSV files, each with its table's name, into `folder`, and write them as Parquet too."""
    for path in tables:
        table = TABLES[path.stem]
        copy(path, folder / table.path("csv"))
        write_parquet(table, folder, config.version, config.fingerprint())
