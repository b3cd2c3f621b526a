"""What an analysis found, in sentences."""

from collections.abc import Iterator
from math import fsum

import pandas as pd

from canalpipe.analyses.baselines import MAX_INPUTS_UNATE
from canalpipe.arguments import shorten
from canalpipe.wording import SIGNIFICANT, counted, p_text

NEAR_ONE = 0.1
_ASSUMPTION = "The test assumes that each rule is an independent, uniform draw from its baseline."


def boolean_findings(rules: pd.DataFrame, models: pd.DataFrame) -> Iterator[str]:
    """The share of canalizing and nested rules against the unate baseline, and what that means."""
    tested = models[(models["baseline"] == "unate") & (models["rules"] > 0)]
    canalizing, nested = (tested[tested["measure"] == each] for each in ("canalizing", "nested"))
    wide = rules[rules["essential"] > MAX_INPUTS_UNATE]
    if len(canalizing):
        among = f"In {len(canalizing):,} models, " if len(canalizing) > 1 else ""
        total, observed = canalizing["rules"].sum(), canalizing["observed"].sum()
        yield (
            f"{among}{observed:,.0f} of {total:,} rules are canalizing, where the fair (unate) "
            f"baseline gives {_expected(canalizing)}."
        )
        yield _verdict(canalizing, rules["chance_canalizing_unate"])
        yield (
            f"{nested['observed'].sum():,.0f} of them are nested canalizing, "
            f"where that baseline gives {_expected(nested)}."
        )
        yield _verdict(nested, rules["chance_nested_unate"])
    yield from _among_read_once(models)
    if len(canalizing):
        yield _ASSUMPTION
    if len(wide):
        yield (
            f"Rules of over {MAX_INPUTS_UNATE} inputs are too wide for the unate test: "
            f"{(wide['k'] > 0).sum():,} of {len(wide):,} such rules are canalizing."
        )


def _among_read_once(models: pd.DataFrame) -> Iterator[str]:
    """One sentence, on two lines."""
    tested = models[(models["baseline"] == "read_once") & (models["rules"] > 0)]
    canalizing, nested = (tested[tested["measure"] == each] for each in ("canalizing", "nested"))
    if len(canalizing):
        yield (
            f"Among the {counted(canalizing['rules'].sum(), 'read-once rule')}, "
            f"{canalizing['observed'].sum():,.0f} are canalizing and "
            f"{nested['observed'].sum():,.0f} nested, where the read-once\n"
            f"baseline gives {_expected(canalizing)} and {_expected(nested)}."
        )


def sensitivity_findings(
    rules: pd.DataFrame, models: pd.DataFrame, ranking: pd.DataFrame
) -> Iterator[str]:
    """The mean sensitivity against the unate baseline and against 1, and who has most of it."""
    regulated = rules[~rules["input"]]
    if regulated.empty:
        return
    mean = fsum(regulated["sensitivity"]) / len(regulated)
    fair = models[(models["measure"] == "sensitivity") & (models["baseline"] == "unate")]
    covered = fair["rules"].sum()
    if not covered:
        yield f"The mean sensitivity is {mean:.3f}."
    else:
        observed, expected = (fair[column].sum() / covered for column in ("observed", "expected"))
        against = f"{observed:.3f}, where the fair (unate) baseline gives {expected:.3f}."
        if covered == len(regulated):
            yield f"The mean sensitivity is {against}"
        else:
            yield f"Up to {MAX_INPUTS_UNATE} inputs, the mean sensitivity is {against}"
            yield f"Over all the rules, it is {mean:.3f}."
    side, course = "near", "keeps its size"
    if abs(mean - 1) > NEAR_ONE:
        side, course = ("below", "dies out") if mean < 1 else ("above", "spreads")
    yield f"That mean is {side} 1, which suggests that in a random state a small change {course}."
    yield "For what follows over time, and for a test against null models, use compare."
    if ranking["model"].nunique() == 1:
        top = ranking.head(3)
        pairs = zip(top["regulator"], top["activity"], strict=True)
        named = ", ".join(f"{shorten(name)} ({activity:.2f})" for name, activity in pairs)
        yield f"The most active regulators, summed over their targets: {named}."


def multivalued_findings(table: pd.DataFrame) -> Iterator[str]:
    """The multi-valued rules against chance. One input leaves nothing to chance."""
    rules = table[~table["input"]]
    if not len(rules):
        return
    several = rules[rules["levels"].str.contains(";")]
    compared = several[several["chance_end_nested"].notna()]
    yield (
        f"Multi-valued rules, counted apart: {len(rules):,}, "
        f"of which {len(several):,} have two or more inputs."
    )
    if len(compared):
        canalizing, nested = (
            f"{compared[kind].sum():,} are {kind.replace('_', '-')} "
            f"({fsum(compared[f'chance_{kind}']):,.2f} by chance)"
            for kind in ("end_canalizing", "end_nested")
        )
        which = (
            "those" if len(compared) == len(several) else f"the {len(compared):,} with a baseline"
        )
        yield f"Of {which}, {canalizing} and {nested}."


def _expected(rows: pd.DataFrame) -> str:
    total = rows["expected"].sum()
    about = f"about {total:,.0f}" if total >= 10 else f"about {total:.1f}"
    return about if len(rows) > 1 else f"{about} ({p_text(rows['p_value'].iloc[0])})"


def _verdict(rows: pd.DataFrame, chances: pd.Series) -> str:
    if not any(0 < chance < 1 for chance in chances.dropna()):
        return "The test cannot tell: for rules like these, the baseline leaves nothing to chance."
    significant = sum(p < SIGNIFICANT for p in rows["p_value"])
    if len(rows) > 1:
        return (
            f"The excess is significant in {significant:,} of the models "
            f"(p < {SIGNIFICANT}, each tested on its own)."
        )
    return "That is more than chance explains." if significant else "Chance can explain that."
