"""What commands write, kept apart from the signs that they are working, and Ctrl-C."""

import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, TYPE_CHECKING, Any

import click

from canalpipe.cli import spinner

if TYPE_CHECKING:
    from tqdm import tqdm

_SPINNER = "canalpipe.spinner"


@contextmanager
def working(ctx: click.Context) -> Iterator[None]:
    """If standard error is a terminal, show a spinner there whenever it stays silent."""
    if not sys.stderr.isatty():
        yield
        return
    command = [sys.executable, "-I", "-S", spinner.__file__]
    with subprocess.Popen(command, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        ctx.meta[_SPINNER] = process
        yield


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


@contextmanager
def _writing(stream: IO[Any]) -> Iterator[None]:
    if _order(spinner.PAUSE):
        yield
        stream.flush()
        _order(spinner.RESTART if stream.isatty() else spinner.RESUME)
    else:
        yield


def _order(order: bytes) -> bool:
    """Whether there is a spinner, which has then been given the order."""
    ctx = click.get_current_context(silent=True)
    if not (process := ctx and ctx.meta.get(_SPINNER)):
        return False
    with suppress(BrokenPipeError):
        process.stdin.write(order)
        if order == spinner.PAUSE:
            process.stdout.read(1)
    return True


def await_typing(source: str) -> None:
    """Show no spinner from here on if the user is to type the input."""
    if source == "-" and sys.stdin.isatty() and _order(spinner.PAUSE):
        del click.get_current_context().meta[_SPINNER]


def show(*values: object, **options: Any) -> None:
    """`print`, with the spinner out of the way."""
    with _writing(options.get("file") or sys.stdout):
        print(*values, **options)


def show_bytes(data: bytes) -> None:
    """Write to standard output, whatever its encoding."""
    with _writing(sys.stdout):
        sys.stdout.buffer.write(data)


def note(text: str, kind: str = "Note") -> None:
    """A remark on standard error."""
    with _writing(sys.stderr):
        click.echo(f"{kind}: {text}", err=True)


class _BarStream:
    """Standard error, for a progress bar. The spinner takes over only if the bar stands still."""

    def write(self, text: str) -> None:
        show(text, end="", file=sys.stderr)

    def __getattr__(self, name: str) -> Any:
        return getattr(sys.stderr, name)


def progress(unit: str, **settings: Any) -> "tqdm[Any]":
    """A bar on standard error, if that is a terminal and the work takes over a second."""
    from tqdm import tqdm

    stream: Any = _BarStream()
    look: dict[str, Any] = {"delay": 1, "leave": False, "disable": None, "dynamic_ncols": True}
    return tqdm(unit=f" {unit}", file=stream, **look, **settings)
