"""Where a rebuilt dataset differs from a published one."""

from collections.abc import Iterator
from pathlib import Path

from canalpipe.arguments import shorten
from canalpipe.dataset.contents import B_FILES, PLOT_FILES
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import EXTENSIONS, TABLES
from canalpipe.dataset.table_comparison import Difference, TableComparison, key_text
from canalpipe.errors import InputError
from canalpipe.files import sha256

# The key of each file that is compared.
_KEYS = {
    **{
        table.path(extension): [column.name for column in table.key]
        for table in TABLES.values()
        for extension in EXTENSIONS
    },
    **{path: ["n"] for path in B_FILES.values()},
}
_FILES = {"old": "published", "new": "rebuilt"}


def differences(published: Path, rebuilt: Path) -> Iterator[str]:
    """The first difference in each table and b-file that the published dataset lists.

    Parquet files are compared by value, because their bytes depend on the version of Arrow.
    """
    old, new = read_manifest(published), read_manifest(rebuilt)
    old_files, new_files = (
        [path for path in each.files if path not in PLOT_FILES] for each in (old, new)
    )
    # The config of an earlier release lacks keys. Its dataset lacks files, and had fewer checks.
    is_earlier = old.config.keys() < new.config.keys() or set(old_files) < set(new_files)
    for path in old_files:
        difference = None
        if path not in new.files:
            difference = "this canalpipe writes no such file; a later one may"
        elif path in _KEYS:
            try:
                difference = _first(published / path, rebuilt / path, _KEYS[path], is_earlier)
            except (OSError, InputError) as error:
                difference = f"cannot be compared ({str(error).removesuffix('.')})"
        if difference:
            yield f"{published / path}: {difference}"


def _first(published: Path, rebuilt: Path, key: list[str], is_earlier: bool) -> str | None:
    if sha256(published) == sha256(rebuilt):
        return None
    has_grown = False
    for difference in TableComparison(published, rebuilt, key):
        if not (is_earlier and _may_come_later(published.stem, difference)):
            return _worded(difference)
        has_grown = True
    if has_grown or published.suffix == ".parquet":
        return None
    return "it has the same values, but in another order or form"


def _may_come_later(table: str, difference: Difference) -> bool:
    """A later release may add columns. It may add checks and reword them, but it drops none."""
    if table != "validation":
        return difference.only_in == "new" and not difference.key
    if difference.column == "values" and difference.old.isdigit():
        return int(difference.old) <= int(difference.new)
    return difference.only_in == "new" or difference.column in ("compared", "against")


def _worded(difference: Difference) -> str:
    row = f"row {difference.row} {shorten(key_text(difference.key))}" if difference.key else ""
    if difference.only_in:
        what = ", ".join(filter(None, [row, difference.column and f"column {difference.column}"]))
        return f"{what} is only in the {_FILES[difference.only_in]} file"
    was, now = (shorten(text) or "empty" for text in (difference.old, difference.new))
    return f"{row}, {difference.column}: published {was}, rebuilt {now}"
