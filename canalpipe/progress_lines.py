"""Progress lines for workflow jobs, which share one terminal and so cannot draw bars."""

import logging
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
_QUIET_SECONDS = 5


def reported(items: Iterable[T], total: int, unit: str) -> Iterator[T]:
    """Pass items through, and log how far they have got every few seconds."""
    last = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        if time.monotonic() - last >= _QUIET_SECONDS:
            logging.getLogger(__name__).info("%s of %s %s", f"{done:,}", f"{total:,}", unit)
            last = time.monotonic()
