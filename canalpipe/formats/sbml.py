"""SBML-qual models whose species all have two levels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from canalpipe.arguments import shorten
from canalpipe.errors import InputError
from canalpipe.expressions.cases import overlap
from canalpipe.expressions.parsing import FALSE, MULTI_VALUED, NOT, OR, Program, Rule, any_of
from canalpipe.formats import unread
from canalpipe.formats.limits import (
    UNUSED_LEVELS,
    at,
    boolean_level,
    check_count,
    listed,
    whole_number,
)
from canalpipe.formats.mathml import Scope, postfix
from canalpipe.formats.source import Fit, Source
from canalpipe.formats.xml_elements import REMARKS, attributes, elements, local, root_tag

SUFFIXES: tuple[str, ...] = (".sbml",)
_SPECIES = "qualitativeSpecies"
# Each of these may change a level from outside the transitions.
_OUTSIDE = ("assignmentRule", "rateRule", "eventAssignment", "initialAssignment", "submodel")
_PETRI_NET = "as in a Petri net, but only logical models are supported, which assign levels"


class _Model:
    """The species, by name, and what the transitions read so far have shown of them."""

    def __init__(self, species: Iterable[dict[str, str]]) -> None:
        self.names: dict[str, str] = {}
        facts = []
        for values in species:
            if not (key := values.get("id")) or key in self.names:
                raise InputError(f"species {len(self.names) + 1} needs an id of its own")
            self.names[key] = " ".join(values.get("name", "").split()) or key
            facts.append(
                [values.get(n, "") for n in ("id", "maxLevel", "initialLevel", "constant")]
            )
        if len(set(self.names.values())) < len(self.names):
            self.names = {key: key for key in self.names}
        self.tops: dict[str, int] = {}
        self.constants = set()
        for key, top, start, constant in facts:
            name = self.names[key]
            with at(f"species {shorten(name)}"):
                boolean_level(start or "0", "initialLevel")
                if top:
                    self.tops[name] = whole_number(top, "maxLevel")
            if constant in ("true", "1"):
                self.constants.add(name)
        self.targets: set[str] = set()
        self.used: set[object] = set()
        self.tested: set[str] = set()
        self.remarks: dict[str, list[str]] = defaultdict(list)

    def check_levels(self) -> None:
        """Refuse a species that may pass level 1, where that could matter."""
        for name in self.names.values():
            top, is_input = self.tops.get(name), name not in self.targets
            if top is None and is_input and name in self.tested:
                raise InputError(f"species {name} is tested for a level over 1, but {MULTI_VALUED}")
            if top == 0 and (name in self.used or not is_input):
                self.remarks["read with the levels 0 and 1, though maxLevel is 0"].append(name)
            elif top and top > 1:
                if name in self.tested or (is_input and name in self.used):
                    raise InputError(f"species {name} has maxLevel {top}, but {MULTI_VALUED}")
                self.remarks[UNUSED_LEVELS].append(name)
            if name in self.constants and not is_input:
                self.remarks["read with its transition, though marked constant"].append(name)


def fit(source: Source) -> Fit:
    """Any markup may be SBML, which names its packages at the top."""
    if not source.opening.startswith("<"):
        return Fit.NO
    qual = _SPECIES in source.opening or (root_tag(source) == "sbml" and "/qual/" in source.opening)
    return Fit.CLEAR if qual else Fit.POSSIBLE


def read_rules(source: Source) -> Iterator[Rule]:
    """A rule for each output of each transition that has function terms."""
    species: list[dict[str, str]] = []
    model, position, changed, late = None, 0, {}, False
    for element in elements(source, (_SPECIES, "transition", *_OUTSIDE)):
        tag, values = local(element.tag), attributes(element)
        if tag == "transition":
            if model is None:
                late = not species
                model = _Model(map(attributes, elements(source, (_SPECIES,))) if late else species)
            position += 1
            place = f"transition {shorten(values.get('id', '')) or position}"
            yield from _transition_rules(element, place, model)
        elif tag == "submodel":
            raise InputError("it is composed of submodels; flatten it, as libSBML can")
        elif tag != _SPECIES:
            changed[values.get("variable") or values.get("symbol", "")] = tag
        elif model and not late:
            raise InputError("it has a second list of species; keep one model in a file")
        else:
            species.append(values)
            check_count(len(species))
    if not species:
        raise (
            unread.UnreadFormat(*unread.QUANTITATIVE) if root_tag(source) == "sbml" else _not_sbml()
        )
    model = model or _Model(species)
    for key in changed.keys() & model.names.keys():
        raise InputError(f"species {key} is set by <{changed[key]}>; give it a transition instead")
    model.check_levels()
    source.notes += (f"{remark}: {listed(names)}." for remark, names in model.remarks.items())


def _not_sbml() -> InputError:
    return InputError("it is XML, but not SBML-qual or GINML; export the model as one of those")


def _parts(transition: Element) -> dict[str, list[Element]]:
    """A transition's inputs, outputs and terms, by their tag."""
    parts: dict[str, list[Element]] = defaultdict(list)
    # What other packages add to a transition has a prefix of its own.
    todo, prefix = transition[::-1], transition.tag.removesuffix("transition")
    while todo:
        tag = local((element := todo.pop()).tag)
        if tag in ("listOfInputs", "listOfOutputs", "listOfFunctionTerms"):
            todo += element[::-1]
        elif tag in ("input", "output", "defaultTerm", "functionTerm"):
            parts[tag].append(element)
        elif tag == "math" or (tag not in REMARKS and element.tag.removesuffix(tag) == prefix):
            raise InputError(f"<{shorten(tag)}> is no part of a transition in SBML-qual; remove it")
    return parts


def _transition_rules(transition: Element, place: str, model: _Model) -> Iterator[Rule]:
    targets = []
    try:
        with at(place):
            parts = _parts(transition)
            levels = _stated_levels(parts)
            for output in parts["output"]:
                if (key := attributes(output).get(_SPECIES, "")) not in model.names:
                    raise InputError(f"its output {shorten(key)!r} is not a species")
                targets.append(model.names[key])
            if not parts["defaultTerm"] and not parts["functionTerm"]:
                if parts["input"]:
                    model.remarks["no row, having regulators but no function"] += targets
                return
            program = _function(parts, Scope(model.names, levels, model.tested), place, model)
    except InputError as error:
        for name in targets:
            if (top := model.tops.get(name, 1)) > 1:
                raise InputError(
                    f"species {name} is multi-valued, with maxLevel {top}: {error}"
                ) from None
        raise
    if not targets:
        model.remarks["no row, having no output"].append(place)
    model.targets.update(targets)
    model.used.update(program)
    yield from (Rule(target, place, program) for target in targets)


def _stated_levels(parts: dict[str, list[Element]]) -> dict[str, int]:
    """In a formula, the id of an input or an output stands for the level that it states."""
    levels: dict[str, int] = {}
    for tag, effect, stated in (
        ("input", "none", "thresholdLevel"),
        ("output", "assignmentLevel", "outputLevel"),
    ):
        for values in map(attributes, parts[tag]):
            if (found := values.get("transitionEffect") or effect) != effect:
                raise InputError(f"an {tag} has the effect {shorten(found)!r}, {_PETRI_NET}")
            if text := values.get(stated):
                level = (boolean_level if tag == "input" else whole_number)(text, stated)
                if (key := values.get("id")) and levels.setdefault(key, level) != level:
                    raise InputError(f"the id {shorten(key)!r} stands for two levels; rename one")
    return levels


def _result(term: Element) -> int:
    return boolean_level(attributes(term).get("resultLevel", ""), "resultLevel")


def _function(parts: dict[str, list[Element]], scope: Scope, place: str, model: _Model) -> Program:
    defaults = set(map(_result, parts["defaultTerm"]))
    if len(defaults) > 1:
        raise InputError("it has two default terms with different results; keep one")
    conditions: tuple[list[Program], list[Program]] = [], []
    for term in parts["functionTerm"]:
        formulas = [each for math in term if local(math.tag) == "math" for each in math]
        if len(formulas) != 1:
            raise InputError(f"a function term has {len(formulas) or 'no'} formulas; give it one")
        conditions[_result(term)].append(postfix(formulas[0], scope))
    zeros, ones = map(any_of, conditions)
    if overlap(zeros, ones):
        raise InputError("terms with the results 0 and 1 hold at once; make them exclusive")
    if not defaults and overlap([*zeros, *ones, OR, NOT], [FALSE, NOT]):
        model.remarks["read as 0 where no term holds, having no default term"].append(place)
    return [*zeros, NOT] if defaults == {1} else ones
