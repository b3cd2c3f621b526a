"""SBML-qual models whose species all have two levels."""

import operator
from collections.abc import Iterator, Mapping
from itertools import product
from xml.etree.ElementTree import Element, ParseError, fromstring

from canalpipe.models.expressions import (
    AND,
    FALSE,
    IFF,
    IMPLIES,
    MULTI_VALUED,
    NOT,
    OR,
    TRUE,
    XOR,
    Operator,
    Program,
    Rule,
)

_CONNECTIVES = {"and": (AND, TRUE), "or": (OR, FALSE), "xor": (XOR, FALSE)}
_RELATIONS = {
    "eq": operator.eq,
    "neq": operator.ne,
    "lt": operator.lt,
    "leq": operator.le,
    "gt": operator.gt,
    "geq": operator.ge,
}


def read_rules(text: str) -> Iterator[Rule]:
    """A rule for each output of each transition that has function terms."""
    if "<!ENTITY" in text:
        raise ValueError("XML entity declarations are not supported")
    try:
        root = fromstring(text.lstrip())
    except ParseError as error:
        raise ValueError(f"it is not well-formed XML: {error}") from None
    names = _species_names(root)
    for position, transition in enumerate(root.iterfind(".//{*}transition"), 1):
        place = f"transition {_attribute(transition, 'id') or position}"
        try:
            yield from _transition_rules(transition, place, names)
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element, name: str) -> str:
    values = (value for key, value in element.attrib.items() if key.rpartition("}")[2] == name)
    return next(values, "").strip()


def _species_names(root: Element) -> dict[str, str]:
    """Each species' id, mapped to its name if the names tell all species apart."""
    names = {}
    for species in root.iterfind(".//{*}qualitativeSpecies"):
        identifier = _attribute(species, "id")
        names[identifier] = " ".join(_attribute(species, "name").split()) or identifier
        if (top := _attribute(species, "maxLevel")) not in ("", "0", "1"):
            raise ValueError(f"species {names[identifier]} has maxLevel {top}, but {MULTI_VALUED}")
    if not names:
        raise ValueError("it has no qualitative species, so it is not SBML-qual")
    return names if len(set(names.values())) == len(names) else {each: each for each in names}


def _level(text: str) -> int:
    if text.removesuffix(".0") not in ("0", "1"):
        raise ValueError(f"it uses the level {text!r}, but {MULTI_VALUED}")
    return int(text[0])


def _transition_rules(transition: Element, place: str, names: Mapping[str, str]) -> Iterator[Rule]:
    default = transition.find(".//{*}defaultTerm")
    terms = transition.findall(".//{*}functionTerm")
    if default is None and not terms:
        return
    # In a formula, the id of an input stands for its threshold.
    symbols: dict[str, str | int] = dict(names)
    for entry in transition.iterfind(".//{*}input"):
        if threshold := _attribute(entry, "thresholdLevel"):
            symbols.setdefault(_attribute(entry, "id"), _level(threshold))
    otherwise = 0 if default is None else _level(_attribute(default, "resultLevel"))
    program: Program = [FALSE]
    for term in terms:
        formula = term.find("{*}math/*")
        if formula is None:
            raise ValueError("a function term has no formula")
        if _level(_attribute(term, "resultLevel")) != otherwise:
            program += [*_postfix(formula, symbols), OR]
    for output in transition.iterfind(".//{*}output"):
        if _attribute(output, "transitionEffect") == "production":
            raise ValueError(f"it adds to a level, but {MULTI_VALUED}")
        species = _attribute(output, "qualitativeSpecies")
        if species not in names:
            raise ValueError(f"its output {species!r} is not a species")
        yield Rule(names[species], place, [*program, NOT] if otherwise else program)


def _postfix(formula: Element, symbols: Mapping[str, str | int]) -> Program:
    program: Program = []
    todo: list[Element | Operator] = [formula]
    while todo:
        node = todo.pop()
        if isinstance(node, Operator):
            program.append(node)
            continue
        if _tag(node) != "apply" or not len(node):
            program += _comparison("eq", _operand(node, symbols), 1)
            continue
        head, arguments = _tag(node[0]), node[1:]
        if head in _CONNECTIVES:
            connective, neutral = _CONNECTIVES[head]
            for argument in reversed(arguments):
                todo += [connective, argument]
            todo.append(neutral)
        elif (head, len(arguments)) in (("not", 1), ("implies", 2)):
            todo += [NOT if head == "not" else IMPLIES, *reversed(arguments)]
        elif head in ("eq", "neq") and len(arguments) == 2 and "apply" in map(_tag, arguments):
            todo += [IFF if head == "eq" else XOR, *arguments]
        elif head in _RELATIONS and len(arguments) == 2:
            program += _comparison(head, *(_operand(each, symbols) for each in arguments))
        else:
            raise ValueError(f"<{head}> with {len(arguments)} arguments is not supported")
    return program


def _operand(node: Element, symbols: Mapping[str, str | int]) -> str | int:
    """A species' name, or a level."""
    tag, text = _tag(node), (node.text or "").strip()
    if tag in ("false", "true"):
        return int(tag == "true")
    if tag == "cn":
        return _level(text)
    if tag == "ci" and text in symbols:
        return symbols[text]
    if tag == "csymbol":
        raise ValueError("it uses <csymbol>, but temporal rules are not supported")
    raise ValueError(f"{text!r} is not a species" if tag == "ci" else f"<{tag}> is not supported")


def _comparison(relation: str, *sides: str | int) -> Program:
    """The disjunction of the levels at which the comparison holds."""
    program: Program = [FALSE]
    for levels in product(*((0, 1) if isinstance(side, str) else (side,) for side in sides)):
        if _RELATIONS[relation](*levels):
            program.append(TRUE)
            for side, level in zip(sides, levels, strict=True):
                if isinstance(side, str):
                    program += [side, AND] if level else [side, NOT, AND]
            program.append(OR)
    return program
