"""The dataset's plots, drawn from its tables. Each has a painter of its name."""

from pathlib import Path

from canalpipe.dataset.contents import PLOTS
from canalpipe.presentation.figures import figure
from canalpipe.presentation.plots import dynamics, prevalence
from canalpipe.presentation.plots.lettering import font_family
from canalpipe.progress import reported


def draw_all(folder: Path) -> None:
    """Draw every plot of the dataset in `folder`."""
    painters = vars(prevalence) | vars(dynamics)
    # A title at a stated height is not measured against the rest of its panel.
    style = {"font.family": font_family(), "axes.titley": 1.0}
    for name in reported(PLOTS, len(PLOTS), "plots"):
        with figure(folder / "plots", name, arrange=False, style=style) as canvas:
            painters[name](canvas, folder)
