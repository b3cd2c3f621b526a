"""A fit in a few plain lines. Only what is shown is worked out."""

from collections.abc import Iterable, Iterator, Sequence
from math import log10

import pandas as pd

from canalpipe.fitting.targets import FittedTarget
from canalpipe.wording import listed

_MOST_LINES, _MOST_NAMES = 8, 5


def overview(
    rules: pd.DataFrame, targets: Iterable[FittedTarget], total: int | None, what: str
) -> str:
    """How many models fit, which rules are settled, and what stands in the way."""
    fitted = rules[rules["problem"].isna()]
    noisy = [each for each in targets if each.candidates and each.candidates.errors]
    left_out = rules[rules["problem"].notna()].itertuples()
    lines = [
        *_headline(fitted, total, what),
        *_settled(fitted, len(rules)),
        *_conflicts(noisy),
        *(f"{row.target} is left out: {row.problem}" for row in left_out),
    ]
    return "\n".join(lines)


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


def _settled(fitted: pd.DataFrame, targets: int) -> Iterator[str]:
    settled = fitted[fitted["candidates"] == 1]
    if len(settled):
        yield f"The data settle {len(settled):,} of the {targets:,} rules:"
    elif len(fitted):
        yield f"The data settle none of the {targets:,} rules."
    shown = settled[: _how_many(len(settled))]
    for row in shown.itertuples():
        remark = "" if row.observations else "  (by the wiring alone)"
        yield f"  {row.target} = {row.rule}{remark}"
    if len(shown) < len(settled):
        yield f"  and {len(settled) - len(shown):,} more, in rules.csv"
    if len(settled) < len(fitted):
        pairs = zip(fitted["target"], fitted["candidates"], strict=True)
        target, count = max(pairs, key=lambda pair: pair[1])
        yield f"The least settled is {target}, with {_number(count)} possible rules."


def _conflicts(noisy: list[FittedTarget]) -> Iterator[str]:
    shown = noisy[: _how_many(len(noisy))]
    if shown:
        yield "No rule of the class can meet all of these observations:"
    yield from (_line(each, each.contradictions[0].steps.tolist()) for each in shown)
    if len(shown) < len(noisy):
        yield f"  and {len(noisy) - len(shown):,} more, in contradictions.csv"
    if wrong := [_line(each, each.missed) for each in shown if each.missed]:
        yield "Every best rule gets these wrong, so check them first:"
        yield from wrong


def _line(fitted: FittedTarget, steps: Sequence[int]) -> str:
    names = listed(map(fitted.target.steps.name, steps[:_MOST_NAMES]), "; ")
    more = f" and {len(steps) - _MOST_NAMES:,} more" if len(steps) > _MOST_NAMES else ""
    return f"  {fitted.target.name}: {names}{more}"


def _how_many(lines: int) -> int:
    """A line that said "and 1 more" would save nothing."""
    return lines if lines <= _MOST_LINES + 1 else _MOST_LINES


def _number(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"about 10^{log10(count):.0f}"
