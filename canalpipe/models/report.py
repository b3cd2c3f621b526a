"""Writing an analysis: its tables as CSV, and three plots."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from canalpipe.files import write_text
from canalpipe.models.baselines import MAX_INPUTS
from canalpipe.models.summary import COMPARISONS, EXPECTED
from canalpipe.presentation.figures import figure
from canalpipe.spreadsheet_cells import csv_text

_LOOKS = {
    "observed": ("observed", "black", "o-"),
    "unate": ("unate baseline", "#009e73", "D-."),
    "weight": ("weight baseline", "#d55e00", "s--"),
    "uniform": ("uniform baseline", "#0072b2", "^:"),
    "depth": ("depth baseline", "#cc79a7", "v"),
}
_SERIES = {EXPECTED.get(name, name): look for name, look in _LOOKS.items() if name != "depth"}
_TITLES = {"canalizing": "canalizing", "nested": "nested canalizing"}
_K_PANELS = 4


def write_report(tables: Mapping[str, pd.DataFrame], folder: Path) -> None:
    """Write each table as NAME.csv, and plots/, into a folder."""
    summary, models = tables["summary"], tables["models"]
    whole = models.assign(observed=models["observed"].map(lambda x: repr(x).removesuffix(".0")))
    for name, table in {**tables, "models": whole}.items():
        write_text(folder / f"{name}.csv", csv_text(table))
    compared = summary[summary["inputs"].between(1, MAX_INPUTS)]
    with figure(folder / "plots", "canalizing") as canvas:
        _draw_shares(canvas, compared)
    with figure(folder / "plots", "k_distribution") as canvas:
        _draw_k(canvas, compared[compared["measure"].str.startswith("k=")])
    with figure(folder / "plots", "models") as canvas:
        _draw_models(canvas, models[models["rules"] > 0])


def _draw_shares(canvas: Figure, summary: pd.DataFrame) -> None:
    panels = canvas.subplots(1, 2, sharey=True)
    for axes, (measure, title) in zip(panels, _TITLES.items(), strict=True):
        rows = summary[summary["measure"] == measure]
        for column, (label, colour, style) in _SERIES.items():
            axes.plot(
                rows["inputs"], rows[column] / rows["rules"], style, color=colour, label=label
            )
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set(title=title, xlabel="essential inputs", ylim=(-0.03, 1.03))
    panels[0].set_ylabel("share of rules")
    _legend(canvas, panels[0])


def _draw_k(canvas: Figure, summary: pd.DataFrame) -> None:
    # With one or two inputs, every canalizing rule has the same k.
    sizes = summary[summary["inputs"] > 2].groupby("inputs")["rules"].first()
    if sizes.empty:
        canvas.text(0.5, 0.5, f"No canalizing rule has 3 to {MAX_INPUTS} inputs.", ha="center")
        return
    shown = sizes.nlargest(_K_PANELS).sort_index()
    panels = canvas.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, (n, size) in zip(panels, shown.items(), strict=True):
        rows = summary[summary["inputs"] == n]
        k = np.arange(1, len(rows) + 1)
        for place, (column, (label, colour, _)) in enumerate(_SERIES.items()):
            axes.bar(k + 0.22 * (place - 1.5), rows[column] / size, 0.22, color=colour, label=label)
        axes.set(title=f"{n} inputs (rules: {size:,})", xlabel="canalizing inputs $k$")
        axes.set_xticks(k[:: 1 + len(k) // 9])
    panels[0].set_ylabel("share of canalizing rules")
    _legend(canvas, panels[0])


def _draw_models(canvas: Figure, models: pd.DataFrame) -> None:
    panels = canvas.subplots(1, len(COMPARISONS))
    for axes, (measure, baselines) in zip(panels, COMPARISONS.items(), strict=True):
        for baseline in baselines:
            rows = models[(models["measure"] == measure) & (models["baseline"] == baseline)]
            label, colour, style = _LOOKS[baseline]
            x, y = (rows[column] / rows["rules"] for column in ("expected", "observed"))
            axes.plot(x, y, style[0], color=colour, label=label, alpha=0.6, markeredgewidth=0)
        (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
        limits = min(left, bottom), max(right, top)
        axes.plot(limits, limits, color="0.7", linewidth=0.8, zorder=0)
        title = f"share {_TITLES[measure]}" if measure in _TITLES else "mean sensitivity"
        axes.set(title=title, xlabel="expected", xlim=limits, ylim=limits, aspect="equal")
    panels[0].set_ylabel("observed, a point for each model")
    _legend(canvas, *panels)


def _legend(canvas: Figure, *panels: Axes) -> None:
    entries = {
        label: handle
        for axes in panels
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    canvas.legend(entries.values(), entries, loc="outside upper center", ncols=4)
