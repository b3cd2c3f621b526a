"""A fit in a few plain lines."""

from collections.abc import Iterator, Mapping
from math import log10

import pandas as pd

from canalpipe.wording import listed

_MOST_LINES = 8


def overview(
    rules: pd.DataFrame,
    contradictions: pd.DataFrame,
    missed: Mapping[str, list[str]],
    total: int | None,
    what: str,
) -> str:
    """How many models fit, which rules are settled, and what stands in the way.

    `missed` has, for each target, the observations that all its candidates get wrong.
    """
    fitted = rules[rules["problem"].isna()]
    lines = [*_headline(fitted, total, what)]
    settled = fitted[fitted["candidates"] == 1]
    if len(settled):
        lines.append(f"The data settle {len(settled):,} of the {len(rules):,} rules:")
    elif len(fitted):
        lines.append(f"The data settle none of the {len(rules):,} rules.")
    lines += _some([f"  {row.target} = {row.rule}" for row in settled.itertuples()], "rules.csv")
    if len(settled) < len(fitted):
        target, count = max(
            zip(fitted["target"], fitted["candidates"], strict=True), key=lambda pair: pair[1]
        )
        lines.append(f"The least settled is {target}, with {_number(count)} possible rules.")
    if len(contradictions):
        lines.append("No rule of the class can meet all of these observations:")
        groups = contradictions.groupby("target", sort=False)
        firsts = {target: group[group["group"] == 1]["observation"] for target, group in groups}
        lines += _some(
            [f"  {t!s}: {listed([*names], '; ')}" for t, names in firsts.items()],
            "contradictions.csv",
        )
    if wrong := [f"  {target}: {listed(names, '; ')}" for target, names in missed.items() if names]:
        lines += ["Every best rule gets these wrong, so check them first:", *wrong[:_MOST_LINES]]
    left_out = rules[rules["problem"].notna()].itertuples()
    return "\n".join(lines + [f"{row.target} is left out: {row.problem}" for row in left_out])


def _headline(fitted: pd.DataFrame, total: int | None, what: str) -> Iterator[str]:
    if errors := sum(fitted["errors"]):
        yield (
            f"No model fits the data exactly, with {what}.\n"
            f"The best get {errors:,} of "
            f"{sum(fitted['observations']):,} observed values wrong."
        )
    if total is None:
        yield "The whole models are not counted, since a target is left out."
        return
    models = "1 model" if total == 1 else f"{_number(total)} models".capitalize()
    if errors:
        yield f"{models} {'does' if total == 1 else 'do'} that well."
    else:
        yield f"{models} {'fits' if total == 1 else 'fit'} the data, with {what}."


def _some(lines: list[str], file: str) -> list[str]:
    more = [f"  and {len(lines) - _MOST_LINES:,} more, in {file}"]
    return lines[:_MOST_LINES] + more if len(lines) > _MOST_LINES + 1 else lines


def _number(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"about 10^{log10(count):.0f}"
