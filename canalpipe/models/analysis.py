"""The rules of Boolean models, against what chance would give."""

import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from canalpipe.arguments import flag
from canalpipe.models.baselines import Baselines
from canalpipe.models.collection import collect
from canalpipe.models.regulator_table import REGULATOR_COLUMNS, regulator_table
from canalpipe.models.summary import MODEL_COLUMNS, model_table, rule_table, summary_table

_Path: TypeAlias = str | os.PathLike[str]
TABLES = ("rules", "regulators", "summary", "models")


@dataclass(frozen=True)
class Analysis:
    """The three tables, a message for each refused file, and remarks."""

    rules: pd.DataFrame
    summary: pd.DataFrame
    errors: tuple[str, ...]
    notes: tuple[str, ...]
    models: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=MODEL_COLUMNS))
    regulators: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=REGULATOR_COLUMNS)
    )

    def write(self, out: _Path) -> None:
        """Write rules.csv, summary.csv, models.csv and plots/ into the folder `out`."""
        from canalpipe.models.report import write_report  # matplotlib is slow to import.

        tables = {name: getattr(self, name) for name in TABLES}
        write_report(tables, Path(out))


def analyze(
    models: _Path | Iterable[_Path],
    out: _Path | None = None,
    *,
    encoding: str | None = None,
    recursive: bool = False,
) -> Analysis:
    """Classify every rule of some models, and compare the numbers with exact baselines.

    Args:
        models: a file or a folder, or several. The content of a file tells its format.
        out: a folder for the tables and plots; without it nothing is written.
        encoding: the code page of files that are not Unicode, such as "cp1253".
        recursive: also search the folders within a folder.

    A file that cannot be analysed gives a warning and an entry in `errors`, and the others are
    analysed. If none can be, that is a InputError.
    """
    paths = [models] if isinstance(models, str | os.PathLike) else models
    paths = list(paths) if isinstance(paths, Iterable) else [paths]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError("models must be a path or a list of paths.")
    analysis = examine(map(Path, paths), encoding, flag("recursive", recursive))
    for error in analysis.errors:
        warnings.warn(error, stacklevel=2)
    if out is not None:
        analysis.write(out)
    return analysis


def examine(
    paths: Iterable[Path],
    encoding: str | None,
    recursive: bool,
    track: Callable[[list[Path]], Iterable[Path]] = iter,
) -> Analysis:
    """`analyze` without its warnings and files. `track` wraps the list of files, for progress."""
    models, errors, notes = collect(paths, encoding, recursive, track)
    baselines = Baselines()
    rules, summary, by_model = (
        table(models, baselines) for table in (rule_table, summary_table, model_table)
    )
    return Analysis(rules, summary, errors, notes, by_model, regulator_table(models))
