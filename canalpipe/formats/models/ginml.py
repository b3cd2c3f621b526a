"""GINML, the regulatory graphs of GINsim. A `.zginml` is a zip that holds one."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.cases import program_of_rows
from canalpipe.expressions.evaluation import regulators
from canalpipe.expressions.levels import Condition, LevelTest
from canalpipe.expressions.parsing import AND, Program, Rule, any_of, parse
from canalpipe.formats.models.level_rules import LevelRule, Species
from canalpipe.formats.models.multivalued import boolean_rules
from canalpipe.formats.models.xml_elements import attributes, elements, local, root_tag
from canalpipe.formats.text.limits import check_count, whole_number
from canalpipe.formats.text.source import Match, Source
from canalpipe.wording import at

SUFFIXES: tuple[str, ...] = (".ginml", ".zginml")
_WORD = re.compile(r"[^\s()&|!~,]+")
_WITH_THRESHOLD = re.compile(r"(.+):([1-9][0-9]{0,17})")
_BLANK = "read as always 0, as in GINsim, having no function and no mark as an input"
_UNLINKED = "read as written, but GINsim rejects a function of a node with no edge to it"


@dataclass
class _Edges:
    """The edges into one node. An interaction, written `A:2`, is a regulator and a threshold.

    It is active from that threshold up to the regulator's next one.
    """

    thresholds: dict[str, set[int]] = field(default_factory=dict)
    interactions: dict[str, str] = field(default_factory=dict)

    def add(self, key: str, regulator: str, thresholds: list[int]) -> None:
        """An edge's id stands for its first interaction."""
        if min(thresholds) == 0:
            raise InputError("its threshold is 0, but it must be at least 1")
        first = self.interactions.setdefault(key, f"{regulator}:{thresholds[0]}")
        if first.rpartition(":")[0] != regulator:
            raise InputError("it needs an id of its own")
        self.interactions |= {f"{key}:{each}": f"{regulator}:{each}" for each in thresholds}
        self.thresholds.setdefault(regulator, set()).update(thresholds)

    def active(self, regulator: str, threshold: int | None) -> Condition:
        """Where an interaction is active. Without a threshold, where any of a regulator's is."""
        known = self.thresholds.get(regulator, {1})
        start = LevelTest("geq", regulator, threshold or min(known))
        higher = [each for each in known if threshold and each > threshold]
        return [start, LevelTest("lt", regulator, min(higher)), AND] if higher else [start]


def match(source: Source) -> Match:
    """The outermost element tells the format."""
    return Match.CLEAR if root_tag(source) == "gxl" else Match.NO


def read_rules(source: Source) -> Iterator[Rule]:
    """A rule for each node that is not an input, under the node's id."""
    kind = re.search(r"""<graph\s[^<>]*?class=["'](\w{1,30})""", source.opening)
    if kind and kind[1] != "regulatory":
        raise InputError(f"it is a GINsim graph of the class {kind[1]}; give the regulatory graph")
    species, edges = _graph(source)
    rules = []
    for node in elements(source, ("node",)):
        values = attributes(node)
        if values.get("input", "").lower() not in ("true", "1"):
            name = values["id"]
            with at(place := f"node {shorten(name)}"):
                rules.append(_rule(node, place, edges.get(name) or _Edges(), species, source))
    yield from boolean_rules(rules, species, source)


def _graph(source: Source) -> tuple[dict[str, Species], dict[str, _Edges]]:
    species: dict[str, Species] = {}
    edges: dict[str, _Edges] = defaultdict(_Edges)
    for seen, element in enumerate(elements(source, ("node", "edge")), 1):
        values = attributes(element)
        if local(element.tag) == "node":
            if not (name := values.get("id")) or name in species:
                raise InputError(f"node {len(species) + 1} needs an id of its own")
            with at(f"node {shorten(name)}"):
                species[name] = Species(whole_number(values.get("maxvalue", "1"), "maxvalue"))
        else:
            start, end = values.get("from", ""), values.get("to", "")
            effects = values.get("effects", "").split() or [values.get("minvalue", "1")]
            with at(f"the edge from {shorten(start)!r} to {shorten(end)!r}"):
                levels = [whole_number(each.partition(":")[0], "its threshold") for each in effects]
                edges[end].add(values.get("id", f"{start}:{end}"), start, levels)
        check_count(len(species), seen - len(species))
    for end, into in edges.items():
        if unknown := {end, *into.thresholds} - species.keys():
            raise InputError(f"an edge joins {shorten(min(unknown))!r}, which is not a node")
    return species, edges


def _rule(
    node: Element, place: str, edges: _Edges, species: Mapping[str, Species], source: Source
) -> LevelRule:
    target, programs = attributes(node)["id"], _programs(node, edges, species)
    if not programs:
        source.remark(_BLANK, target)
    meanings = {}
    for word in regulators([step for each in programs.values() for step in each]):
        parts = None if word in species else _WITH_THRESHOLD.fullmatch(word)
        if (name := parts[1] if parts else word) not in species:
            raise InputError(f"its function uses {shorten(word)!r}, which is not a node")
        if name not in edges.thresholds:
            source.remark(_UNLINKED, target)
        meanings[word] = edges.active(name, int(parts[2]) if parts else None)
    terms: dict[int, Condition] = {level: [] for level in programs}
    for level, program in programs.items():
        for step in program:
            terms[level] += meanings[step] if isinstance(step, str) else (step,)
    stated = [LevelTest("geq", name, max(each)) for name, each in edges.thresholds.items()]
    return LevelRule(target, place, terms, 0, [*stated])


def _programs(node: Element, edges: _Edges, species: Mapping[str, Species]) -> dict[int, Program]:
    """Where a node is said to have each level, in the names of regulators and interactions."""
    columns = list(dict.fromkeys(edges.interactions.values()))
    rows: dict[int, list[str]] = defaultdict(list)
    formulas: dict[int, list[Program]] = defaultdict(list)
    if base := whole_number(node.get("basevalue", "0"), "basevalue"):
        rows[base].append("0" * len(columns))
    for child in node:
        if local(child.tag) == "parameter":
            active = {
                _interaction(each, edges) for each in child.get("idActiveInteractions", "").split()
            }
            row = "".join("01"[name in active] for name in columns)
            rows[whole_number(child.get("val", ""), "a parameter's val")].append(row)
        elif local(child.tag) == "value" and len(child):
            level = whole_number(child.get("val", ""), "a function's val")
            formulas[level] += (_formula(each, species) for each in child)
    for level, each in rows.items():
        formulas[level].append(program_of_rows(columns, each))
    return {level: any_of(each) for level, each in formulas.items()}


def _interaction(key: str, edges: _Edges) -> str:
    if key not in edges.interactions:
        raise InputError(f"a parameter names {shorten(key)!r}, which is no edge to this node")
    return edges.interactions[key]


def _formula(element: Element, species: Mapping[str, Species]) -> Program:
    if local(element.tag) != "exp":
        raise InputError(f"a value holds <{shorten(element.tag)}>; save the model again in GINsim")
    text = element.get("str", "")
    return parse(text, {word for word in _WORD.findall(text) if word in species or ":" in word})
