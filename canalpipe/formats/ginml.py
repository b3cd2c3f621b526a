"""GINML, the regulatory graphs of GINsim. A `.zginml` is a zip that holds one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions import evaluation
from canalpipe.expressions.cases import from_rows, overlap
from canalpipe.expressions.parsing import FALSE, MULTI_VALUED, Program, Rule, any_of, parse
from canalpipe.formats.limits import (
    UNUSED_LEVELS,
    at,
    boolean_level,
    check_count,
    listed,
    whole_number,
)
from canalpipe.formats.source import Fit, Source
from canalpipe.formats.xml_elements import attributes, elements, local, root_tag

SUFFIXES: tuple[str, ...] = (".ginml", ".zginml")
_FIRST_THRESHOLD = re.compile(r":1(?![^\s()&|])")


@dataclass
class _Graph:
    """The nodes' ids, and for each target the source of each edge, by the edge's id."""

    nodes: set[str] = field(default_factory=set)
    edges: dict[str, dict[str, str]] = field(default_factory=dict)


def fit(source: Source) -> Fit:
    """The outermost element tells the format."""
    return Fit.CLEAR if root_tag(source) == "gxl" else Fit.NO


def read_rules(source: Source) -> Iterator[Rule]:
    """A rule for each node that is not an input, under the node's id."""
    kind = re.search(r"""<graph\s[^<>]*?class=["'](\w{1,30})""", source.opening)
    if kind and kind[1] != "regulatory":
        raise InputError(f"it is a GINsim graph of the class {kind[1]}; give the regulatory graph")
    graph = _graph(source)
    wide, blank, unlinked = [], [], []
    for node in elements(source, ("node",)):
        values = attributes(node)
        name = values["id"]
        place = f"node {shorten(name)}"
        with at(place):
            is_input = values.get("input", "").lower() in ("true", "1")
            if (top := whole_number(values.get("maxvalue", "1"), "maxvalue")) > 1:
                if is_input:
                    raise InputError(f"it is an input with maxvalue {top}, but {MULTI_VALUED}")
                wide.append(name)
            if is_input:
                continue
            edges = graph.edges.get(name, {})
            zeros, ones = _cases(node, edges, graph.nodes)
            if overlap(zeros, ones):
                raise InputError("it is given both 0 and 1 in some state; keep one value")
        if zeros == ones == [FALSE]:
            blank.append(name)
        if set(evaluation.regulators(ones)) - set(edges.values()):
            unlinked.append(name)
        yield Rule(name, place, ones)
    for names, remark in (
        (wide, UNUSED_LEVELS),
        (blank, "read as always 0, as in GINsim, having no function and no mark as an input"),
        (unlinked, "read as written, but GINsim rejects a function of a node with no edge to it"),
    ):
        if names:
            source.notes.append(f"{remark}: {listed(names)}.")


def _graph(source: Source) -> _Graph:
    graph = _Graph()
    for seen, element in enumerate(elements(source, ("node", "edge")), 1):
        check_count(len(graph.nodes), seen - len(graph.nodes))
        values = attributes(element)
        if local(element.tag) == "node":
            if not (name := values.get("id")) or name in graph.nodes:
                raise InputError(f"node {len(graph.nodes) + 1} needs an id of its own")
            graph.nodes.add(name)
            continue
        start, end = values.get("from", ""), values.get("to", "")
        with at(f"the edge from {shorten(start)!r} to {shorten(end)!r}"):
            for effect in values.get("effects", "").split() or [values.get("minvalue", "1")]:
                if not boolean_level(effect.partition(":")[0], "its threshold"):
                    raise InputError("its threshold is 0, but it must be 1")
            edges = graph.edges.setdefault(end, {})
            if edges.setdefault(values.get("id", f"{start}:{end}"), start) != start:
                raise InputError("it needs an id of its own")
    for end, edges in graph.edges.items():
        if unknown := {end, *edges.values()} - graph.nodes:
            raise InputError(f"an edge joins {shorten(min(unknown))!r}, which is not a node")
    return graph


def _cases(node: Element, edges: dict[str, str], nodes: set[str]) -> list[Program]:
    """Where a node is said to be 0, and where 1."""
    regulators = list(dict.fromkeys(edges.values()))
    rows: tuple[list[str], list[str]] = [], []
    formulas: tuple[list[Program], list[Program]] = [], []
    if boolean_level(node.get("basevalue", "0"), "basevalue"):
        rows[1].append("0" * len(regulators))
    for child in node:
        if local(child.tag) == "parameter":
            active = {
                _source(edge, edges) for edge in child.get("idActiveInteractions", "").split()
            }
            row = "".join("01"[name in active] for name in regulators)
            rows[boolean_level(child.get("val", ""), "a parameter's val")].append(row)
        elif local(child.tag) == "value" and len(child):
            level = boolean_level(child.get("val", ""), "a function's val")
            formulas[level].extend(_formula(each, nodes) for each in child)
    return [
        any_of([*formulas[level], *([from_rows(regulators, rows[level])] if rows[level] else [])])
        for level in (0, 1)
    ]


def _source(edge: str, edges: dict[str, str]) -> str:
    if (name := edges.get(edge) or edges.get(edge.removesuffix(":1"))) is None:
        raise InputError(f"a parameter names {shorten(edge)!r}, which is no edge to this node")
    return name


def _formula(element: Element, nodes: set[str]) -> Program:
    if local(element.tag) != "exp":
        raise InputError(f"a value holds <{shorten(element.tag)}>; save the model again in GINsim")
    program = parse(_FIRST_THRESHOLD.sub("", element.get("str", "")), nodes)
    if unknown := set(evaluation.regulators(program)) - nodes:
        raise InputError(f"its function uses {shorten(min(unknown))!r}, which is not a node")
    return program
