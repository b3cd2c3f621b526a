"""Fitting rules to data: its speed beside listing, its growth, and how well it predicts."""

import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import canalpipe as cp
from benchmarks.experiments import experiments
from benchmarks.measure import Stopped, alternate, duration, report, side
from canalpipe.expressions.evaluation import evaluate, regulators

ROWS_SEEN = (2, 4, 8, 12)


def fitting() -> None:
    for n in (5, 6):
        ours, peer = alternate(partial(side, "our_fit", n, 8), partial(side, "listing_fit", n, 8))
        report(
            f"nested fits n = {n} / listing in NumPy",
            ours,
            peer,
            1,
            ours[0].answer == peer[0].answer,
        )
    for n in (8, 10, 12, 14, 16):
        usual, hardest = (side("our_fit", n, 40, all_off) for all_off in (False, True))
        print(
            f"  n = {n}, 40 observations: {duration(usual.seconds)}; with the target always off, "
            f"{duration(hardest.seconds)} and {hardest.megabytes} MB"
        )


def sketches() -> None:
    """Beside aeon: a published sketch, and then one target with ever more regulators."""
    if folder := os.environ.get("CANALPIPE_FITTING"):
        stem = f"{folder}/sketches/nsp9"
        ours, peer = alternate(
            partial(side, "our_sketch", stem, True, 3), partial(side, "aeon_sketch", stem, 3)
        )
        report("the sketch nsp9 / aeon", ours, peer, 1, ours[0].answer == peer[0].answer)
    else:
        print("nsp9: skipped, as CANALPIPE_FITTING is not set.")
    for use_signs, n in product((True, False), (4, 5, 6, 7)):
        with tempfile.TemporaryDirectory() as folder:
            _write_one_target(stem := f"{folder}/sketch", n, use_signs)
            own = side("our_sketch", stem, use_signs, 1)
            ours_said = f"{duration(own.seconds)}, {own.megabytes} MB" if own.answer else "refused"
            try:
                other = side("aeon_sketch", stem, 1, is_limited=True)
            except Stopped as stopped:
                peer_said = str(stopped)
            else:
                peer_said = f"{duration(other.seconds)}, {other.megabytes} MB"
                if own.answer not in (None, other.answer):
                    sys.exit(f"n = {n}: the two sides give different answers.")
        signs = "with signs" if use_signs else "no signs"
        print(f"  n = {n}, {signs}: canalpipe {ours_said}; aeon {peer_said}", flush=True)


def _write_one_target(stem: str, n: int, has_signs: bool) -> None:
    """Its regulators are inputs, and the data are 8 random rows of their majority."""
    names, arrow = [f"x{i}" for i in range(n)], "->" if has_signs else "-?"
    lines = (f"{name} -> {name}\n${name}: {name}\n{name} {arrow} y\n" for name in names)
    Path(f"{stem}.aeon").write_text("".join(lines))
    states = pd.DataFrame(product((0, 1), repeat=n), columns=names).sample(8, random_state=n)
    states.assign(y=(states.mean(axis=1) > 0.5).astype(int)).to_csv(f"{stem}.csv")


def cells() -> None:
    """Reading and fitting random values, which is the noisiest case, beside only reading them."""
    for size in (10_000, 100_000):
        values = np.random.default_rng(0).integers(0, 2, (size, 200))
        with tempfile.TemporaryDirectory() as folder:
            pd.DataFrame(values).add_prefix("g").to_csv(path := f"{folder}/cells.csv")
            sides = (partial(side, name, path) for name in ("our_cells", "pandas_cells"))
            ours, peer = alternate(*sides, rounds=3)
        agree = ours[0].answer == peer[0].answer
        report(f"fit 200 genes in {size:,} cells / read_csv", ours, peer, None, agree)


def accuracy() -> None:
    """Show `fit` some random rows of each published rule, and predict the others."""
    if not (folder := os.environ.get("CANALPIPE_MODELS")):
        print("accuracy: skipped, as CANALPIPE_MODELS is not set.")
        return
    rng, scores = np.random.default_rng(0), defaultdict(list)
    for signs, table in _published_rules(Path(folder)):
        names = [f"x{i}" for i in range(len(signs))]
        states = pd.DataFrame(
            np.indices((2,) * len(signs)).reshape(len(signs), -1).T, columns=names
        )
        wiring = [(name, "y", sign) for name, sign in zip(names, signs, strict=True)]
        order = rng.permutation(len(table))
        for size in ROWS_SEEN:
            seen, rest = order[:size], order[size:]
            data = states.assign(y=table).iloc[seen]
            shares = {"commoner output": np.full(len(rest), table[seen].mean())}
            for label, use_signs in (("nested", False), ("nested with signs", True)):
                found = cp.fit(wiring, steady_states=data, use_signs=use_signs)
                shares[label] = found.predict(states.iloc[rest])["y"].to_numpy(float)
            for label, share in shares.items():
                # A share of exactly 1/2 is half right.
                guesses = (np.sign(share - 0.5) + 1) / 2
                scores[size, label].append(1 - abs(guesses - table[rest]).mean())
    means = pd.Series({key: np.mean(each) for key, each in scores.items()}).unstack()
    print(f"Mean accuracy on the unseen rows of {len(scores[size, 'nested']):,} rules:")
    print(means.rename_axis("rows seen").round(3))
    experiments(Path(folder))


def _published_rules(folder: Path) -> Iterator[tuple[list[str], NDArray[np.int_]]]:
    """The signs and the table of each rule with 4 to 8 essential inputs."""
    for path in sorted(folder.glob("*.bnet")):
        model = cp.read(path)
        for rule, structure in zip(model.parsed, model.structures, strict=True):
            signs = dict(structure.signs)
            if 4 <= len(signs) <= 8:
                axes = np.indices((2,) * len(signs)).reshape(len(signs), -1).astype(bool)
                values = dict.fromkeys(regulators(rule.program), np.False_) | dict(
                    zip(signs, axes, strict=True)
                )
                table = evaluate(rule.program, values, np.True_)
                yield ["?+-"[sign] for sign in signs.values()], table.astype(int)
