"""The look of every plot, and saving one so that its bytes do not depend on the machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from canalpipe.files import replacing

_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
}
_NO_DATES: dict[str, dict[str, str | None]] = {
    "png": {"Software": None},
    "pdf": {"Creator": None, "Producer": None, "CreationDate": None},
}


@contextmanager
def figure(folder: Path, name: str) -> Iterator[Figure]:
    """Yield a figure as wide as a journal page, then save it as NAME.png and NAME.pdf."""
    # "default" sets the user's own matplotlibrc aside.
    with matplotlib.style.context(["default", _STYLE]):
        canvas = Figure(figsize=(7, 3.2))
        yield canvas
        for extension, metadata in _NO_DATES.items():
            with replacing(folder / f"{name}.{extension}") as partial:
                canvas.savefig(partial, format=extension, metadata=metadata)
