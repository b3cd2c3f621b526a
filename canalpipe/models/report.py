"""Writing an analysis: two CSV files and two plots."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from canalpipe.figures import figure
from canalpipe.files import write_text
from canalpipe.models.baselines import MAX_INPUTS

_SERIES = {
    "observed": ("observed", "black", "o-"),
    "expected_weight_matched": ("expected, weight-matched", "#d55e00", "s--"),
    "expected_uniform": ("expected, uniform", "#0072b2", "^:"),
}
_K_PANELS = 4


def write_report(rules: pd.DataFrame, summary: pd.DataFrame, folder: Path) -> None:
    """Write rules.csv, summary.csv and plots/ into a folder."""
    cells = rules.assign(canalizing_regulators=rules["canalizing_regulators"].map(";".join))
    for column in ("model", "target", "canalizing_regulators", "file"):
        cells[column] = cells[column].map(_inert)
    for name, table in (("rules", cells), ("summary", summary)):
        write_text(folder / f"{name}.csv", table.to_csv(index=False, lineterminator="\n"))
    compared = summary[summary["inputs"].between(1, MAX_INPUTS)]
    with figure(folder / "plots", "canalizing") as canvas:
        _draw_shares(canvas, compared)
    with figure(folder / "plots", "k_distribution") as canvas:
        _draw_k(canvas, compared[compared["measure"].str.startswith("k=")])


def _inert(text: str) -> str:
    """Escape the stray bytes of a file name, and what a spreadsheet would take for a formula."""
    text = text.encode(errors="backslashreplace").decode()
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _draw_shares(canvas: Figure, summary: pd.DataFrame) -> None:
    panels = canvas.subplots(1, 2, sharey=True)
    for axes, measure in zip(panels, ("canalizing", "nested"), strict=True):
        rows = summary[summary["measure"] == measure]
        for column, (label, colour, style) in _SERIES.items():
            axes.plot(
                rows["inputs"], rows[column] / rows["rules"], style, color=colour, label=label
            )
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        title = measure.replace("nested", "nested canalizing")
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
        for place, (column, (label, colour, _)) in enumerate(_SERIES.items(), -1):
            axes.bar(k + 0.28 * place, rows[column] / size, 0.28, color=colour, label=label)
        axes.set(title=f"{n} inputs (rules: {size:,})", xlabel="canalizing inputs $k$")
        axes.set_xticks(k[:: 1 + len(k) // 9])
    panels[0].set_ylabel("share of canalizing rules")
    _legend(canvas, panels[0])


def _legend(canvas: Figure, axes: Axes) -> None:
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
