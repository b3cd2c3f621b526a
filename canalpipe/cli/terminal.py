"""What commands write beside their results, and Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from tqdm import tqdm


@contextmanager
def dying_on_interrupt() -> Iterator[None]:
    """Let Ctrl-C end the process at once. Python's own handler waits for the current step."""
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def note(text: str, kind: str = "Note") -> None:
    """A remark on standard error."""
    click.echo(f"{kind}: {text}", err=True)


def progress(unit: str, *, prints: bool = False, **settings: Any) -> "tqdm[Any]":
    """A bar on standard error, if that is a terminal and the work takes over a second.

    A loop that `prints` to the terminal shows its progress so, and a bar would break its lines.
    """
    from tqdm import tqdm

    can_draw = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    is_hidden = not can_draw or (prints and sys.stdout.isatty())
    look: dict[str, Any] = {"delay": 1, "leave": False, "dynamic_ncols": True}
    return tqdm(unit=f" {unit}", disable=is_hidden, **look, **settings)
