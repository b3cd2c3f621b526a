"""The dataset's plots, drawn from its tables."""

from pathlib import Path

from canalpipe.presentation.figures import figure
from canalpipe.presentation.plots import dynamics, prevalence
from canalpipe.progress_lines import reported

PAINTERS = {
    "probability": prevalence.probability,
    "probability_log": prevalence.probability_log,
    "approach_to_bound": prevalence.approach_to_bound,
    "class_sizes": prevalence.class_sizes,
    "k_shares": prevalence.k_shares,
    "k_shares_by_p": prevalence.k_shares_by_p,
    "depth_shares_by_p": prevalence.depth_shares_by_p,
    "canalizing_by_weight": prevalence.canalizing_by_weight,
    "phase_diagram": dynamics.phase_diagram,
    "sensitivity_by_p": dynamics.sensitivity_by_p,
    "sensitivity_by_k": dynamics.sensitivity_by_k,
    "derrida_curves": dynamics.derrida_curves,
    "settled_sensitivity": dynamics.settled_sensitivity,
}


def draw_all(folder: Path) -> None:
    """Draw every plot of the dataset in `folder`."""
    for name, painter in reported(PAINTERS.items(), len(PAINTERS), "plots"):
        with figure(folder / "plots", name) as canvas:
            painter(canvas, folder)
