"""The rules of Boolean models, against what chance would give."""

import os
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from canalpipe.models.baselines import MAX_INPUTS, Baselines
from canalpipe.models.collection import Model, collect
from canalpipe.models.structure import Structure
from canalpipe.models.summary import summarize

_Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Analysis:
    """The tables of rules.csv and summary.csv, a message for each refused file, and remarks."""

    rules: pd.DataFrame
    summary: pd.DataFrame
    errors: tuple[str, ...]
    notes: tuple[str, ...]

    def write(self, out: _Path) -> None:
        """Write rules.csv, summary.csv and plots/ into the folder `out`."""
        from canalpipe.models.report import write_report  # matplotlib is slow to import.

        write_report(self.rules, self.summary, Path(out))


def analyze(
    models: _Path | Iterable[_Path],
    out: _Path | None = None,
    *,
    encoding: str | None = None,
    recursive: bool = False,
) -> Analysis:
    """Classify every rule of some models, and compare the numbers with two exact baselines.

    Args:
        models: a file or a folder, or several: .bnet, SBML-qual, .aeon or BooleanNet.
        out: a folder for rules.csv, summary.csv and plots; without it nothing is written.
        encoding: the code page of files that are not Unicode, such as "cp1253".
        recursive: also search the folders within a folder.

    A file that cannot be analysed gives a warning and an entry in `errors`, and the others are
    analysed. If none can be, that is a ValueError.
    """
    paths = [models] if isinstance(models, str | os.PathLike) else models
    paths = list(paths) if isinstance(paths, Iterable) else [paths]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError("models must be a path or a list of paths.")
    analysis = examine(map(Path, paths), encoding, recursive)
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
    summary = summarize((rule for model in models for rule in model.rules.values()), baselines)
    return Analysis(_rule_table(models, baselines), summary, errors, notes)


def _rule_table(models: list[Model], baselines: Baselines) -> pd.DataFrame:
    rows = []
    for name, path, rules in models:
        for target, rule in rules.items():
            known = rule.essential <= MAX_INPUTS
            chances = baselines.chance(rule.essential, rule.weight)[:2] if known else (None, None)
            rows.append((name, target, *rule, *chances, str(path)))
    columns = ["model", "target", *Structure._fields, "chance_canalizing", "chance_nested", "file"]
    # From objects, so that a weight past 64 bits stays an exact int.
    table = pd.DataFrame(rows, columns=columns, dtype=object)
    return table.astype({"essential": int, "k": int, "depth": int})
