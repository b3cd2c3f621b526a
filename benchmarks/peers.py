"""Each piece of work beside its peer."""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from decimal import Decimal
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measure import Run, command, report, side

HERE = Path(__file__).parent
_SAMPLING_TARGETS = {3: 500, 5: 500, 8: 150, 12: 100}


def _present(found: object, work: str, install: str) -> bool:
    if not found:
        print(f"{work}: skipped, as the peer is not installed. Install it with `{install}`.")
    return bool(found)


def _has_boolforge(work: str) -> bool:
    return _present(find_spec("boolforge"), work, "pip install boolforge==1.0.2")


def _self_timed(*words: str | Path) -> Run:
    """A peer's script, which prints its seconds and then its answers."""
    run = command(*words)
    seconds, *answers = run.answer.split()
    return Run(float(seconds), run.megabytes, answers)


def counts() -> None:
    work = "counts to n = 26 / PARI/GP"
    if _present(shutil.which("gp"), work, "apt-get install pari-gp"):
        ours = side("our_counts", 26)
        peer = _self_timed("gp", "--quiet", "--fast", "--stacksize", "1G", HERE / "counts.gp")
        digest = hashlib.sha256("\n".join(peer.answer).encode()).hexdigest()
        report(work, ours, peer, 8, ours.answer == digest)


def probabilities() -> None:
    ours, peer = side("our_probabilities"), side("mpmath_probabilities")
    pairs = [(Decimal(a), Decimal(b)) for a, b in zip(ours.answer, peer.answer, strict=True)]
    # The peer's last digits are not reliable, so the two need agree only to 25.
    agree = all(abs(b / a - 1 if a else b) < Decimal("1e-25") for a, b in pairs)
    report("probability_by_k / mpmath", ours, peer, 3, agree)
    print(
        f"  mpmath has wrong digits in {sum(a != b for a, b in pairs):,} of {len(pairs):,} values"
    )


def census() -> None:
    work = "census, a function / BoolForge"
    if _has_boolforge(work):
        ours, peer = side("our_census"), side("boolforge_census")
        # The total is the paper's |C| at n = 5.
        report(work, ours, peer, 10_000, ours.answer == [1_292_276, peer.answer])


def _canalizing(runs: Iterable[Run]) -> bool:
    """Draws cannot be equal, and the distributions differ, so each draw's class is compared."""
    with tempfile.NamedTemporaryFile("w") as file:
        print(*(table for run in runs for table in run.answer), file=file, flush=True)
        return bool(side("all_canalizing", file.name).answer)


def sampling() -> None:
    if not _has_boolforge("sampling"):
        return
    library = ["Rscript", "-e", "library(BoolNet)"]
    boolnet = _present(
        shutil.which("Rscript") and not subprocess.run(library, capture_output=True).returncode,
        "sampling / BoolNet",
        "apt-get install r-cran-boolnet",
    )
    for n, target in _SAMPLING_TARGETS.items():
        ours, peer = side("our_sample", n, "0.5"), side("boolforge_sample", n)
        report(f"sample n = {n}, a draw / BoolForge", ours, peer, target, _canalizing([ours, peer]))
        single = side("our_sample", n, "0.5", True)
        report("  drawn one at a time / BoolForge", single, peer, 1, _canalizing([single]))
        if boolnet:
            peer = _self_timed("Rscript", HERE / "sample.R", str(n))
            report("  in a batch / BoolNet", ours, peer, target, _canalizing([peer]))
        # Rejection is at its worst with a handful of rows of the rarer value.
        biases = ("0.3", "0.9", "0.99", "0.999999", f"2/{2**n}", f"5/{2**n}")
        runs = {p: side("our_sample", n, p) for p in biases}
        p = max(runs, key=lambda each: runs[each].seconds)
        report(f"  slowest bias, {p} / p = 0.5", runs[p], ours, 1 / 3, _canalizing(runs.values()))


def classifying() -> None:
    if _has_boolforge("classifying"):
        for n in (5, 8):
            ours, peer = side("our_classify", n), side("boolforge_classify", n)
            work = f"classify n = {n}, a table / BoolForge"
            report(work, ours, peer, 100, ours.answer == peer.answer)
