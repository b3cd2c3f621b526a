"""Which genes regulate which: from a table, a list of edges, a graph, or a model."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from canalpipe.errors import InputError
from canalpipe.formats.models import aeon, bnet, equals, node_tables
from canalpipe.formats.models.model_formats import SUFFIXES, identify
from canalpipe.formats.models.rule_lines import LOGIC
from canalpipe.formats.tables.layouts import WIRING_ROLES, Columns
from canalpipe.formats.tables.sheets import Sheet, parquet_frame
from canalpipe.formats.tables.signs import sign_of
from canalpipe.formats.tables.wirings import Edge, EdgeList, edges_in, read_edges
from canalpipe.formats.text.binary_files import UnreadFormat
from canalpipe.formats.text.opening import Origin, opened, origin_of, refusing
from canalpipe.formats.text.source import Match, Source
from canalpipe.models.model import Model, from_formulas, model_of
from canalpipe.wording import counted, listed

_AND_NODE = re.compile("and[0-9]+", re.IGNORECASE)
_OPPOSITE = {"+": "-", "-": "+"}


@dataclass(frozen=True)
class Wiring:
    """For each target, the sign of each of its regulators. `read` has the edges as they came."""

    name: str
    regulators: dict[str, dict[str, str]]
    read: EdgeList
    notes: list[str]

    @property
    def has_signs(self) -> bool:
        """Whether anything was said of any edge's sign."""
        return any(edge.sign for edge in self.read.edges)

    @property
    def genes(self) -> dict[str, None]:
        """Those that have an edge, in order."""
        return {name: None for target, each in self.regulators.items() for name in (target, *each)}

    def summary(self) -> str:
        """What was understood, in a line."""
        signs = Counter(sign for each in self.regulators.values() for sign in each.values())
        size = f"{counted(signs.total(), 'edge')} between {counted(len(self.genes), 'gene')}"
        if not self.has_signs:
            return f"{self.name}: {size}; no signs."
        tally = ", ".join(f"{signs[sign]:,} {sign}" for sign in "+-?" if signs[sign])
        return f"{self.name}: {size}; signs from {self.read.signs_from}: {tally}."


def wiring_of(given: Any, columns: Columns, encoding: str | None) -> Wiring:
    """The wiring in whatever a user passed. Of `columns`, only the wiring's roles count."""
    columns = {role: title for role, title in columns.items() if role in WIRING_ROLES}
    name = "wiring"
    if origin := origin_of(given, name):
        name, read = origin.name, _from_file(origin, columns, encoding)
    elif isinstance(given, Model):
        name, read = given.name, _from_model(given, columns)
    elif isinstance(given, Mapping) and not any(map(pd.api.types.is_list_like, given.values())):
        read = _from_model(from_formulas(given, name), columns)
    else:
        with refusing(name):
            read = _from_python(given, columns)
    notes = list(read.notes)
    regulators = _merged(
        _without_and_nodes(read.edges, notes) if read.is_sif else read.edges, notes
    )
    if not regulators:
        raise InputError(f"{name}: no node has a regulator, so there is no rule to fit.")
    linked = {end for edge in read.edges for end in (edge.source, edge.target)}
    read = replace(read, lone=[node for node in dict.fromkeys(read.lone) if node not in linked])
    if read.lone:
        notes.append(f"taken as inputs that regulate nothing: {listed(read.lone)}.")
    return Wiring(name, regulators, read, [f"{name}: {note}" for note in notes])


def _from_file(origin: Origin, columns: Columns, encoding: str | None) -> EdgeList:
    if not (origin.path and origin.path.is_dir()):
        with refusing(origin.name):
            if (frame := parquet_frame(origin)) is not None:
                return edges_in(Sheet.of_frame(frame), columns)
            with opened(origin, encoding) as source:
                if not _is_model(source, columns):
                    return read_edges(source, columns)
                is_aeon = source.suffix == ".aeon" or aeon.match(source)
                arrows = list(aeon.regulations(source)) if is_aeon else []
        if arrows:
            _refuse_columns(origin.name, columns)
            edges = [Edge(start, end, sign_of(arrow) or "?") for start, arrow, end in arrows]
            return EdgeList(edges, signs_from="the arrows", notes=source.notes)
    return _from_model(model_of(origin, encoding), columns)


def _is_model(source: Source, columns: Columns) -> bool:
    if source.suffix in SUFFIXES or source.opening.startswith("<"):
        return True
    try:
        likeliest, match = identify(source)
    except UnreadFormat:
        return False
    if likeliest in (bnet, node_tables) and match is not Match.CLEAR:
        return False  # Any text with two columns may be a .bnet.
    if likeliest not in (bnet, equals) or bnet.has_usual_header(source):
        return True
    # An arrow, or the "not" of a remark, can pass for the logic of a rule.
    try:
        edges = read_edges(source, columns).edges
    except InputError:
        return not columns
    has_signs = any(edge.sign for edge in edges)
    return not has_signs and any(LOGIC.search(f"{edge.source} {edge.target}") for edge in edges)


def _from_model(model: Model, columns: Columns) -> EdgeList:
    _refuse_columns(model.name, columns)
    edges, lone = list[Edge](), []
    for rule, structure in zip(model.parsed, model.structures, strict=True):
        if structure.copies(rule.target) or not structure.signs:
            lone.append(rule.target)
            continue
        for name, sign in structure.signs:
            # A regulator that does both comes as two edges.
            edges += (Edge(name, rule.target, each) for each in {1: "+", -1: "-", 0: "+-"}[sign])
    notes = [note.removeprefix(f"{model.name}: ") for note in model.reading_notes]
    return EdgeList(edges, lone, signs_from="the rules", notes=notes)


def _refuse_columns(name: str, columns: Columns) -> None:
    if columns:
        raise InputError(f"{name}: it is a model, so it has no column for {listed(columns)}.")


def _from_python(given: Any, columns: Columns) -> EdgeList:
    if not isinstance(given, pd.DataFrame) and callable(getattr(given, "edges", None)):
        return _from_graph(given, columns)
    if not isinstance(given, Iterable) or isinstance(given, bytes):
        raise TypeError(
            "wiring must be a path, a DataFrame, a list of edges, a graph or a model, not "
            f"{type(given).__name__}."
        )
    if not isinstance(given, pd.DataFrame):
        try:
            given = pd.DataFrame(given if isinstance(given, Mapping) else list(given), dtype=object)
        except (ValueError, TypeError) as error:
            raise InputError(f"it is no table with a row for each edge ({error})") from None
    return edges_in(Sheet.of_frame(given), columns)


def _from_graph(graph: Any, columns: Columns) -> EdgeList:
    """The edges' attributes are as the other columns of a table."""
    if not columns.keys() <= {"sign"}:
        raise InputError("a graph's edges have their ends already, so columns takes only sign")
    edges = list(graph.edges(data=True))
    is_undirected = hasattr(graph, "is_directed") and not graph.is_directed()
    if is_undirected:
        edges += [(end, start, data) for start, end, data in edges]
    ends = pd.DataFrame([edge[:2] for edge in edges], columns=["source", "target"], dtype=object)
    attributes = pd.DataFrame([edge[2] for edge in edges], dtype=object)
    sheet = Sheet.of_frame(pd.concat([ends, attributes], axis=1))
    found = edges_in(sheet, {"source": 1, "target": 2, **columns})
    found.lone += map(str, getattr(graph, "nodes", ()))
    if is_undirected:
        found.notes.append("the graph is undirected, so each edge is taken both ways.")
    return found


def _without_and_nodes(edges: list[Edge], notes: list[str]) -> list[Edge]:
    """CellNOpt writes `A AND B` as a node such as and1, between A and B and their target."""
    sources = {edge.source for edge in edges}
    into = defaultdict(list)
    for edge in edges:
        if _AND_NODE.fullmatch(edge.target) and edge.target in sources:
            into[edge.target].append(edge)
    direct: list[Edge] = []
    for edge in edges:
        if edge.source in into:
            direct += (
                Edge(first.source, edge.target, _through(first.sign, edge.sign))
                for first in into[edge.source]
            )
        elif edge.target not in into:
            direct.append(edge)
    if into:
        notes.append(
            f"read as CellNOpt's AND nodes, whose sources regulate their target: {listed(into)}."
        )
    return direct


def _through(first: str, second: str) -> str:
    """The sign of two edges in a row."""
    if second not in _OPPOSITE:
        return second
    return first if second == "+" else _OPPOSITE.get(first, first)


def _merged(edges: list[Edge], notes: list[str]) -> dict[str, dict[str, str]]:
    """An edge that is repeated counts once."""
    said: dict[tuple[str, str], set[str]] = defaultdict(set)
    for source, target, sign in edges:
        said[source, target].update({sign} & _OPPOSITE.keys())
    regulators: dict[str, dict[str, str]] = {}
    for (source, target), signs in said.items():
        regulators.setdefault(target, {})[source] = min(signs) if len(signs) == 1 else "?"
    if both := [
        f"{source} on {target}" for (source, target), signs in said.items() if len(signs) > 1
    ]:
        notes.append(f"the sign is taken as unknown, since it is both + and -: {listed(both)}.")
    return regulators
