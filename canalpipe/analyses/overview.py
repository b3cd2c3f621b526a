"""An analysis as text for a terminal: what was found, and then a short table."""

from collections.abc import Iterator

import pandas as pd

from canalpipe.analyses.baselines import MAX_INPUTS, MAX_INPUTS_UNATE
from canalpipe.analyses.findings import boolean_findings, multivalued_findings, sensitivity_findings
from canalpipe.analyses.summary import EXPECTED

_MEASURES = {"canalizing": " canalizing ", "nested": " nested canalizing "}
_LEGEND = f"""\
A baseline is the number that random rules with the same inputs would give, on average.
  uniform: any such rules.
  weight:  rules that are on in as many states as the real ones.
  unate:   the same, and unate (each input only activates or only inhibits) if the real rule is.
  depth:   rules with the real ones' weight and canalizing depth.
  read-once: rules of that weight that AND, OR and NOT can write with each input named once.
The total covers up to {MAX_INPUTS} inputs. The unate baseline covers up to {MAX_INPUTS_UNATE}.
The line 3-{MAX_INPUTS_UNATE} sums those rows, since with fewer inputs the weight decides."""


def overview(
    rules: pd.DataFrame,
    summary: pd.DataFrame,
    models: pd.DataFrame,
    multivalued: pd.DataFrame,
    ranking: pd.DataFrame,
) -> str:
    """Paragraphs, with an empty line between them."""
    parts = [
        "\n".join(boolean_findings(rules, models)),
        "\n".join(sensitivity_findings(rules, models, ranking)),
        _table(summary) if len(summary) else "",
        "\n".join(_remarks(rules, summary, models)),
        "\n".join(multivalued_findings(multivalued)),
    ]
    return "\n\n".join(filter(None, parts)) or "There is no rule to count."


def _table(summary: pd.DataFrame) -> str:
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
        "inputs  rules" + "  observed  uniform   weight    unate" * len(_MEASURES),
        *(_line(label, rows) for label, rows in groups if len(rows)),
    ]
    return "\n".join(lines)


def _remarks(rules: pd.DataFrame, summary: pd.DataFrame, models: pd.DataFrame) -> Iterator[str]:
    wide = summary[(summary["inputs"] > MAX_INPUTS) & (summary["measure"] == "nested")]
    if len(summary):
        yield _LEGEND
    if without := wide["rules"].sum():
        yield f"Rules with more than {MAX_INPUTS} inputs, and so no baseline: {without}."
    if copies := rules["input"].sum():
        yield f"Input nodes, whose rules only copy them, not counted: {copies}."
    sums = models[models["measure"] == "sensitivity"].groupby("baseline").sum(numeric_only=True)
    if sums["rules"].any():
        means = sums.div(sums["rules"], axis=0)
        yield (
            f"Mean sensitivity in the total: {means['observed']['weight']:.3f}. "
            f"Other baselines: weight {means['expected']['weight']:.3f}, "
            f"depth {means['expected']['depth']:.3f}."
        )


def _line(label: object, rows: pd.DataFrame) -> str:
    cells = [f"{label:>6}", f"{rows[rows['measure'] == 'nested']['rules'].sum():>6}"]
    for measure in _MEASURES:
        chosen = rows[rows["measure"] == measure]
        cells.append(f"{chosen['observed'].sum():>9}")
        for column in EXPECTED.values():
            covered = chosen[column].notna().all()
            cells.append(f"{chosen[column].sum():>8.2f}" if covered else f"{'-':>8}")
    return " ".join(cells)
