"""Running checks on written tables, and recording what they compared."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from canalpipe.progress_lines import reported
from canalpipe.validation.checks import OF_FILES, Check, Recomputation, checks_by_reading
from canalpipe.validation.written_tables import Mismatch, WrittenTables


def check_values(
    tables: Sequence[Path], settings: Mapping[str, Any], evidence: Iterable[Path]
) -> Iterator[dict[str, Any]]:
    """Run the checks that read just these CSV files, of which the first is under check.

    Each file has the name of its table or its evidence.
    """
    files = {path.stem: path for path in tables}
    reading = tuple(files)
    tallies = {path.stem: json.loads(path.read_bytes()) for path in evidence}
    yield from run(checks_by_reading(reading)[reading], WrittenTables(files, settings, tallies))


def check_files(
    tables: Iterable[Path], settings: Mapping[str, Any], shards: Sequence[Path]
) -> Iterator[dict[str, Any]]:
    """Check the CSV files to be published against their shards and the Parquet beside them."""
    for path in tables:
        own_shards = [shard for shard in shards if shard.name == path.name]
        yield from run(OF_FILES, WrittenTables({path.stem: path}, settings, {}, own_shards))


def run(checks: Sequence[Check], written: WrittenTables) -> Iterator[dict[str, Any]]:
    """A record for each check and n at which it compared anything. Raises Mismatch at a fault.

    A record's `covers` lists the columns that were read, each with its table, and `recomputed` adds
    to such a pair the number of rows that were found again.
    """
    for n in reported(range(1, written.n_max + 1), written.n_max, "values of n"):
        written.move_to(n)
        for check in checks:
            written.start(check.name)
            try:
                check.run(written)
            except Mismatch as mismatch:
                raise Mismatch(f"validation failed: {mismatch}") from None
            if written.comparisons:
                yield _record(check, written)


def _record(check: Check, written: WrittenTables) -> dict[str, Any]:
    cells = written.compared if isinstance(check, Recomputation) else {}
    return {
        "check": check.name,
        "table": written.table,
        "n": written.n,
        "compared": check.compared,
        "against": check.against,
        "sentence": check.sentence,
        "values": written.comparisons,
        "covers": sorted(written.covered),
        "recomputed": sorted([*column, len(keys)] for column, keys in cells.items()),
    }
