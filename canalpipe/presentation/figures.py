"""The look of every plot, and saving one so that its bytes do not depend on the machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

import matplotlib.style
from matplotlib.figure import Figure

from canalpipe.files import replacing

_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 9,
    "font.size": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    # A second font would be embedded in each PDF, which takes as long as drawing it.
    "mathtext.default": "regular",
    "pdf.fonttype": 42,
}
_NO_DATES = {"Creator": None, "Producer": None, "CreationDate": None}
# All threads share matplotlib's style and its parser of formulas.
_LOCK = Lock()


@contextmanager
def figure(folder: Path, name: str) -> Iterator[Figure]:
    """Yield a figure as wide as a journal page, then save it as NAME.png and NAME.pdf."""
    # "default" sets the user's own matplotlibrc aside.
    with _LOCK, matplotlib.style.context(["default", _STYLE]):
        canvas = Figure(figsize=(7, 3.2), dpi=200, layout="constrained")
        yield canvas
        with replacing(folder / f"{name}.png") as partial:
            canvas.savefig(partial, format="png", metadata={"Software": None})
        # The panels are arranged now, and stay so in the PDF.
        canvas.set_layout_engine("none")
        with replacing(folder / f"{name}.pdf") as partial:
            canvas.savefig(partial, format="pdf", metadata=_NO_DATES)
