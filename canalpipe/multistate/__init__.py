"""Canalizing functions whose inputs and output may have more than two levels.

A slice is the rows of a table at which one input has one level. There are four kinds of function,
each within the one before:

- `canalizing`: some slice is constant.
- `end_canalizing`: a slice at an input's lowest or highest level is constant.
- `end_nested`: removing constant end slices, one after another, leaves a constant.
- `strictly_nested`: end-nested, and each input acts through exactly one threshold.

The constant functions belong to the first three kinds.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
