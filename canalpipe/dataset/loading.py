"""Reading a published table with its exact values intact."""

import os
import sys
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

import pandas as pd
from flint import fmpz

from canalpipe.dataset.contents import MANIFEST
from canalpipe.dataset.declarations import Column
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.streaming import row_groups
from canalpipe.errors import InputError
from canalpipe.files import BUNDLE
from canalpipe.theory.counts import LongInt

SHIPPED = BUNDLE / "results"


def _integer(text: str) -> int:
    # fmpz converts in near-linear time; int() is quadratic and refuses long texts.
    number = int(fmpz(text))
    return LongInt(number) if 0 < sys.get_int_max_str_digits() < len(text) else number


_EXACT: dict[str, Callable[[str], int | Decimal]] = {
    "count": _integer,
    "probability": Decimal,
    "decimal": Decimal,
}


def _reader(column: Column) -> Callable[[str], object] | None:
    """None leaves a column to Arrow, with which an empty text would depend on pandas' version."""
    return _EXACT.get(column.kind, str if column.may_be_empty else None)


def _exact_series(texts: Iterable[Any], read: Callable[[str], object]) -> "pd.Series[Any]":
    values = [read(text.as_py()) if text.is_valid else None for text in texts]
    return pd.Series(values, dtype=object)


def dataset_folder(name: str, path: object) -> Path:
    """The folder that an argument names. None is the dataset that comes with canalpipe."""
    if path is None:
        return SHIPPED
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"{name} must be a str or a Path, not {type(path).__name__}.")
    return Path(path).expanduser()


def load(name: str, path: str | os.PathLike[str] | None = None) -> pd.DataFrame:
    """Return a table of the dataset, with every digit of its values.

    Parameters
    ----------
    name : str
        The table, such as "counts" or "probability". An unknown name gives the list of them.
    path : str or Path, optional
        The folder of a dataset from any release. By default, the one that comes with canalpipe.

    Returns
    -------
    pandas.DataFrame
        Counts are int, and probabilities and means are Decimal. The bias `p` is text, such as "0.3"
        or "1/3", so select rows with `p == "0.3"` or `p_float == 0.3`. An empty cell is None.
        `attrs` has the dataset's `version` and `content_sha256`, the digest of its tables. Both are
        None if the folder has no datapackage.json.

    Raises
    ------
    InputError
        If there is no such table, or its file does not match the dataset's datapackage.json.

    Examples
    --------
    >>> load("counts").set_index("n")["count"][7]
    516508833342349371376
    """
    if not isinstance(name, str):
        raise TypeError(f"name must be a str, not {type(name).__name__}.")
    if name not in TABLES:
        raise InputError(f"name is {name!r}, but the tables are {', '.join(TABLES)}.")
    folder = dataset_folder("path", path)
    table = TABLES[name]
    relative = table.path("parquet")
    version = content = None
    if (folder / MANIFEST).exists():
        manifest = read_manifest(folder)
        if relative not in manifest.files:
            raise InputError(
                f"name is {name!r}, but dataset {manifest.version} in {folder} has only "
                f"{', '.join(manifest.tables)}. To get {name}, build it with this canalpipe, and "
                "with `tables` set to all or to a list that names it."
            )
        if fault := manifest.fault(relative):
            raise InputError(f"{fault}.")
        version, content = manifest.version, manifest.content_sha256
    elif not (folder / relative).is_file():
        raise InputError(f"path is {folder}, but that is no dataset folder with {relative} in it.")

    readers = {column.name: _reader(column) for column in table.columns}
    frames = []
    for group in row_groups(folder / relative):
        columns = {
            name: _exact_series(group[name], read)
            if (read := readers.get(name))
            else group[name].to_pandas()
            for name in group.column_names
        }
        frames.append(pd.DataFrame(columns))
    whole = pd.concat(frames, ignore_index=True)
    whole.attrs = {"version": version, "content_sha256": content}
    return whole
