"""Where a rebuilt dataset differs from a published one."""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from canalpipe.arguments import shorten
from canalpipe.dataset.contents import PLOT_FILES
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import EXTENSIONS, TABLES
from canalpipe.dataset.streaming import records

_TABLE_AT = {table.path(each): table for table in TABLES.values() for each in EXTENSIONS}


def differences(published: Path, rebuilt: Path) -> Iterator[str]:
    """The first differing row of each table and b-file that the published dataset lists.

    Parquet files are compared by value, because their bytes depend on the version of Arrow.
    """
    old, new = read_manifest(published), read_manifest(rebuilt)
    old_files, new_files = (
        [path for path in each.files if path not in PLOT_FILES] for each in (old, new)
    )
    # The config of an earlier release lacks keys. Its dataset lacks files, and had fewer checks.
    earlier = old.config.keys() < new.config.keys() or set(old_files) < set(new_files)
    for path in old_files:
        table, pair = _TABLE_AT.get(path), (published / path, rebuilt / path)
        difference = None
        try:
            if path not in new.files:
                difference = "this canalpipe writes no such file; a later one may"
            elif earlier and table is TABLES["validation"]:
                difference = _first_check_not_repeated(*pair)
            elif table or path.startswith("oeis/"):
                key = [column.name for column in table.key] if table else []
                difference = _first_difference(*pair, key)
        except (OSError, ValueError, KeyError) as error:
            difference = f"cannot be read ({error})"
        if difference:
            yield f"{published / path}: {difference}"


def _first_check_not_repeated(published: Path, rebuilt: Path) -> str | None:
    """A later release may add checks and comparisons, and reword them, but it drops none."""
    repeated = {(new["check"], new["n"]): new for new in records(rebuilt)}
    for number, old in enumerate(records(published), 1):
        row = f"row {number} check={old['check']} n={old['n']}"
        if (new := repeated.get((old["check"], old["n"]))) is None:
            return f"{row} is only in the published file"
        if int(old["values"]) > int(new["values"]):
            return f"{row}, values: published {old['values']}, rebuilt {new['values']}"
        if old["passed"] != new["passed"]:
            return f"{row}, passed: published {old['passed']}, rebuilt {new['passed']}"
    return None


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
