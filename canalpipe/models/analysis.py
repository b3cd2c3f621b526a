"""The rules of models, against what chance would give."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from canalpipe.arguments import flag
from canalpipe.errors import warn_of
from canalpipe.models.baselines import Baselines
from canalpipe.models.collection import collect
from canalpipe.models.model import ModelSource
from canalpipe.models.multivalued_table import MULTIVALUED_COLUMNS, multivalued_table
from canalpipe.models.overview import overview
from canalpipe.models.regulator_table import REGULATOR_COLUMNS, regulator_table
from canalpipe.models.summary import MODEL_COLUMNS, model_table, rule_table, summary_table

_Path: TypeAlias = str | os.PathLike[str]
TABLES = ("rules", "regulators", "summary", "models", "multivalued")


def _empty(columns: list[str]) -> Callable[[], pd.DataFrame]:
    return lambda: pd.DataFrame(columns=columns)


@dataclass(frozen=True, repr=False)
class Analysis:
    """What `analyze` returns. Print it to read the finding.

    Attributes
    ----------
    rules : pandas.DataFrame
        A row for each two-valued rule: its canalizing structure, and its chances by baseline.
    summary : pandas.DataFrame
        The observed and expected numbers of canalizing rules, by number of inputs.
    errors : tuple of str
        A message for each file that could not be analysed.
    notes : tuple of str
        Remarks on how the files were read.
    models : pandas.DataFrame
        A row for each model, measure and baseline, with the p-value.
    regulators : pandas.DataFrame
        A row for each regulator of a two-valued rule: sign, layer, activity and effectiveness.
    multivalued : pandas.DataFrame
        A row for each rule that has more than two levels.

    Examples
    --------
    >>> import canalpipe as cp
    >>> found = cp.analyze(cp.EXAMPLES / "fate.bnet")
    >>> str(found).startswith("6 of 6 rules are canalizing")
    True
    """

    rules: pd.DataFrame
    summary: pd.DataFrame
    errors: tuple[str, ...]
    notes: tuple[str, ...]
    models: pd.DataFrame = field(default_factory=_empty(MODEL_COLUMNS))
    regulators: pd.DataFrame = field(default_factory=_empty(REGULATOR_COLUMNS))
    multivalued: pd.DataFrame = field(default_factory=_empty(MULTIVALUED_COLUMNS))

    def __repr__(self) -> str:
        return overview(self.rules, self.summary, self.models, self.multivalued)

    def write(self, out: _Path) -> None:
        """Write each table as CSV, and three plots, into a folder.

        Parameters
        ----------
        out : str or Path
            The folder, which is made if need be. It gets rules.csv, regulators.csv, summary.csv,
            models.csv, multivalued.csv and plots/, in place of any earlier ones.

        Raises
        ------
        OSError
            If the folder cannot be written to.
        """
        from canalpipe.models.report import write_report  # matplotlib is slow to import.

        tables = {name: getattr(self, name) for name in TABLES}
        write_report(tables, Path(out))


def analyze(
    models: "ModelSource | Iterable[ModelSource]",
    out: _Path | None = None,
    *,
    encoding: str | None = None,
    recursive: bool = False,
    exact: bool = True,
) -> Analysis:
    """Tell which rules of some models are canalizing, and whether that is more than chance gives.

    Parameters
    ----------
    models : path, str, open file, dict, Model, or a list of them
        Whatever `read` takes, or a folder of model files: .bnet, SBML-qual, GINML, .aeon,
        BooleanNet, cnet, or lines such as `X = A AND NOT B`. A file or a text may be multi-valued.
    out : str or Path, optional
        A folder for the tables and plots. Without it nothing is written.
    encoding : str, optional
        The code page of files that are not Unicode, such as "cp1253".
    recursive : bool
        Also search the folders within a folder.
    exact : bool, default True
        False gives floats in place of Decimals, so that pandas can sort, round and plot them. The
        files in `out` are exact either way.

    Returns
    -------
    Analysis
        The tables. Print it to read the finding.

    Raises
    ------
    InputError
        If no file can be analysed.

    Warns
    -----
    UserWarning
        For each file that cannot be analysed. The others are still analysed.
    NoteWarning
        Once for each file with remarks on how it was read.

    Examples
    --------
    >>> import canalpipe as cp
    >>> found = cp.analyze(cp.EXAMPLES / "fate.bnet")
    >>> found.rules["depth"].tolist()
    [2, 4, 4, 2, 4, 4]
    """
    is_one = isinstance(models, str | bytes | Mapping | pd.DataFrame) or hasattr(models, "readline")
    sources = models if isinstance(models, Iterable) and not is_one else [models]
    exact = flag("exact", exact)
    analysis = examine(sources, encoding, flag("recursive", recursive))
    for error in analysis.errors:
        warnings.warn(error, stacklevel=2)
    warn_of(analysis.notes)
    if out is not None:
        analysis.write(out)
    return analysis if exact else _with_floats(analysis)


def examine(
    sources: Iterable[object],
    encoding: str | None,
    recursive: bool,
    track: Callable[[list[Any]], Iterable[Any]] = iter,
) -> Analysis:
    """`analyze` without its warnings and files. `track` wraps the list of models, for progress."""
    models, errors, notes = collect(sources, encoding, recursive, track)
    baselines = Baselines()
    rules, summary, by_model = (
        table(models, baselines) for table in (rule_table, summary_table, model_table)
    )
    remarks = list(notes)
    multivalued = multivalued_table(models, remarks)
    regulators = regulator_table(models)
    return Analysis(rules, summary, errors, tuple(remarks), by_model, regulators, multivalued)


def _with_floats(analysis: Analysis) -> Analysis:
    """A weight stays an integer, unless one is past 64 bits."""
    tables: dict[str, Any] = {}
    for name in TABLES:
        table = getattr(analysis, name)
        decimals = table.filter(regex="^(chance_.*|sensitivity|activity|p_value)$").columns
        tables[name] = table.astype(dict.fromkeys(decimals, float))
    fits_64_bits = all(weight < 2**63 for weight in analysis.rules["weight"])
    tables["rules"] = tables["rules"].astype({"weight": int if fits_64_bits else float})
    return replace(analysis, **tables)
