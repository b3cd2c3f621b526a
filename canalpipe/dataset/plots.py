"""The dataset's plots, drawn from its tables."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from canalpipe.dataset.contents import PLOTS
from canalpipe.dataset.schema import TABLES
from canalpipe.figures import figure
from canalpipe.progress import reported

# Past this n, shares are 0 or 1 to the eye and logarithms dwarf those of smaller n.
_SMALL_N = 8


def draw_all(folder: Path) -> None:
    """Draw every plot of the dataset in `folder`."""
    for name in reported(PLOTS, len(PLOTS), "plots"):
        with figure(folder / "plots", name) as canvas:
            _PAINTERS[name](canvas, folder)


def _read(folder: Path, name: str, *columns: str, n_max: int | None = None) -> pd.DataFrame:
    """Only the columns and rows that a plot needs: the exact ones can run to gigabytes."""
    filters = None if n_max is None else [("n", "<=", n_max)]
    with (folder / TABLES[name].path("parquet")).open("rb") as file:
        return pd.read_parquet(file, columns=["n", *columns], filters=filters)


def _scale(canvas: Figure, axes: Any, label: str, low: int, high: int) -> Callable[[Any], Any]:
    """Add a colour bar with a step for each whole number, and return its colouring."""
    steps = high - low + 1
    palette = colormaps["viridis"].resampled(steps)
    scale = ScalarMappable(BoundaryNorm(np.arange(low - 0.5, high + 1), steps), palette)
    bar = canvas.colorbar(scale, ax=axes, label=label, ticks=range(low, high + 1, 1 + steps // 17))
    bar.minorticks_off()
    return lambda value: palette(int(value) - low)


def _curves(axes: Axes, table: pd.DataFrame, by: str, x: str, y: str, colour: Any) -> None:
    for value, rows in table.groupby(by):
        axes.plot(rows[x], rows[y], color=colour(value), marker="o" if len(rows) < 20 else "")


def _whole_ticks(*panels: Axes) -> None:
    for axes in panels:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlabel("number of variables $n$")


def probability(canvas: Figure, folder: Path) -> None:
    table = _read(folder, "probability", "p_float", "log10_canalizing")
    table["value"] = 10 ** table["log10_canalizing"]
    axes = canvas.subplots()
    _curves(axes, table, "n", "p_float", "value", _scale(canvas, axes, "$n$", 1, table["n"].max()))
    for n, rows in table[table["n"] <= 4].groupby("n"):
        place = rows["p_float"].iloc[len(rows) // 2], rows["value"].iloc[len(rows) // 2]
        axes.annotate(f"$n = {n}$", place, (0, 4), textcoords="offset points", ha="center")
    axes.set(
        xlabel="bias $p$", ylabel=r"$\mathrm{Pr}_p(C)$", xlim=(-0.01, 1.01), ylim=(-0.02, 1.08)
    )


def probability_log(canvas: Figure, folder: Path) -> None:
    table = _read(folder, "probability", "p_float", "log10_canalizing")
    left, right = panels = canvas.subplots(1, 2)
    colour = _scale(canvas, panels, "$n$", 1, table["n"].max())
    small = table[table["n"] <= _SMALL_N]
    for axes, rows in ((left, small), (right, table)):
        _curves(axes, rows, "n", "p_float", "log10_canalizing", colour)
        axes.set(xlabel="bias $p$", ylabel=r"$\log_{10} \mathrm{Pr}_p(C)$")
    left.set_title(rf"$n \leq {small['n'].max()}$")
    right.set_yscale("symlog", linthresh=1, linscale=0.5)
    right.set(title="all $n$, axis logarithmic below $-1$")
    right.set_ylim(min(-1, 1.5 * table["log10_canalizing"].min()), 0.1)


def approach_to_bound(canvas: Figure, folder: Path) -> None:
    left, right = canvas.subplots(1, 2)
    table = _read(folder, "counts", "ratio_to_bound")
    left.axhline(1, color="0.7", linestyle="--")
    left.plot(table["n"], table["ratio_to_bound"], marker="o")
    left.set_ylabel(r"$|C|\ /\ (4n \cdot 2^{2^{n-1}})$")
    small = _read(folder, "counts", "count", "upper_bound", n_max=_SMALL_N)
    pairs = zip(map(int, small["count"]), map(int, small["upper_bound"]), strict=True)
    right.semilogy(small["n"], [(bound - count) / bound for count, bound in pairs], marker="o")
    right.set_ylabel("relative gap to the bound")
    _whole_ticks(left, right)


def k_shares(canvas: Figure, folder: Path) -> None:
    table = _read(folder, "counts_by_k", "k", "count", n_max=_SMALL_N)
    table["share"] = table["count"].map(float)
    table["share"] /= table.groupby("n")["share"].transform("sum")
    left, right = panels = canvas.subplots(1, 2)
    colour = _scale(canvas, panels, "canalizing variables $k$", 1, table["k"].max())
    below = table.groupby("n")["share"].cumsum() - table["share"]
    colours = [colour(k) for k in table["k"]]
    left.bar(table["n"], table["share"], bottom=below, color=colours, edgecolor="white", lw=0.3)
    _curves(right, table, "k", "n", "share", colour)
    left.set(ylabel=r"share $c(k)\,/\,|C|$", ylim=(0, 1))
    right.set(ylabel=r"share $c(k)\,/\,|C|$, logarithmic", yscale="log")
    _whole_ticks(left, right)


def _shares_by_p(
    canvas: Figure, folder: Path, name: str, by: str, value: str, labels: tuple[str, str]
) -> None:
    table = _read(folder, name, "p", "p_float", by, value, n_max=_SMALL_N)
    sizes = sorted({min(n, table["n"].max()) for n in (3, 4, 5, 6)})
    panels = canvas.subplots(1, len(sizes), sharey=True, squeeze=False)[0]
    colour = _scale(canvas, panels, labels[0], table[by].min(), sizes[-1])
    for axes, n in zip(panels, sizes, strict=True):
        logs = table[table["n"] == n].pivot(index=["p_float", "p"], columns=by, values=value)
        masses = (10 ** logs.sub(logs.max(axis=1), axis=0)).fillna(0)
        shares = masses.div(masses.sum(axis=1), axis=0)
        p = logs.index.get_level_values("p_float").to_numpy()
        if len(p) == 1:
            p, shares = np.array([p[0] - 0.02, p[0] + 0.02]), pd.concat([shares, shares])
        colours = [colour(each) for each in shares.columns]
        axes.stackplot(p, shares.T, colors=colours, edgecolor="white", linewidth=0.3)
        axes.set(title=f"$n = {n}$", xlabel="bias $p$", xlim=(0, 1), ylim=(0, 1))
        axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
    panels[0].set_ylabel(labels[1])


def k_shares_by_p(canvas: Figure, folder: Path) -> None:
    labels = "canalizing variables $k$", "share of canalizing functions"
    _shares_by_p(canvas, folder, "probability_by_k", "k", "log10_total", labels)


def depth_shares_by_p(canvas: Figure, folder: Path) -> None:
    labels = "depth (0: constant or not canalizing)", "share of all functions"
    _shares_by_p(canvas, folder, "probability_by_depth", "depth", "log10_probability", labels)


def canalizing_by_weight(canvas: Figure, folder: Path) -> None:
    table = _read(folder, "counts_by_weight", "weight", "k", "count", n_max=_SMALL_N)
    table["count"] = table["count"].map(float)
    shares = table[table["k"] > 0].groupby(["n", "weight"], as_index=False)[["count"]].sum()
    sizes = zip(shares["n"], shares["weight"], strict=True)
    shares["share"] = shares["count"] / [float(math.comb(2**n, weight)) for n, weight in sizes]
    shares["density"] = shares["weight"] / 2 ** shares["n"]
    left, right = panels = canvas.subplots(1, 2)
    colour = _scale(canvas, panels, "$n$", 1, table["n"].max())
    for axes in panels:
        _curves(axes, shares, "n", "density", "share", colour)
        axes.set_xlabel(r"weight $/\ 2^n$")
    left.set_ylabel("canalizing share of that weight")
    right.set(ylabel="canalizing share, logarithmic", yscale="log")


_PAINTERS = {
    painter.__name__: painter
    for painter in (
        probability,
        probability_log,
        approach_to_bound,
        k_shares,
        k_shares_by_p,
        depth_shares_by_p,
        canalizing_by_weight,
    )
}
