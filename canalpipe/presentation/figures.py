"""The look of every plot, and saving one so that its bytes do not depend on the machine."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from PIL import Image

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
    "pdf.fonttype": 42,
}
_NO_DATES = {"Creator": None, "Producer": None, "CreationDate": None}
_DPI = 200


@contextmanager
def figure(
    folder: Path, name: str, *, arrange: bool = True, style: Mapping[str, Any] | None = None
) -> Iterator[Figure]:
    """Yield a figure as wide as a journal page, then save it as NAME.png and NAME.pdf.

    Without `arrange`, the caller places the panels, which is much quicker.
    """
    # "default" sets the user's own matplotlibrc aside.
    with matplotlib.style.context(["default", _STYLE, dict(style or {})]):
        layout = ConstrainedLayoutEngine() if arrange else None
        canvas = Figure(figsize=(7, 3.2), dpi=_DPI, layout=layout)
        pixels = FigureCanvasAgg(canvas)
        yield canvas
        pixels.draw()  # type: ignore[no-untyped-call]
        # That draw arranged the panels for both formats.
        canvas.set_layout_engine(None)
        with replacing(folder / f"{name}.png") as partial:
            _with_palette(pixels).save(partial, "png", dpi=(_DPI, _DPI))
        with replacing(folder / f"{name}.pdf") as partial:
            canvas.savefig(partial, format="pdf", metadata=_NO_DATES)


def _with_palette(pixels: FigureCanvasAgg) -> Image.Image:
    """In 256 colours, which take a third of the bytes and of the time to compress."""
    rgba = pixels.buffer_rgba()  # type: ignore[no-untyped-call]
    image = Image.frombuffer("RGBA", pixels.get_width_height(), rgba).convert("RGB")
    image = image.quantize(method=Image.Quantize.FASTOCTREE)
    # Each entry is a mean of nearby colours, which would leave the paper a shade off white.
    image.putpalette([255 if level > 250 else level for level in image.getpalette() or []])
    return image
