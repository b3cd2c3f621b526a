"""Exact counts, certified probabilities and exact samples of canalizing Boolean functions."""

from importlib import import_module

import lazy_loader

# __init__.pyi lists the public names. Each is imported on first use, so that a count does not wait
# for pandas or matplotlib.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    return _public(name)
