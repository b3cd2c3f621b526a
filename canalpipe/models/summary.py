"""Observed against expected numbers of rules, by number of inputs."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from math import fsum

import pandas as pd

from canalpipe.models.baselines import MAX_INPUTS, Baselines, Chance
from canalpipe.models.structure import Structure

_COLUMNS = (
    "inputs",
    "measure",
    "rules",
    "observed",
    "expected_uniform",
    "expected_weight_matched",
    "rules_without_baseline",
)


def summarize(rules: Iterable[Structure], baselines: Baselines) -> pd.DataFrame:
    """A row for each number of inputs and each measure: canalizing, nested, k=1, k=2, ..."""
    groups: dict[int, list[Structure]] = defaultdict(list)
    for rule in rules:
        groups[rule.essential].append(rule)
    rows = [
        _row(n, measure, among, observed, baselines)
        for n in sorted(groups)
        for measure, among, observed in _measures(n, groups[n])
    ]
    return pd.DataFrame(rows, columns=list(_COLUMNS))


def _measures(n: int, rules: list[Structure]) -> Iterator[tuple[str, list[Structure], int]]:
    """Each measure, the rules that it is counted among, and how many of them have it."""
    canalizing = [rule for rule in rules if rule.direction != "none"]
    yield "canalizing", rules, len(canalizing)
    yield "nested", rules, sum(rule.depth == n for rule in rules)
    by_k = Counter(rule.k for rule in canalizing)
    for k in range(1, n + 1):
        if by_k[k] or (canalizing and n <= MAX_INPUTS):
            yield f"k={k}", canalizing, by_k[k]


def _row(
    n: int, measure: str, among: list[Structure], observed: int, baselines: Baselines
) -> tuple[object, ...]:
    if n > MAX_INPUTS:
        return n, measure, len(among), observed, float("nan"), float("nan"), len(among)

    def share(chance: Chance) -> float:
        if measure.startswith("k="):
            return chance.by_k[int(measure[2:]) - 1]
        return float(getattr(chance, measure))

    uniform = len(among) * share(baselines.chance(n, None))
    matched = fsum(share(baselines.chance(n, rule.weight)) for rule in among)
    return n, measure, len(among), observed, uniform, matched, 0


def overview(summary: pd.DataFrame) -> str:
    """The short table for a terminal."""

    def line(label: object, rows: pd.DataFrame) -> str:
        cells = [f"{label:>6}", f"{rows[rows['measure'] == 'nested']['rules'].sum():>6}"]
        for measure in ("canalizing", "nested"):
            chosen = rows[rows["measure"] == measure]
            cells.append(f"{chosen['observed'].sum():>11}")
            for column in ("expected_uniform", "expected_weight_matched"):
                cells.append(f"{chosen[column].sum():>8.2f}" if chosen[column].count() else " " * 8)
        return " ".join(cells).rstrip()

    narrow = summary[summary["inputs"] <= MAX_INPUTS]
    wide = summary[summary["inputs"] > MAX_INPUTS]
    lines = [
        f"{'':17}{' canalizing ':-^26}{'':4}{' nested canalizing ':-^26}",
        "inputs  rules" + "    observed  uniform  matched" * 2,
        *(line(n, rows) for n, rows in narrow.groupby("inputs")),
    ]
    if len(narrow):
        lines.append(line("total", narrow))
    if len(wide):
        without = wide[wide["measure"] == "nested"]["rules"].sum()
        lines.append(line(f">{MAX_INPUTS}", wide))
        lines.append(f"Rules with more than {MAX_INPUTS} inputs, and so no baseline: {without}.")
    lines.append("Expected by chance: uniform over all weights, or matched to each rule's weight.")
    return "\n".join(lines)
