"""The last files of a staged dataset: the validation table, b-files, card, page and manifest."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from canalpipe.config.keys import Config
from canalpipe.dataset import contents, schema
from canalpipe.dataset.b_files import write_b_files
from canalpipe.dataset.coverage import Report, combined, gaps, recomputed
from canalpipe.dataset.csv_files import write_csv
from canalpipe.dataset.manifest import content_in, write_manifest
from canalpipe.dataset.parquet_files import write_parquet
from canalpipe.files import copy, write_text
from canalpipe.presentation.card import card
from canalpipe.presentation.page import page
from canalpipe.validation.written_tables import Mismatch


def describe(
    folder: Path, config: Config, records: Iterable[Mapping[str, Any]], plots: Iterable[Path]
) -> None:
    """Finish the dataset in `folder`, given its plots and the records of the checks it passed."""
    checks = combined(records)
    for gap in gaps(folder, config.tables, checks):
        raise Mismatch(
            f"{gap}, and no value is published unchecked. "
            "Add a check to canalpipe/validation/checks.py."
        )
    _write_validation(folder, config, checks)
    for plot in plots:
        copy(plot, folder / "plots" / plot.name)
    write_b_files(folder, config.contents.sequences)
    content = content_in(folder, config.contents)
    write_text(folder / contents.CARD, card(folder, config, checks, content))
    write_text(folder / contents.PAGE, page(folder, config, checks, content))
    values = recomputed(checks).total()
    write_manifest(folder, config.contents, config.recorded(), config.fingerprint(), values)


def _write_validation(folder: Path, config: Config, checks: Sequence[Report]) -> None:
    table = schema.TABLES["validation"]
    rows = (tuple(record[column.name] for column in table.declared) for record in checks)
    write_csv(table, rows, folder / table.path("csv"))
    write_parquet(table, folder, config.version, config.fingerprint())
