"""Writing an analysis: its tables as CSV, and its plots."""

from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ticker import MaxNLocator

from canalpipe.analyses.baselines import MAX_INPUTS
from canalpipe.analyses.summary import COMPARISONS, EXPECTED
from canalpipe.arguments import one_of
from canalpipe.errors import InputError
from canalpipe.files import write_text
from canalpipe.presentation.figures import figure, unsaved_figure
from canalpipe.spreadsheet_cells import csv_text

_LOOKS = {
    "observed": ("observed", "black", "o-"),
    "unate": ("unate baseline", "#009e73", "D-."),
    "weight": ("weight baseline", "#d55e00", "s--"),
    "uniform": ("uniform baseline", "#0072b2", "^:"),
    "depth": ("depth baseline", "#cc79a7", "v"),
    "read_once": ("read-once baseline", "#e69f00", "P"),
}
_SERIES = {
    EXPECTED.get(name, name): _LOOKS[name] for name in ("observed", "unate", "weight", "uniform")
}
_TITLES = {"canalizing": "canalizing", "nested": "nested canalizing"}
_K_PANELS, _TOP_REGULATORS = 4, 15
_Tables = Mapping[str, pd.DataFrame]


def write_report(tables: _Tables, folder: Path) -> None:
    """Write each table as NAME.csv, and plots/, into a folder."""
    models = tables["models"]
    whole = models.assign(observed=models["observed"].map(lambda x: repr(x).removesuffix(".0")))
    for name, table in {**tables, "models": whole}.items():
        write_text(folder / f"{name}.csv", csv_text(table))
    for name, painter in _PAINTERS.items():
        if name == "models" and _is_single(tables):
            # That of an earlier analysis would pass for this one's.
            for extension in ("png", "pdf"):
                (folder / "plots" / f"{name}.{extension}").unlink(missing_ok=True)
        else:
            with figure(folder / "plots", name) as canvas:
                painter(canvas, tables)


def drawn(tables: _Tables, name: str) -> Figure:
    """One plot, which is not saved."""
    if one_of("name", name, tuple(_PAINTERS)) == "models" and _is_single(tables):
        raise InputError("the plot models has a point for each model, so it needs several.")
    with unsaved_figure() as canvas:
        _PAINTERS[name](canvas, tables)
    return canvas


def _is_single(tables: _Tables) -> bool:
    return tables["models"]["model"].nunique() < 2


def _compared(tables: _Tables) -> pd.DataFrame:
    return tables["summary"][tables["summary"]["inputs"].between(1, MAX_INPUTS)]


def _draw_shares(canvas: Figure, tables: _Tables) -> None:
    summary = _compared(tables)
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


def _draw_k(canvas: Figure, tables: _Tables) -> None:
    compared = _compared(tables)
    summary = compared[compared["measure"].str.startswith("k=")]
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


def _draw_regulators(canvas: Figure, tables: _Tables) -> None:
    top = tables["ranking"].astype({"activity": float}).nlargest(_TOP_REGULATORS, "activity")
    labels = top["regulator"] if _is_single(tables) else top["regulator"] + " in " + top["model"]
    axes = canvas.subplots()
    axes.barh(range(len(top)), top["activity"], color="#0072b2")
    axes.set_yticks(range(len(top)), [*map(_label, labels)], parse_math=False)
    axes.invert_yaxis()
    axes.set_xlabel("activity, summed over the targets")


def _label(name: str) -> str:
    """Short, and with an escape for each character that the font may lack."""
    font = get_font(findfont(FontProperties()))
    shown = (each if font.get_char_index(ord(each)) else ascii(each)[1:-1] for each in name)
    text = "".join(shown)
    return text if len(text) <= 40 else f"{text[:24]}...{text[-13:]}"


def _draw_models(canvas: Figure, tables: _Tables) -> None:
    models = tables["models"][tables["models"]["rules"] > 0]
    measures = dict.fromkeys(measure for measure, _ in COMPARISONS)
    panels = canvas.subplots(1, len(measures))
    for axes, measure in zip(panels, measures, strict=True):
        for baseline in (baseline for each, baseline in COMPARISONS if each == measure):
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


_PAINTERS: dict[str, Callable[[Figure, _Tables], None]] = {
    "canalizing": _draw_shares,
    "k_distribution": _draw_k,
    "regulators": _draw_regulators,
    "models": _draw_models,
}
