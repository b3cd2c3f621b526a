"""A line on standard error that says that a command is working. This file runs as a process.

A thread would not do: Python runs no other thread during one long step of exact arithmetic.
Each byte on standard input is one of the orders below, and the end of input ends the process.
"""

import os
import select
import signal
import time
from contextlib import suppress
from itertools import cycle

# PAUSE erases the line, and is answered. RESTART also waits anew before drawing it.
PAUSE, RESUME, RESTART = b"p", b"r", b"s"
_QUIET_SECONDS, _TICK_SECONDS = 1.5, 0.2
_ERASE = b"\r\x1b[K"


def main() -> None:
    """Draw the line until the command has ended."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    start = time.monotonic()
    due, is_paused, is_drawn, frames = start + _QUIET_SECONDS, False, False, cycle("|/-\\")
    while True:
        if not select.select([0], [], [], _TICK_SECONDS)[0]:
            if not is_paused and (now := time.monotonic()) >= due:
                text = f"{next(frames)} Working, {now - start:.0f} s. Press Ctrl-C to stop."
                is_drawn = bool(os.write(2, _ERASE + text.encode()))
            continue
        order = os.read(0, 1)
        if is_drawn and order in (PAUSE, b""):
            is_drawn = not os.write(2, _ERASE)
        if not order:
            return
        if is_paused := order == PAUSE:
            os.write(1, order)
        elif order == RESTART:
            due = time.monotonic() + _QUIET_SECONDS


if __name__ == "__main__":
    with suppress(OSError):  # The command or its terminal has gone.
        main()
