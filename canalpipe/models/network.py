"""Random networks, in the .bnet format."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import compress
from typing import Unpack

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import Bias, bias, flag, integer
from canalpipe.errors import InputError
from canalpipe.expressions.printing import bnet_lines
from canalpipe.functions import packed
from canalpipe.functions.classification import layer_of
from canalpipe.functions.formulas import Outline, literals_of, outlines
from canalpipe.functions.layered_sampler import LayeredSampler
from canalpipe.functions.sampling import Sampler, Seed, generator, packed_draws, sampler_for
from canalpipe.models.in_degrees import chances, listed_degrees
from canalpipe.theory import unate as unateness
from canalpipe.theory.filters import FilterArguments, Filters, takes_filters
from canalpipe.wording import counted

MAX_NODES = 10_000_000
MAX_INPUTS, MAX_INPUTS_NESTED = 12, packed.MAX_N


@takes_filters
def network(
    nodes: int,
    inputs: int | Iterable[int] | str,
    p: Bias = 0.5,
    *,
    activating: Bias | None = None,
    unate: bool = False,
    rng: Seed = None,
    **filters: Unpack[FilterArguments],
) -> str:
    """Draw a random Boolean network, and return it as the text of a .bnet file.

    Each node gets distinct regulators, chosen uniformly from all nodes, itself included. Its rule
    is drawn as by `sample`, and written as by `formula`.

    Parameters
    ----------
    nodes : int
        Number of nodes, which are named x1, x2, ...
    inputs : int, list of int, or str
        The number of regulators: one for all nodes, one for each, "poisson:MEAN", or
        "power:EXPONENT" for chances in proportion to 1 / k^EXPONENT. The most is 12, or 24 for
        nested rules. With `activating` or `unate`, it is 8 for canalizing rules and 7 for all
        rules. A distribution is cut to the range from 1 to that most, or to `nodes` if lower. In
        a list, 0 makes the node an input, which keeps its value.
    p : float, str, Fraction or Decimal, default 0.5
        The bias, as for `sample`.
    FILTERS
    activating : float, optional
        Each regulator only activates with this chance, and otherwise only inhibits.
    unate : bool, default False
        Each regulator only activates or only inhibits, and the rule is drawn among all such.
    rng : int or numpy.random.Generator, optional
        A seed, which gives the same network each time, or a generator.

    Returns
    -------
    str
        A header, then a line for each node. Without `nondegenerate`, a rule may ignore a
        regulator. It still names it, as ``(x | !x)``, so that the text keeps the wiring. To compute
        with such a network in biodivine-aeon, read it with ``repair_graph=True``.

    Raises
    ------
    InputError
        If a number of regulators is past a limit, or the class has no rule with that many.

    Examples
    --------
    >>> print(network(3, [2, 3, 0], kind="nested", activating=1, rng=1), end="")
    targets, factors
    x1, x1 & x3
    x2, x3 | (x1 & x2)
    x3, x3
    """
    lines = network_lines(nodes, inputs, p, activating, unate, rng, filters)
    return "".join(f"{line}\n" for line in lines)


def network_lines(
    nodes: int,
    inputs: object,
    p: Bias,
    activating: Bias | None,
    unate: bool,
    seed: Seed,
    filters: Mapping[str, object],
) -> Iterator[str]:
    """The lines of `network`, one at a time. All arguments are checked before the first."""
    nodes, exact, rng = integer("nodes", nodes, 1, MAX_NODES), bias(p), generator(seed)
    share = None if activating is None else float(bias(activating, "activating"))
    sign = "+" if share is not None else "?" if flag("unate", unate) else ""
    wiring = rng.spawn(1)[0]
    degrees, possible = _degrees(inputs, nodes, _most_inputs(filters, sign), wiring)
    counts = np.bincount(degrees, minlength=max(possible) + 1).tolist()
    rules = {
        n: _outlines(*_class(n, filters, sign, exact, len(possible) > 1), counts[n], rng)
        for n in possible
        if n
    }
    return bnet_lines(_wired(degrees, rules, share, wiring), {})


def _wired(
    degrees: NDArray[np.int64],
    rules: Mapping[int, Iterator[Outline]],
    activating: float | None,
    rng: np.random.Generator,
) -> Iterator[tuple[str, str]]:
    """Each node, and its rule on regulators that are drawn for it."""
    for node, n in enumerate(degrees, 1):
        if not n:
            yield f"x{node}", f"x{node}"
            continue
        regulators = sorted(rng.choice(len(degrees), n, replace=False).tolist())
        names = [f"x{each + 1}" for each in regulators]
        inhibitors = [] if activating is None else [*compress(names, rng.random(n) >= activating)]
        literals = literals_of(names, inhibitors)
        yield f"x{node}", _naming_all(next(rules[n]), literals)


def _most_inputs(filters: Mapping[str, object], sign: str) -> int:
    """Where a distribution of in-degrees is cut."""
    if filters.get("kind") == "nested":
        return MAX_INPUTS_NESTED
    return unateness.MAX_CORE + (filters.get("kind") != "any") if sign else MAX_INPUTS


def _degrees(
    inputs: object, nodes: int, most: int, rng: np.random.Generator
) -> tuple[NDArray[np.int64], list[int]]:
    """Each node's in-degree, and those that another seed could give too."""
    if (listed := listed_degrees(inputs, nodes)) is not None:
        if max(listed) > MAX_INPUTS_NESTED:
            raise _too_wide(max(listed))
        return np.broadcast_to(listed, nodes), sorted(set(listed))
    possible = list(range(1, min(nodes, most) + 1))
    return rng.choice(possible, nodes, p=chances(str(inputs), len(possible))), possible


def _too_wide(n: int) -> InputError:
    return InputError(
        f"inputs is {n:,} for a node, but the limit is {MAX_INPUTS}, or {MAX_INPUTS_NESTED} with "
        'kind "nested".'
    )


def _class(
    n: int, filters: Mapping[str, object], sign: str, p: Fraction, mixed: bool
) -> tuple[Filters, Sampler]:
    try:
        chosen = Filters.checked(n, MAX_INPUTS_NESTED, filters)
        if n > MAX_INPUTS and not chosen.is_nested:
            raise _too_wide(n)
        chosen = chosen.with_signs(sign * n or None, False)
        return chosen, sampler_for(chosen, p)
    except InputError as error:
        place = f"for a node with {counted(n, 'regulator')}: " if mixed else ""
        raise InputError(f"{place}{error}") from None


def _outlines(
    chosen: Filters, sampler: Sampler, size: int, rng: np.random.Generator
) -> Iterator[Outline]:
    if chosen.is_nested and isinstance(sampler, LayeredSampler):
        # No table is made: at 24 inputs, one takes 16 MB.
        while size:
            batch = sampler.draw_layers(rng, size)
            size -= len(batch)
            yield from (Outline([layer_of(*each, chosen.n) for each in drawn]) for drawn in batch)
    else:
        for words in packed_draws(sampler, size, rng):
            yield from outlines(words, chosen.n)


def _naming_all(outline: Outline, literals: list[tuple[str, str]]) -> str:
    """The formula, with a factor that is always true for each regulator that it ignores."""
    text, used = outline.text(literals), outline.used
    if len(used) == len(literals):
        return text
    ignored = [sorted(pair, key=len) for i, pair in enumerate(literals) if i not in used]
    if text == "0":
        return " | ".join("({} & {})".format(*pair) for pair in ignored)
    factors = [] if text == "1" else [f"({text})" if "|" in text else text]
    return " & ".join([*factors, *("({} | {})".format(*pair) for pair in ignored)])
