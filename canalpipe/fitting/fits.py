"""How far some data pin the rules of a network down."""

import os
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache, cached_property, partial
from math import prod
from pathlib import Path
from typing import Any, overload

import pandas as pd

from canalpipe.arguments import flag, integer, naming_python_words, one_of, shorten
from canalpipe.decoding import check_encoding
from canalpipe.errors import InputError, warn_of
from canalpipe.expressions import printing
from canalpipe.files import write_text
from canalpipe.fitting.overview import overview
from canalpipe.fitting.sources import state_tables
from canalpipe.fitting.steps import read_steps, rows_of, values_of
from canalpipe.fitting.targets import FittedTarget, Target, fit_target
from canalpipe.formats.tables.layouts import Columns, check_columns
from canalpipe.formats.tables.observations import MISSING
from canalpipe.formats.tables.values import is_word
from canalpipe.functions.sampling import Seed, exact_generator, generator
from canalpipe.models.wiring import Wiring, wiring_of
from canalpipe.spreadsheet_cells import csv_text
from canalpipe.theory.counts import LongInt
from canalpipe.theory.families import KINDS
from canalpipe.wording import listed

FILES = ("rules.csv", "contradictions.csv", "fitted.bnet")
_COLUMNS = [
    "target",
    "regulators",
    "observations",
    "errors",
    "candidates",
    "rule",
    "signs",
    "problem",
]


class Fit:
    """The rules that fit some data best, as `fit` returns them. Print it for a summary.

    Attributes
    ----------
    rules : pandas.DataFrame
        A row for each `target`: its `regulators`, the number of `observations`, the fewest of them
        that a rule gets wrong (`errors`), the number of rules that do that well (`candidates`),
        the `rule` if there is just one, and the regulators' `signs`. For a target that is past a
        limit, `problem` says so, and the numbers are None.
    total : int or None
        The number of whole models: the product of the candidates. None if a target has a problem.
    contradictions : pandas.DataFrame
        For each `target` with errors, numbered `group`s of `observation`s that no rule can meet
        together, with the regulators' `state` and the target's `next` value.
    sources : tuple of str
        A line for the wiring and for each table, which says what was understood.
    notes : tuple of str
        Remarks on how the files were read.

    Examples
    --------
    >>> import canalpipe as cp
    >>> found = cp.fit([("A", "B", "+"), ("B", "B", "+")], steady_states={"A": 1, "B": 0})
    >>> found.total, found.rules["rule"].tolist()
    (1, ['A & B'])
    """

    def __init__(
        self,
        targets: dict[str, FittedTarget],
        wiring: Wiring,
        what: str,
        sources: Iterable[str],
        notes: Iterable[str],
        encoding: str | None,
    ) -> None:
        self._targets, self._wiring, self._what, self._encoding = targets, wiring, what, encoding
        self.sources, self.notes = tuple(sources), tuple(notes)
        self._names = printing.plain_names([*wiring.genes, *wiring.read.lone])
        counts = [each.candidates.count for each in targets.values() if each.candidates]
        self.total = LongInt(prod(counts)) if len(counts) == len(targets) else None
        self.rules = pd.DataFrame(map(self._row, targets), columns=_COLUMNS, dtype=object)
        self.rules = self.rules.astype({"observations": int})

    def __repr__(self) -> str:
        return overview(self.rules, self._targets.values(), self.total, self._what)

    @cached_property
    def contradictions(self) -> pd.DataFrame:
        rows = []
        for fitted in self._targets.values():
            target = fitted.target
            state_text = cache(partial(_state_text, target.regulators))
            for number, group in enumerate(fitted.contradictions, 1):
                for step, row, output in zip(*(each.tolist() for each in group), strict=True):
                    name = target.steps.name(step)
                    rows.append((target.name, number, name, state_text(row), output))
        return pd.DataFrame(rows, columns=["target", "group", "observation", "state", "next"])

    def candidates(self, target: str) -> Iterator[str]:
        """List the rules of a target that fit best. Each is found only as you ask for it.

        Parameters
        ----------
        target : str
            The name of a node with regulators.

        Returns
        -------
        iterator of str
            The formulas, each once.

        Raises
        ------
        InputError
            If there is no such target, or it has a problem.

        Examples
        --------
        >>> found = fit([("A", "C"), ("B", "C")], steady_states={"A": 1, "B": 1, "C": 1})
        >>> sorted(found.candidates("C"))
        ['!A | B', 'A & B', 'A | !B', 'A | B']
        """
        if (found := self._targets.get(target)) is None:
            known = shorten(", ".join(self._targets))
            raise InputError(f"target is {shorten(repr(target))}, but the targets are {known}.")
        if not found.candidates:
            raise InputError(f"{target} has no candidates: {found.problem}")
        names = printing.readable_names(found.target.regulators, self._names)
        return (next(found.target.formulas([table], names)) for table in found.candidates)

    @overload
    def sample(self, size: None = None, rng: Seed = None) -> str: ...
    @overload
    def sample(self, size: int, rng: Seed = None) -> list[str]: ...
    @naming_python_words
    def sample(self, size: int | None = None, rng: Seed = None) -> str | list[str]:
        """Draw whole models, exactly uniformly among those that fit best.

        Parameters
        ----------
        size : int, optional
            Number of models.
        rng : int or numpy.random.Generator, optional
            A seed, which gives the same models each time, or a generator.

        Returns
        -------
        str, or with `size` a list of str
            The text of a .bnet file. A target that has a problem gets a comment, and is an input.

        Raises
        ------
        InputError
            If `size` or the seed is negative.

        Examples
        --------
        >>> found = fit([("A", "B")], steady_states={"A": 1, "B": 0})
        >>> print(found.sample(), end="")
        targets, factors
        B, !A
        A, A
        """
        count = 1 if size is None else integer("size", size, 0)
        source = exact_generator(generator(rng))
        comments, drawn = [], {}
        for name, each in self._targets.items():
            if not each.candidates:
                comments.append(f"{self._names[name]} has no rule: {each.problem}")
            elif count:
                names = [self._names[regulator] for regulator in each.target.regulators]
                drawn[name] = list(each.target.formulas(each.candidates.draw(source, count), names))
        texts = [
            printing.bnet_text(((t, rules[i]) for t, rules in drawn.items()), self._names, comments)
            for i in range(count)
        ]
        return texts[0] if size is None else texts

    def predict(self, states: Any) -> pd.DataFrame:
        """Give the share of each target's candidates that turn it on, one step after some states.

        Parameters
        ----------
        states : path, DataFrame, dict, or a list of them
            As for `steady_states` in `fit`. Only the regulators are needed.

        Returns
        -------
        pandas.DataFrame
            A row for each state and a column for each target, with exact Fractions. 0 and 1 mean
            that the data settle the value. None means that a regulator's value is missing, or the
            target has a problem. Use ``.astype(float)`` for floats.

        Raises
        ------
        InputError
            If the states have no gene of the wiring, or a value is not 0 or 1.

        Examples
        --------
        >>> found = fit([("A", "C"), ("B", "C")], steady_states={"A": 1, "B": 1, "C": 1})
        >>> found.predict({"A": 0, "B": 1})["C"].tolist()
        [Fraction(1, 2)]
        """
        shares, notes = self.predict_quietly(states)
        warn_of(notes)
        return shares

    def predict_quietly(self, states: Any) -> tuple[pd.DataFrame, list[str]]:
        """`predict` and its notes, without its warnings."""
        needed = {name: None for each in self._wiring.regulators.values() for name in each}

        @cache
        def share(target: str, row: int) -> Fraction | None:
            if row == MISSING or not (best := self._targets[target].candidates):
                return None
            return Fraction(best.giving_one(row), best.count)

        shares: dict[str, list[Fraction | None]] = {target: [] for target in self._targets}
        labels, notes = list[str | int](), []
        for table in state_tables(states, "states", self._wiring, {}, self._encoding):
            notes += table.all_notes(needed)
            for label in map(table.states.label, range(len(table.states.sheet.cells))):
                labels.append(label if is_word(label) else len(labels))
            for target, regulators in self._wiring.regulators.items():
                rows = rows_of([values_of(table.states, name) for name in regulators])
                shares[target] += (share(target, row) for row in rows.tolist())
        return pd.DataFrame(shares, pd.Index(labels, name="state"), dtype=object), notes

    @naming_python_words
    def write(self, folder: str | os.PathLike[str], rng: Seed = 0) -> None:
        """Write rules.csv, contradictions.csv, and one of the best models as fitted.bnet.

        Parameters
        ----------
        folder : str or path
            It is made if need be.
        rng : int or numpy.random.Generator, default 0
            The seed with which the model is drawn.

        Raises
        ------
        OSError
            If the folder cannot be written.

        Examples
        --------
        >>> import os, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     fit([("A", "B")], steady_states={"A": 1, "B": 0}).write(folder)
        ...     sorted(os.listdir(folder))
        ['contradictions.csv', 'fitted.bnet', 'rules.csv']
        """
        texts = csv_text(self.rules), csv_text(self.contradictions), self.sample(rng=rng)
        for name, text in zip(FILES, texts, strict=True):
            write_text(Path(folder, name), text)

    def _row(self, target: str) -> tuple[object, ...]:
        each = self._targets[target]
        best = each.candidates
        rule = next(self.candidates(target)) if best and best.count == 1 else None
        numbers = (best.errors, best.count) if best else (None, None)
        return (
            target,
            each.target.regulators,
            each.observed,
            *numbers,
            rule,
            each.target.signs,
            each.problem or None,
        )


def fit(
    wiring: Any,
    *,
    steady_states: Any = None,
    time_series: Any = None,
    kind: str = "nested",
    nondegenerate: bool = True,
    use_signs: bool = True,
    encoding: str | None = None,
    columns: Columns | None = None,
) -> Fit:
    """Find every rule that fits some data, for each node of a network whose wiring is known.

    An observation is a state and the next state: the same one for a steady state, and the next row
    of a time series, in which all nodes update at once. If no rule meets all of a target's
    observations, its candidates are the rules that get the fewest wrong.

    Parameters
    ----------
    wiring : path, DataFrame, list of tuples, graph, or model
        A table of edges (source, target and perhaps a sign), a SIF file, a networkx graph, or a
        model in any form that `read` takes, whose rules give the regulators and their signs. A
        node with no regulator is an input.
    steady_states, time_series : path, DataFrame, dict, or a list of them
        Tables of 0 and 1, with the genes in the columns or in the rows. Several time series come
        as several tables, or with a column named `series`. A missing value, or a gene that was
        not measured, leaves out only the observations that need it.
    kind : {"nested", "canalizing", "any"}, default "nested"
        The class of the rules. A target may have up to 20 regulators for nested rules, and
        otherwise 12, or 6 with signs.
    nondegenerate : bool, default True
        A rule must depend on all its regulators. A nested rule always does.
    use_signs : bool, default True
        If the wiring has signs, each regulator only activates or only inhibits, as its sign says
        or either way if that is unknown. False sets the signs aside.
    encoding : str, optional
        As for `analyze`.
    columns : dict, optional
        The columns that are the wiring's "source", "target" and "sign", and a series' "time" and
        "series", where their titles do not tell. Give a title, a number from 1, or None for none.

    Returns
    -------
    Fit
        How many rules fit each target, with ways to list them, draw models and predict.

    Raises
    ------
    InputError
        If a file cannot be read, a column's role is unclear, a value is not 0 or 1, or no target
        was measured with all its regulators.

    Warns
    -----
    NoteWarning
        If a file could be read in two ways, or a target is past a limit.

    Examples
    --------
    >>> import canalpipe as cp
    >>> wiring, states = cp.EXAMPLES / "fate_wiring.csv", cp.EXAMPLES / "fate_states.csv"
    >>> found = cp.fit(wiring, steady_states=states)
    >>> found.total, found.rules["candidates"].tolist()
    (18360, [1, 24, 17, 1, 3, 15])
    """
    found = fit_quietly(
        wiring, steady_states, time_series, kind, nondegenerate, use_signs, encoding, columns
    )
    problems = found.rules.dropna(subset="problem")
    warn_of(
        [
            *found.notes,
            *(f"{row.target} is left out: {row.problem}" for row in problems.itertuples()),
        ]
    )
    return found


def fit_quietly(
    wiring: Any,
    steady_states: Any,
    time_series: Any,
    kind: str,
    nondegenerate: bool,
    use_signs: bool,
    encoding: str | None,
    columns: Columns | None,
    track: Callable[[list[str]], Iterable[str]] = iter,
) -> Fit:
    """`fit` without its warnings. `track` wraps the list of targets, for progress."""
    kind, nondegenerate = one_of("kind", kind, KINDS), flag("nondegenerate", nondegenerate)
    check_encoding(encoding)
    columns = check_columns(columns)
    network = wiring_of(wiring, columns, encoding)
    has_signs = flag("use_signs", use_signs) and network.has_signs
    steps = read_steps(network, steady_states, time_series, columns, encoding)
    targets = {}
    for name in track(list(network.regulators)):
        regulators = network.regulators[name]
        signs = "".join(regulators.values()) if has_signs else None
        targets[name] = fit_target(
            Target(name, tuple(regulators), signs, kind, nondegenerate, steps)
        )
    notes = network.notes + steps.notes
    if unobserved := [name for name, each in targets.items() if not each.observed]:
        notes.append(f"no observations for {listed(unobserved)}, so every rule is a candidate.")
    what = "rules of any kind" if kind == "any" else f"{kind} rules"
    what += " and the wiring's signs" if has_signs else ""
    return Fit(targets, network, what, [network.summary(), *steps.sources], notes, encoding)


def _state_text(regulators: tuple[str, ...], row: int) -> str:
    values = f"{row:0{len(regulators)}b}"
    return " ".join(f"{name}={value}" for name, value in zip(regulators, values, strict=True))
