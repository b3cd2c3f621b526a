"""The report of a job that checked tables. It holds only for the bytes that the job read."""

import json
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from canalpipe.files import sha256, write_json
from canalpipe.validation.written_tables import Mismatch


def write_report(report: Path, files: Iterable[Path], records: Iterator[dict[str, Any]]) -> None:
    """Write the records of some checks, and the SHA-256 that each file had before they ran."""
    digests = {os.path.relpath(path, report.parent): sha256(path) for path in files}
    write_json(report, {"files": digests, "records": list(records)})


def read_reports(reports: Iterable[Path]) -> Iterator[dict[str, Any]]:
    """Their records. A report may be of an earlier run, so its files must still be the same."""
    digest_now = cache(sha256)
    for report in reports:
        written = json.loads(report.read_bytes())
        for relative, digest in written["files"].items():
            path = (report.parent / relative).resolve()
            if digest_now(path) != digest:
                raise Mismatch(
                    f"{path} was altered after it was checked. Delete the scratch folder "
                    ".canalpipe, and build again."
                )
        yield from written["records"]
