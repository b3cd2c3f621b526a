"""The last files of a staged dataset: the validation table, b-files, card, page and manifest."""

import json
from collections.abc import Iterable
from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset import contents, schema
from canalpipe.dataset.b_files import write_b_files
from canalpipe.dataset.coverage import gaps, recomputed
from canalpipe.dataset.manifest import write_manifest
from canalpipe.dataset.writing import write_table
from canalpipe.files import write_text
from canalpipe.presentation.card import card
from canalpipe.presentation.page import page
from canalpipe.validation.written_tables import Mismatch


def describe(folder: Path, config: Config, reports: Iterable[Path]) -> None:
    """Finish the dataset in `folder`, given the reports of the checks that its tables passed."""
    checks = sorted(
        (record for report in reports for record in json.loads(report.read_bytes())),
        key=lambda record: (record["check"], record["n"]),
    )
    for gap in gaps(folder, checks):
        raise Mismatch(
            f"{gap}, and no value is published unchecked. "
            "Add a check to canalpipe/validation/checks.py."
        )
    table = schema.TABLES["validation"]
    rows = (tuple(record[column.name] for column in table.declared) for record in checks)
    write_table(table, rows, config, folder)
    write_b_files(folder)
    write_text(folder / contents.CARD, card(folder, config, checks))
    write_text(folder / contents.PAGE, page(folder, config, checks))
    values = recomputed(checks).total()
    write_manifest(folder, config.recorded(), config.fingerprint(), values, config.plots)
