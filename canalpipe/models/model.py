"""A Boolean model, from any form in which users have one."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import IO, Any, TypeAlias

import pandas as pd

from canalpipe.arguments import shorten
from canalpipe.decoding import check_encoding
from canalpipe.errors import InputError
from canalpipe.expressions import printing
from canalpipe.expressions.evaluation import evaluate, regulators
from canalpipe.expressions.parsing import Rule, check_target, parse
from canalpipe.expressions.structure import SIGN_NAMES, Structure
from canalpipe.files import write_text
from canalpipe.formats.models.dialects import Disagreements
from canalpipe.formats.models.model_files import classified, near_namesakes, stream_rules
from canalpipe.formats.tables.held_genes import held_values
from canalpipe.formats.tables.values import binary
from canalpipe.formats.text.limits import check_count
from canalpipe.formats.text.opening import Origin, origin_of, refusing
from canalpipe.notes import collected, tell
from canalpipe.outputs.drawn_models import bnet_path
from canalpipe.theory.agreeing.candidates import rows_where
from canalpipe.wording import at, counted, listed

ModelSource: TypeAlias = "str | os.PathLike[str] | IO[Any] | Mapping[str, Any] | Model"


@dataclass(frozen=True, repr=False)
class Model:
    """A Boolean model, as `read` returns it. Every function that takes a model takes one.

    Attributes
    ----------
    rules : mapping
        Each target's formula, written with `!`, `&` and `|`. It is read-only.
    inputs : tuple of str
        The names that have no rule, or whose rule only copies them.
    edges : pandas.DataFrame
        A row for each regulator that a rule depends on: `source`, `target` and `sign`, which is
        "+", "-" or "both". An input's copy of itself is no edge.
    notes : tuple of str
        Remarks on how the model was read.

    Examples
    --------
    >>> import canalpipe as cp
    >>> model = cp.read({"C": "A and not B"})
    >>> model.rules["C"], model.inputs, model.edges["sign"].tolist()
    ('A & !B', ('A', 'B'), ['+', '-'])
    """

    # For the package's own use: what messages call the model, and its rules as they were read.
    name: str
    parsed: tuple[Rule, ...]
    structures: tuple[Structure, ...]
    reading_notes: tuple[str, ...]

    def __repr__(self) -> str:
        rules = counted(len(self._regulated), "rule")
        return f"<Model {self.name}: {rules} and {counted(len(self.inputs), 'input')}>"

    @property
    def rules(self) -> Mapping[str, str]:
        return MappingProxyType(self._formulas)

    @property
    def inputs(self) -> tuple[str, ...]:
        return tuple(shown for name, shown in self._shown.items() if name not in self._regulated)

    @property
    def edges(self) -> pd.DataFrame:
        rows = [
            (self._shown[name], self._shown[target], SIGN_NAMES[sign])
            for target, rule in self._regulated.items()
            for name, sign in rule.signs
        ]
        return pd.DataFrame(rows, columns=["source", "target", "sign"])

    @property
    def notes(self) -> tuple[str, ...]:
        changed = [f"{name} is {shown}" for name, shown in self._shown.items() if name != shown]
        note = f"{self.name}: a formula cannot hold some of its names, so {listed(changed)}."
        return (*self.reading_notes, note) if changed else self.reading_notes

    def bnet(self) -> str:
        """Give the text of a .bnet file, in which each input has the line ``A, A``.

        Returns
        -------
        str
            A name that BoolNet or biodivine-aeon would refuse is changed, and a comment says how.

        Examples
        --------
        >>> print(read({"B": "!IL-2"}).bnet(), end="")
        targets, factors
        # IL_2 stands for IL-2
        B, !IL_2
        IL_2, IL_2
        """
        return printing.bnet_text(self._written(self.plain_names), self.plain_names)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save the model as a .bnet file.

        Parameters
        ----------
        path : str or path
            Its folder is made if need be.

        Raises
        ------
        InputError
            If the path is a folder's, or ends as another format's do, such as .sbml.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     read({"B": "!A"}).write(f"{folder}/model.bnet")
        ...     dict(read(f"{folder}/model.bnet").rules)
        {'B': '!A', 'A': 'A'}
        """
        write_text(bnet_path("path", path), self.bnet())

    def hold(self, held: Mapping[str, int] | str) -> "Model":
        """Give the model in which some genes are knocked out or overexpressed.

        Parameters
        ----------
        held : dict or str
            0 for a knock-out and 1 for overexpression, as in ``{"A": 0, "B": 1}`` or "A=0,B=1".

        Returns
        -------
        Model
            The rule of each of those genes is that constant. It has the same nodes.

        Raises
        ------
        InputError
            If a gene is unknown, or a value is not 0 or 1.

        Examples
        --------
        >>> dict(read({"B": "!A", "C": "A | B"}).hold({"B": 0}).rules)
        {'B': '0', 'C': 'A | B'}
        """
        originals = {each: name for name, shown in self._shown.items() for each in (name, shown)}
        rules = {rule.target: rule for rule in self.parsed}
        structures = dict(zip(rules, self.structures, strict=True))
        for gene, value in held_values(held, originals, "model").items():
            name = originals[gene]
            rules[name] = Rule(name, "held", parse(str(value), ()))
            structures[name] = classified(rules[name])
        still_named = _names_in(rules.values())
        idle = [Rule(name, "input", [name]) for name in self._shown if name not in still_named]
        return Model(
            self.name,
            (*rules.values(), *idle),
            (*structures.values(), *map(classified, idle)),
            self.reading_notes,
        )

    def steady_states(self, limit: int = 1000, *, seconds: float = 60) -> pd.DataFrame:
        """List the states that the model does not leave. Its inputs take both values.

        They are the same however the nodes take turns to update. biodivine-aeon finds them, in a
        process of its own.

        Parameters
        ----------
        limit : int, default 1000
            The most states to list.
        seconds : float, default 60
            The most time for the search.

        Returns
        -------
        pandas.DataFrame
            A row for each state, in ascending order, and a column of 0 and 1 for each node.

        Raises
        ------
        InputError
            If the time runs out, or there are more states than `limit`. It then gives their number.

        Examples
        --------
        >>> read({"A": "!B", "B": "!A"}).steady_states()
           A  B
        0  0  1
        1  1  0
        """
        from canalpipe.models.steady_states import steady_states

        return steady_states(self.name, self.parsed, self.plain_names, limit, seconds)

    @cached_property
    def plain_names(self) -> dict[str, str]:
        """Every name, with the form that it has in a .bnet file."""
        return printing.plain_names(_names_in(self.parsed))

    @cached_property
    def _shown(self) -> dict[str, str]:
        names = self.plain_names
        return dict(zip(names, printing.readable_names(names, names), strict=True))

    @cached_property
    def _regulated(self) -> dict[str, Structure]:
        pairs = zip(self.parsed, self.structures, strict=True)
        return {rule.target: each for rule, each in pairs if not each.copies(rule.target)}

    @cached_property
    def _formulas(self) -> dict[str, str]:
        return {self._shown[target]: formula for target, formula in self._written(self._shown)}

    def _written(self, names: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        return ((rule.target, printing.rule_text(rule.program, names)) for rule in self.parsed)


def read(source: ModelSource, *, encoding: str | None = None) -> Model:
    """Read a Boolean model.

    Parameters
    ----------
    source : path, str, open file, dict or Model
        A file in any format that `analyze` reads, the text of one, or {target: formula}. A str
        with a line break is text, and any other is a path.
    encoding : str, optional
        The code page of a file that is not Unicode, such as "cp1253".

    Returns
    -------
    Model
        Its rules, inputs and edges, and a way to write it as .bnet.

    Raises
    ------
    InputError
        If the source cannot be read as a Boolean model.

    Warns
    -----
    NoteWarning
        If the source could be read in two ways, or a name had to be changed.

    Examples
    --------
    >>> import canalpipe as cp
    >>> model = cp.read(cp.EXAMPLES / "fate.bnet")
    >>> model.rules["Niche"], model.inputs
    ('Stem & !Stress', ('Signal', 'Stress'))
    """
    model = model_of(source, encoding, "source")
    if model is not source:
        tell(model.notes)
    return model


def model_of(given: object, encoding: str | None, argument: str = "model") -> Model:
    """`read` without its warnings."""
    check_encoding(encoding)
    if isinstance(given, Model):
        return given
    if isinstance(given, Mapping):
        return from_formulas(given)
    if not (origin := given if isinstance(given, Origin) else origin_of(given, "model")):
        raise TypeError(
            f"{argument} must be a path, a model's text, an open file, a dict of formulas or a "
            f"Model, not {type(given).__name__}."
        )
    with refusing(origin.name), collected() as notes:
        rules = tuple(stream_rules(origin, encoding))
        structures = tuple(map(classified, rules))
    if not rules:
        raise InputError("\n".join([f"{origin.name}: none of its rules is known.", *notes]))
    return Model(origin.name, rules, structures, tuple(notes))


def from_formulas(formulas: Mapping[Any, Any], name: str = "model") -> Model:
    """From {target: formula}. A constant may also be 0, 1 or a bool."""
    rules, disagreements = [], Disagreements(formulas)
    with refusing(name):
        if not formulas:
            raise InputError("it holds no rules")
        check_count(len(formulas))
        for number, (target, formula) in enumerate(formulas.items(), 1):
            if not isinstance(target, str) or not (
                isinstance(formula, str) or binary(formula) is not None
            ):
                raise TypeError(
                    f"a model's dict has a name and a formula in each item, both as str, not "
                    f"{shorten(repr(target))}: {shorten(repr(formula))}."
                )
            text = formula if isinstance(formula, str) else str(binary(formula))
            with at(place := f"rule for {shorten(target)}"):
                check_target(target)
                rules.append(Rule(target, f"item {number}", parse(text, formulas)))
            disagreements.check(place, text, rules[-1].program)
        structures = tuple(map(classified, rules))
    inputs = (each for each in _names_in(rules) if each not in formulas)
    remarks = [*disagreements.notes(), *near_namesakes(formulas, inputs)]
    return Model(name, tuple(rules), structures, tuple(f"{name}: {each}" for each in remarks))


def truth_table(rule: Rule, structure: Structure) -> int:
    """Over its essential regulators, in the order of their names. Bit r is row r."""
    n = structure.essential
    used = {name: rows_where(n, place, 1) for place, (name, _) in enumerate(structure.signs)}
    idle = dict.fromkeys(regulators(rule.program), 0)
    # To Python's ~, true is -1, which has ones beyond the table's last row too.
    outputs = evaluate(rule.program, idle | used, -1)
    return outputs % 2**2**n


def _names_in(rules: Iterable[Rule]) -> dict[str, None]:
    return {name: None for rule in rules for name in (rule.target, *regulators(rule.program))}
