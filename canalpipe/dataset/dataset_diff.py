"""`diff`: what two datasets do not share, and which of their shared values differ."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from canalpipe.arguments import shorten
from canalpipe.dataset.loading import dataset_folder
from canalpipe.dataset.manifest import Manifest, read_manifest
from canalpipe.dataset.releases import SHORTEST_DIGEST
from canalpipe.dataset.table_comparison import Difference, TableComparison, key_text
from canalpipe.errors import InputError
from canalpipe.wording import counted, listed

_CHANGES_SHOWN = 10


@dataclass(frozen=True, eq=False, repr=False)
class Diff:
    """How two datasets differ, as `diff` returns it. It prints as its summary.

    Attributes
    ----------
    changes : pandas.DataFrame
        A row for each shared value that differs: `table`, `key`, `column`, and the `old` and `new`
        value as text.
    unshared : pandas.DataFrame
        A row for each thing that one dataset lacks: `table`, `key`, `column`, and `only_in`, which
        is "old" or "new". An empty key stands for every row, and an empty column for every column.
    summary : str
        The same in sentences, with the first few changes.

    Examples
    --------
    >>> list(diff(None, None).changes)
    ['table', 'key', 'column', 'old', 'new']
    """

    changes: pd.DataFrame
    unshared: pd.DataFrame
    summary: str

    @property
    def agrees(self) -> bool:
        """Whether no value that both datasets have differs."""
        return self.changes.empty

    def __repr__(self) -> str:
        return self.summary


def diff(old: str | os.PathLike[str] | None, new: str | os.PathLike[str] | None = None) -> Diff:
    """Compare the CSV tables of two datasets, of any releases and configs.

    Rows are matched by their keys. Datasets of different `digits` are compared to the fewer. The
    table `validation` is left out, since it holds checks and not values.

    Parameters
    ----------
    old, new : str, Path or None
        The folders of the datasets. None is the one that comes with canalpipe.

    Returns
    -------
    Diff
        Its `agrees` is False only if a value that both datasets have differs.

    Raises
    ------
    InputError
        If a folder holds no dataset, or a table that both list cannot be read.

    Examples
    --------
    >>> diff(None, None).agrees
    True
    """
    sides = {
        "old": read_manifest(dataset_folder("old", old)),
        "new": read_manifest(dataset_folder("new", new)),
    }
    lines = [_introduced(side, manifest) for side, manifest in sides.items()]
    lines += (f"Warning: {fault}." for each in sides.values() for fault in _table_faults(each))
    digits = {each.config["digits"] for each in sides.values() if "digits" in each.config}
    fewer_digits = min(digits) if len(digits) > 1 else None
    if fewer_digits:
        lines.append(
            f"Rounded values are compared to {counted(fewer_digits, 'digit')}, the fewer of the "
            "two, and the floats beside them are passed over."
        )

    tables = {side: [t for t in each.tables if t != "validation"] for side, each in sides.items()}
    both = [table for table in tables["old"] if table in tables["new"]]
    changes, unshared, shared = [], [], 0
    for side in sides:
        if alone := [table for table in tables[side] if table not in both]:
            unshared += [(table, "", "", side) for table in alone]
            lines.append(f"Only {side} has {counted(len(alone), 'table')}: {', '.join(alone)}.")
    for table in both:
        comparison = _comparison(table, sides["old"], sides["new"], fewer_digits)
        found = list(comparison)
        shared += comparison.shared
        for each in found:
            place = table, key_text(each.key), each.column or ""
            if each.only_in:
                unshared.append((*place, each.only_in))
            else:
                changes.append((*place, each.old, each.new))
        for side in sides:
            own = [each for each in found if each.only_in == side]
            lines += (f"{table}: only {side} has {what}." for what in _what_is_alone(own))
    return Diff(
        pd.DataFrame(changes, columns=["table", "key", "column", "old", "new"]),
        pd.DataFrame(unshared, columns=["table", "key", "column", "only_in"]),
        "\n".join([*lines, *_verdict(changes, shared)]),
    )


def _introduced(side: str, manifest: Manifest) -> str:
    content = manifest.content_sha256[:SHORTEST_DIGEST]
    return f"{side}: {manifest.folder}, dataset {manifest.version}, content {content}"


def _table_faults(manifest: Manifest) -> Iterator[str]:
    faults = (manifest.fault(f"tables/{table}.csv") for table in manifest.tables)
    return filter(None, faults)


def _comparison(table: str, old: Manifest, new: Manifest, digits: int | None) -> TableComparison:
    old_file, new_file = (each.folder / "tables" / f"{table}.csv" for each in (old, new))
    for path in (old_file, new_file):
        if not path.is_file():
            raise InputError(f"{path} is missing, so the datasets cannot be compared.")
    return TableComparison(old_file, new_file, old.keys[table], digits)


def _what_is_alone(found: Sequence[Difference]) -> Iterator[str]:
    """The columns, rows and cells of a table that only one dataset has."""
    if columns := [str(each.column) for each in found if not each.key]:
        yield f"{counted(len(columns), 'column')}: {', '.join(columns)}"
    rows = [each for each in found if not each.column]
    cells = [each for each in found if each.key and each.column]
    if rows:
        yield f"{counted(len(rows), 'row')}, {_span(rows)}"
    if cells:
        of_columns = listed(dict.fromkeys(str(each.column) for each in cells))
        yield f"{counted(len(cells), 'value')} of {of_columns}, {_span(cells)}"


def _span(found: Sequence[Difference]) -> str:
    """The first and the last, by their n and p."""
    first, last = (
        key_text(tuple((name, shorten(value)) for name, value in each.key if name in ("n", "p")))
        for each in (found[0], found[-1])
    )
    return f"at {first}" if first == last else f"the first at {first} and the last at {last}"


def _verdict(changes: Sequence[tuple[str, ...]], shared: int) -> Iterator[str]:
    for table, key, column, old, new in changes[:_CHANGES_SHOWN]:
        was, now = (shorten(text) or "empty" for text in (old, new))
        yield f"{table}, {shorten(key)}, {column}: old {was}, new {now}"
    if changes:
        shown = f" The first {_CHANGES_SHOWN} are above." if len(changes) > _CHANGES_SHOWN else ""
        verb = "differs" if len(changes) == 1 else "differ"
        yield f"Of {counted(shared, 'shared value')}, {len(changes):,} {verb}.{shown}"
    elif shared:
        yield f"The datasets share {counted(shared, 'value')}, and none differs."
    else:
        yield "The datasets share no value."
