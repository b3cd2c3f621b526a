"""Where a rebuilt dataset differs from a published one."""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from canalpipe.arguments import shorten
from canalpipe.dataset.contents import CANALIZING_B_FILE, NESTED_B_FILE
from canalpipe.dataset.schema import EXTENSIONS, TABLES
from canalpipe.dataset.streaming import records


def differences(published: Path, rebuilt: Path) -> Iterator[str]:
    """The first differing row of each table and b-file.

    Parquet files are compared by value, because their bytes depend on the version of Arrow.
    """
    files = {
        table.path(extension): [column.name for column in table.key]
        for table in TABLES.values()
        for extension in EXTENSIONS
    }
    files |= {CANALIZING_B_FILE: [], NESTED_B_FILE: []}
    for path, key in files.items():
        try:
            difference = _first_difference(published / path, rebuilt / path, key)
        except (OSError, ValueError) as error:
            difference = f"cannot be read ({error})"
        if difference:
            yield f"{published / path}: {difference}"


def _first_difference(published: Path, rebuilt: Path, key: list[str]) -> str | None:
    pairs = zip_longest(records(published), records(rebuilt))
    for number, (old, new) in enumerate(pairs, 1):
        if old == new:
            continue
        row = " ".join([f"row {number}", *(f"{name}={(new or old).get(name)}" for name in key)])
        if old is None or new is None:
            return f"{row} is only in the {'rebuilt' if old is None else 'published'} file"
        column = next(name for name in new | old if old.get(name, ...) != new.get(name, ...))
        was, now = (shorten(str(record.get(column, "absent"))) for record in (old, new))
        return f"{row}, {column}: published {was}, rebuilt {now}"
    return None
