"""Exact counts, certified probabilities and exact samples of canalizing Boolean functions."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from canalpipe.dataset.loading import load
    from canalpipe.functions.classification import Layer, classify, layers
    from canalpipe.functions.sampling import sample
    from canalpipe.models.analysis import Analysis, analyze
    from canalpipe.theory.counts import count, count_text
    from canalpipe.theory.probabilities import probability

__all__ = [
    "Analysis",
    "Layer",
    "analyze",
    "classify",
    "count",
    "count_text",
    "layers",
    "load",
    "probability",
    "sample",
]

# Imported on first use, so that a count does not wait for pandas or matplotlib.
_HOMES = {
    "Analysis": "models.analysis",
    "Layer": "functions.classification",
    "analyze": "models.analysis",
    "classify": "functions.classification",
    "count": "theory.counts",
    "count_text": "theory.counts",
    "layers": "functions.classification",
    "load": "dataset.loading",
    "probability": "theory.probabilities",
    "sample": "functions.sampling",
}


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
