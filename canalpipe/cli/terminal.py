"""What commands write beside their results, and Ctrl-C."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import click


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
