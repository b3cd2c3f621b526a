"""A setting for the processes that canalpipe starts. The library leaves its caller's alone."""

import gc


def collect_seldom() -> None:
    """Tables and analyses make millions of small objects, and few cycles."""
    gc.set_threshold(100_000)
