"""An analysis as a short table for a terminal."""

import pandas as pd

from canalpipe.models.baselines import MAX_INPUTS, MAX_INPUTS_UNATE
from canalpipe.models.summary import EXPECTED

_MEASURES = {"canalizing": " canalizing ", "nested": " nested canalizing "}


def overview(rules: pd.DataFrame, summary: pd.DataFrame, models: pd.DataFrame) -> str:
    """A line for each number of inputs, then the totals, each labelled with what it covers."""
    inputs = summary["inputs"]
    narrow, wide = summary[inputs <= MAX_INPUTS], summary[inputs > MAX_INPUTS]
    # With fewer than 3 inputs, the weight leaves nothing to chance.
    groups = [
        *narrow.groupby("inputs"),
        (f"3-{MAX_INPUTS_UNATE}", summary[inputs.between(3, MAX_INPUTS_UNATE)]),
        ("total", narrow),
        (f">{MAX_INPUTS}", wide),
    ]
    lines = [
        f"{'':13}" + "".join(f"  {title:-^35}" for title in _MEASURES.values()),
        "inputs  rules" + "  observed  uniform  matched    unate" * len(_MEASURES),
        *(_line(label, rows) for label, rows in groups if len(rows)),
        "Expected by chance: uniform over all weights; matched to each rule's weight; and also to",
        f"whether it is unate, up to {MAX_INPUTS_UNATE} inputs. "
        f"The total covers up to {MAX_INPUTS} inputs.",
    ]
    if len(wide):
        without = wide[wide["measure"] == "nested"]["rules"].sum()
        lines.append(f"Rules with more than {MAX_INPUTS} inputs, and so no baseline: {without}.")
    if copies := rules["input"].sum():
        lines.append(
            f"Rules that only copy their target, and so are inputs, not counted: {copies}."
        )
    if len(narrow):
        sums = models[models["measure"] == "sensitivity"].groupby("baseline").sum(numeric_only=True)
        means = sums.div(sums["rules"], axis=0)
        lines.append(
            f"Mean sensitivity in the total: {means['observed']['weight']:.3f}. Expected: "
            f"{means['expected']['weight']:.3f} by weight, "
            f"{means['expected']['depth']:.3f} by weight and depth."
        )
    return "\n".join(lines)


def _line(label: object, rows: pd.DataFrame) -> str:
    cells = [f"{label:>6}", f"{rows[rows['measure'] == 'nested']['rules'].sum():>6}"]
    for measure in _MEASURES:
        chosen = rows[rows["measure"] == measure]
        cells.append(f"{chosen['observed'].sum():>9}")
        for column in EXPECTED.values():
            covered = chosen[column].notna().all()
            cells.append(f"{chosen[column].sum():>8.2f}" if covered else f"{'-':>8}")
    return " ".join(cells)
