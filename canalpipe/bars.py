"""Progress bars."""

import os
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm


def progress(unit: str, *, prints: bool = False, **settings: Any) -> "tqdm[Any]":
    """A bar on standard error, if that is a terminal or a notebook, and the work takes a second.

    A loop that `prints` to the terminal shows its progress so, and a bar would break its lines.
    """
    from tqdm import tqdm

    is_terminal = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    is_hidden = not (is_terminal or is_notebook) or (prints and sys.stdout.isatty())
    look: dict[str, Any] = {"delay": 1, "leave": False, "dynamic_ncols": True}
    return tqdm(unit=f" {unit}", disable=is_hidden, **look, **settings)
