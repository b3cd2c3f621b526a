"""Panels, colour bars and curves at fixed places, so that no label has to be measured."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from canalpipe.presentation.plots.lettering import power_of_ten, typeset

K = TypeVar("K")
Colouring: TypeAlias = Callable[[int], Any]
Points: TypeAlias = list[tuple[float, float]]

# Past this n, shares are 0 or 1 to the eye and logarithms dwarf those of smaller n.
SMALL_N = 8
BIAS, VARIABLES, CANALIZING = "bias $p$", "number of variables $n$", "canalizing variables $k$"

# In inches: the room for a y axis, between panels that share one, and for a colour bar.
_AXIS, _GAP, _BAR = 0.72, 0.2, 0.72
_BOTTOM, _TOP = 0.47, 0.25


def panels(
    canvas: Figure, x: str, y: str | Sequence[str], titles: Sequence[str] = (), *, bar: bool = True
) -> list[Axes]:
    """A row of panels: one for each label in `y`, or one for each title if they share a label."""
    shared = isinstance(y, str)
    labels = [y] * max(1, len(titles)) if isinstance(y, str) else y
    across, up = canvas.get_size_inches()
    gap = _GAP if shared else _AXIS + 0.08
    width = (across - _AXIS - (_BAR if bar else 0.1) + gap) / len(labels) - gap
    height = up - _BOTTOM - _TOP
    row = []
    for place, label in enumerate(labels):
        left = _AXIS + place * (width + gap)
        axes = canvas.add_axes((left / across, _BOTTOM / up, width / across, height / up))
        axes.set_xlabel(typeset(x))
        axes.xaxis.set_label_coords(0.5, -0.28 / height)
        axes.yaxis.set_label_coords(-0.53 / width, 0.5)
        if shared and place:
            axes.tick_params(labelleft=False)
        else:
            axes.set_ylabel(typeset(label))
        if titles:
            axes.set_title(typeset(titles[place]))
        row.append(axes)
    return row


def colour_bar(canvas: Figure, label: str, low: int, high: int) -> Colouring:
    """Add a bar with a step for each whole number, and return its colouring."""
    steps = high - low + 1
    palette = colormaps["viridis"].resampled(steps)
    across, up = canvas.get_size_inches()
    left, right = 1 - (_BAR - 0.17) / across, 1 - (_BAR - 0.3) / across
    edges = [(_BOTTOM + (up - _BOTTOM - _TOP) * step / steps) / up for step in range(steps + 1)]
    boxes = [
        [(left, below), (right, below), (right, above), (left, above)]
        for below, above in pairwise(edges)
    ]
    colours = [palette(step) for step in range(steps)]
    canvas.add_artist(PolyCollection(boxes, color=colours, lw=0.2, transform=canvas.transFigure))
    for step in range(0, steps, 1 + steps // 17):
        middle = (edges[step] + edges[step + 1]) / 2
        canvas.text(right + 0.006, middle, str(low + step), va="center_baseline")
    middle = (edges[0] + edges[-1]) / 2
    canvas.text(1 - 0.1 / across, middle, typeset(label), rotation=90, ha="center", va="center")
    return lambda value: palette(value - low)


def grouped(points: Iterable[tuple[K, float, float]]) -> dict[K, Points]:
    """The points of each curve, from triples of a curve's name, x and y."""
    lines: dict[K, Points] = {}
    for name, x, y in points:
        lines.setdefault(name, []).append((x, y))
    return lines


def curves(axes: Axes, lines: Mapping[int, Points], colour: Colouring) -> None:
    """Draw each curve in the colour of its number, and mark its points if they are few."""
    for number, points in lines.items():
        marker = "o" if len(points) < 20 else ""
        axes.plot(*zip(*points, strict=True), color=colour(number), marker=marker)


def whole_ticks(axis: Axis, most: int = 9) -> None:
    """Ticks at whole numbers alone."""
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def bias_ticks(axes: Axes, parts: int, margin: float = 0.03) -> None:
    """Let x run from 0 to 1."""
    ticks = [part / parts for part in range(parts + 1)]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_xlim(-margin, 1 + margin)


def decades(axes: Axes) -> None:
    """Label y as logarithmic, once the logarithms of values up to 1 have been drawn."""
    lowest = min(-1, axes.dataLim.ymin)
    axes.set_ylim(1.04 * lowest, -0.04 * lowest)
    whole_ticks(axes.yaxis)
    axes.yaxis.set_major_formatter(lambda exponent, _: power_of_ten(exponent))
