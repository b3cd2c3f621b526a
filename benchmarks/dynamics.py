"""Null models and their steady states, beside BoolForge, which lists all states."""

import os
from functools import partial
from importlib.util import find_spec

from benchmarks.measure import alternate, duration, report, side

SIZE = 200


def dynamics() -> None:
    """canalpipe has one worker, whose start is timed too."""
    if not (folder := os.environ.get("CANALPIPE_MODELS")):
        print("dynamics: skipped, as CANALPIPE_MODELS is not set.")
        return
    if find_spec("numba"):
        sides = ("our_null_models", "boolforge_null_models")
        runs = (partial(side, name, f"{folder}/026.bnet", SIZE) for name in sides)
        ours, peer = alternate(*runs, rounds=3)
        work = f"{SIZE} null models of 18 nodes / BoolForge"
        report(work, ours, peer, 4, ours[0].answer == peer[0].answer)
    else:
        print("BoolForge: skipped, as its quick search needs numba: pip install numba")
    large = side("our_null_models", f"{folder}/076.bnet", SIZE)
    print(f"  {SIZE} null models of 51 nodes: {duration(large.seconds)}, {large.megabytes} MB")
