"""`check_draws`: whether a generator's tables follow a class or a distribution."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import exp, log
from pathlib import Path
from typing import Any, Unpack

import numpy as np

from canalpipe.arguments import Bias, bias, real
from canalpipe.errors import InputError
from canalpipe.formats.tables.truth_tables import read_tables
from canalpipe.formats.text.opening import refusing
from canalpipe.functions.table_arguments import Tables, as_many, batches, is_value
from canalpipe.functions.tabulation import CONSTANTS, NamedTable, constant_table, is_bare_name
from canalpipe.notes import about, note
from canalpipe.random_rules import claims
from canalpipe.random_rules.choosing import DistributionSource, distribution_of
from canalpipe.random_rules.claims import Claim
from canalpipe.random_rules.draw_counts import Count, Draws, verdict
from canalpipe.theory.distributions.forced import Forced
from canalpipe.theory.distributions.kauffman import Kauffman
from canalpipe.theory.filters import FilterArguments, Filters, takes_filters
from canalpipe.theory.kinds.layered import NESTED
from canalpipe.theory.packed import MAX_N
from canalpipe.wording import counted, joined, listed, p_text, verb

ENOUGH_DRAWS = 100


@dataclass(frozen=True, repr=False)
class DrawCheck:
    """What `check_draws` found. Print it to read the finding.

    Attributes
    ----------
    passed : bool
        No draw lies outside, `p_value` is not below the level, and there were 100 draws or more.
    outside : int
        The draws that the class or the distribution never gives.
    p_value : float
        If the claim is right, a value this small has at most this chance. It is corrected for the
        number of tests, and is 0 if a draw lies outside.
    summary : str
        The finding.
    too_few : bool
        The draws did not fail, but were too few to pass.
    fits_instead : tuple of str
        After a failure, the well-known distributions that the draws do fit.

    Examples
    --------
    >>> check_draws(["0001", "0110"], kind="nested").outside
    1
    """

    passed: bool
    outside: int
    p_value: float
    summary: str
    too_few: bool = False
    fits_instead: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return self.summary


@takes_filters
def check_draws(
    tables: Tables | os.PathLike[str],
    p: Bias = 0.5,
    *,
    distribution: DistributionSource = None,
    signs: str | None = None,
    unate: bool = False,
    level: float = 0.001,
    **filters: Unpack[FilterArguments],
) -> DrawCheck:
    """Test whether some truth tables are drawn as `sample` draws them with the same arguments.

    It counts the draws outside the class. It then sets counts against exact chances: of single
    functions, of weights and layers, and of which input decides at which value. The order of the
    draws is not tested.

    Parameters
    ----------
    tables : list, array or path
        The draws, all with the same n, in any form that `classify` takes, or a file with one on
        each line. The inputs of formulas are taken in the order of their names. Use 10,000 draws
        or more to find a subtle fault.
    p : float, str, Fraction or Decimal, default 0.5
        The bias. At 1/2, the claim is that all members of the class are equally likely.
    DISTRIBUTION
    FILTERS
    SIGNS
    level : float, default 0.001
        The most that the chance may be of failing a generator that is right.

    Returns
    -------
    DrawCheck
        Print it to read the finding. In a test, assert its `passed`.

    Raises
    ------
    InputError
        If the tables cannot be read or differ in length, or the class has nothing to draw.

    Examples
    --------
    >>> import canalpipe as cp
    >>> tables = cp.sample(4, size=10_000, distribution="parameter_uniform", rng=1)
    >>> found = cp.check_draws(tables, kind="nested")
    >>> found.passed, found.fits_instead
    (False, ('the distribution parameter_uniform',))
    """
    log_level, draws = log(_level(level)), _draws_of(tables)
    if distribution is None:
        chosen = Filters.checked(draws.n, MAX_N, filters, signs, unate).offered_for("draws")
        claim = claims.of_class(chosen, bias(p))
    else:
        found = distribution_of(distribution, p, filters, signs=signs, unate=unate)
        claim = claims.of_distribution(found, draws.n)
    log_chances = draws.fact(claim.log_chances)
    is_outside = np.isneginf(log_chances)
    subject = f"The {counted(draws.total, 'draw')} of {counted(draws.n, 'input')}"
    do_not_fit = f"{subject} {'does' if draws.total == 1 else 'do'} not fit {claim.name}"
    if outside := draws.count(is_outside):
        p_value, has_failed = 0.0, True
        lines = [f"{do_not_fit}: {_never_drawn(draws, is_outside)}"]
    else:
        log_p, furthest = verdict(draws, claim, log_chances)
        p_value, has_failed = exp(log_p), log_p < log_level
        if has_failed:
            lines = [f"{do_not_fit} ({p_text(p_value)}).", *_furthest_off(furthest)]
        elif draws.total < ENOUGH_DRAWS:
            summary = (
                f"{subject} {verb('are', draws.total)} too few to tell. Nothing speaks against "
                f"{claim.name}, but a pass needs {ENOUGH_DRAWS} draws, and 10,000 are better."
            )
            return DrawCheck(False, 0, p_value, summary, too_few=True)
        else:
            lines = [f"{subject} fit {claim.name} ({p_text(p_value)})."]
            lines += _furthest_off(furthest, ", but within chance")
    others = _fitting_instead(draws, claim, log_level) if has_failed else ()
    if others:
        lines.append(f"They fit {joined(others)} instead.")
    elif outside:
        lines += _without_degenerate(draws, log_level)
    return DrawCheck(not has_failed, outside, p_value, "\n".join(lines), fits_instead=others)


def _level(level: object) -> float:
    chance = real("level", level)
    if not 0 < chance < 1:
        raise InputError(f"level is {level}, but it must lie above 0 and below 1.")
    return chance


def _names_a_file(given: object) -> bool:
    """A bare name is taken for a file, even a missing one, and not for a single draw."""
    if isinstance(given, str):
        return os.path.lexists(given) or is_bare_name(given)
    return isinstance(given, os.PathLike)


def _tables_in(path: Path) -> list[str]:
    with refusing(str(path)), about(str(path)), path.open("rb") as file:
        read = read_tables(file, row_per_state=False, with_constants=True)
        return [table for batch in read for table in batch]


def _is_constant(draw: object) -> bool:
    return isinstance(draw, str) and draw in CONSTANTS


def _draws_of(tables: Any) -> Draws:
    if _names_a_file(tables):
        tables = _tables_in(Path(tables))
    elif isinstance(tables, list | tuple) and not all(map(is_value, tables)):
        tables = [constant_table(each) if _is_constant(each) else each for each in tables]
    many = as_many(tables, "tables")
    if len(many) == 0:
        raise InputError("there are no draws to check.")
    if formulas := _formulas_among(many):
        names = _inputs_of(formulas)
        many = [_over(names, each) if isinstance(each, NamedTable) else each for each in many]
    packed = list(batches(many))
    for positions, n, _ in packed:
        if n != packed[0][1]:
            raise InputError(
                f"draw {positions[0] + 1:,} has {counted(n, 'input')}, but the first has "
                f"{packed[0][1]}. Check each number of inputs on its own."
            )
    return Draws(np.hstack([words for _, _, words in packed]), packed[0][1])


def _formulas_among(tables: Any) -> list[NamedTable]:
    """Those that name an input. An array of numbers has none, and is not gone through."""
    if isinstance(tables, np.ndarray):
        return []
    return [table for table in tables if isinstance(table, NamedTable) and table.names]


def _inputs_of(formulas: Sequence[NamedTable]) -> list[str]:
    names = sorted({name for each in formulas for name in each.names}, key=_in_natural_order)
    if len(names) > max(len(each.names) for each in formulas):
        raise InputError(
            f"no formula names all the inputs, which are {listed(names)}. Give every draw the "
            "same names, or give truth tables."
        )
    note(f"the formulas' inputs are taken in the order {listed(names, most=MAX_N)}.")
    return names


def _over(names: Sequence[str], formula: NamedTable) -> str:
    """A formula names its deciding input first, and may leave out those that it ignores."""
    order = [*formula.names, *(name for name in names if name not in formula.names)]
    outputs = np.frombuffer(formula.encode(), np.uint8).repeat(2 ** len(order) // len(formula))
    cube = outputs.reshape((2,) * len(names)).transpose([*map(order.index, names)])
    return cube.tobytes().decode()


def _in_natural_order(name: str) -> list[str]:
    """x2 comes before x10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split("([0-9]+)", name)]


def _never_drawn(draws: Draws, is_outside: Any) -> str:
    table = min(np.flatnonzero(is_outside).tolist(), key=draws.firsts.__getitem__)
    number = draws.count(is_outside)
    return (
        f"{number:,} {'lies' if number == 1 else 'lie'} outside.\n"
        f"The first is draw {draws.firsts[table] + 1:,}, which is {draws.text(table)}."
    )


def _furthest_off(count: Count | None, remark: str = "") -> Iterator[str]:
    if count and count.observed != count.expected:
        expected = f"{count.expected:,.0f}" if count.expected >= 10 else f"{count.expected:.2g}"
        yield (
            f"Furthest off{remark}: {count.what} in {counted(count.observed, 'draw')}, where "
            f"chance gives {expected}."
        )


def _fits(draws: Draws, claim: Claim, log_level: float) -> bool:
    log_chances = draws.fact(claim.log_chances)
    if draws.total < ENOUGH_DRAWS or np.isneginf(log_chances).any():
        return False
    return verdict(draws, claim, log_chances).log_p >= log_level


def _fitting_instead(draws: Draws, failed: Claim, log_level: float) -> tuple[str, ...]:
    others = (claim for claim in _well_known(draws) if claim.name != failed.name)
    return tuple(claim.name for claim in others if _fits(draws, claim, log_level))


def _without_degenerate(draws: Draws, log_level: float) -> Iterator[str]:
    """BoolNet's nested generator is so, until a network drops the rules that ignore an input."""
    uses_all = draws.fact(lambda tables: tables.essential == draws.n)
    if uses_all.any() and not uses_all.all():
        by_parameters = claims.of_distribution(Kauffman(Fraction()), draws.n)
        if _fits(draws.only(uses_all), by_parameters, log_level):
            yield f"Those that use every input fit {by_parameters.name}."


def _well_known(draws: Draws) -> Sequence[Claim]:
    """Of Kauffman's, the whole ALPHA that makes the draws likeliest."""
    n, half = draws.n, Fraction(1, 2)
    by_alpha = [claims.of_distribution(Kauffman(Fraction(alpha)), n) for alpha in range(11)]
    classes = Filters(n), Filters(n, nondegenerate=True), Filters(n, kind=NESTED)
    return [
        max(by_alpha, key=lambda claim: float(draws.times @ draws.fact(claim.log_chances))),
        *(claims.of_distribution(Forced(each), n) for each in (False, True)),
        *(claims.of_class(each, half) for each in classes),
    ]
