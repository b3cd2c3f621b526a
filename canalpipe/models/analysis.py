"""The rules of Boolean models, against what chance would give."""

import codecs
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from canalpipe.models.baselines import MAX_INPUTS, Baselines
from canalpipe.models.reading import SUFFIXES, model_files, read_model
from canalpipe.models.structure import Structure, structure_of
from canalpipe.models.summary import summarize

_Path: TypeAlias = str | os.PathLike[str]
_Model: TypeAlias = dict[str, Structure]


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
    models: _Path | Iterable[_Path], out: _Path | None = None, *, encoding: str | None = None
) -> Analysis:
    """Classify every rule of some models, and compare the numbers with two exact baselines.

    Args:
        models: a file or a folder, or several: .bnet, SBML-qual, .aeon or BooleanNet.
        out: a folder for rules.csv, summary.csv and plots; without it nothing is written.
        encoding: the code page of files that are not Unicode, such as "cp1253".

    A file that cannot be analysed gives a warning and an entry in `errors`, and the others are
    analysed. If none can be, that is a ValueError.
    """
    paths = [models] if isinstance(models, str | os.PathLike) else models
    paths = list(paths) if isinstance(paths, Iterable) else [paths]
    if not all(isinstance(path, str | os.PathLike) for path in paths):
        raise TypeError("models must be a path or a list of paths.")
    analysis = examine(map(Path, paths), encoding)
    for error in analysis.errors:
        warnings.warn(error, stacklevel=2)
    if out is not None:
        analysis.write(out)
    return analysis


def examine(
    paths: Iterable[Path],
    encoding: str | None,
    track: Callable[[list[Path]], Iterable[Path]] = iter,
) -> Analysis:
    """`analyze` without its warnings and files. `track` wraps the list of files, for progress."""
    try:
        codecs.lookup(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding is {encoding!r}, which is unknown; try cp1252.") from None
    errors: list[str] = []
    notes: list[str] = []
    models: dict[Path, _Model] = {}
    by_stem: dict[Path, list[Path]] = {}
    for path in track(list(_files(paths, errors, notes))):
        try:
            model = _classified(path, encoding, notes)
        except (ValueError, OSError) as error:
            errors.append(f"{path}: {getattr(error, 'strerror', None) or error}.")
            continue
        namesakes = by_stem.setdefault(path.resolve().parent / path.stem, [])
        if twin := next((other for other in namesakes if models[other] == model), None):
            notes.append(f"{path}: counted once, as it has the name and the results of {twin}.")
        else:
            namesakes.append(path)
            models[path] = model
    if not models:
        raise ValueError("\n".join(errors) or "models is empty, but it needs a file or a folder.")
    baselines = Baselines()
    summary = summarize((rule for model in models.values() for rule in model.values()), baselines)
    return Analysis(_rule_table(models, baselines), summary, tuple(errors), tuple(notes))


def _files(paths: Iterable[Path], errors: list[str], notes: list[str]) -> Iterator[Path]:
    for path in paths:
        if not path.is_dir():
            yield path
        elif found := list(model_files(path, notes)):
            yield from found
        else:
            errors.append(f"{path}: this folder holds no model ({', '.join(SUFFIXES)}).")


def _classified(path: Path, encoding: str | None, notes: list[str]) -> _Model:
    model = {}
    for rule in read_model(path, encoding, notes):
        try:
            model[rule.target] = structure_of(rule.program)
        except ValueError as error:
            raise ValueError(f"{rule.place}, rule for {rule.target}: {error}") from None
    return model


def _rule_table(models: dict[Path, _Model], baselines: Baselines) -> pd.DataFrame:
    rows = []
    for path, model in models.items():
        for target, rule in model.items():
            known = rule.essential <= MAX_INPUTS
            chances = baselines.chance(rule.essential, rule.weight)[:2] if known else (None, None)
            rows.append((path.stem, target, *rule, *chances, str(path)))
    columns = ["model", "target", *Structure._fields, "chance_canalizing", "chance_nested", "file"]
    # From objects, so that a weight past 64 bits stays an exact int.
    table = pd.DataFrame(rows, columns=columns, dtype=object)
    return table.astype({"essential": int, "k": int, "depth": int})
