"""SBML-qual and GINML. Truth tables are over a, b, c."""

import re
import zipfile

import pytest
from formats.model_texts import apply, ci, function, ginml, parameter, read, sbml, term, zipped

A, NOT_A, ZERO = "00001111", "11110000", "00000000"
IS_A = term(apply("eq", "a", 1))


def shown(value):
    return value if isinstance(value, str) and len(value) < 50 else ""


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (apply("gt", "a", 0.5), A),
        (apply("lt", "a", '<cn type="e-notation">5<sep/>-1</cn>'), NOT_A),
        (apply("eq", "a", '<cn type="rational">2<sep/>2</cn>'), A),
        (apply("geq", "a", '<cn type="integer"> +01 </cn>'), A),
        (apply("leq", "a", -1), ZERO),
        (apply("gt", "a", 1), ZERO),
        (apply("leq", "a", "b", "c"), "11010001"),
        (apply("eq", "a", "b", "c"), "10000001"),
        (apply("neq", "a", "a"), ZERO),
        (apply("and", apply("lt", 2, 3), "a"), A),
        (apply("xor", "a", "b", "c"), "01101001"),
        (apply("implies", "a", "b"), "11110011"),
        (apply("equivalent", "a", apply("or")), NOT_A),
        (f"<semantics>{ci('a')}<annotation>b</annotation></semantics>", A),
        (apply("not", f"<apply><apply>{ci('a')}</apply></apply>"), NOT_A),
    ],
    ids=shown,
)
def test_mathml_is_evaluated(tmp_path, formula, expected):
    assert read(tmp_path, sbml(term(formula))) == ({"x": expected}, "")


def test_sbml_species_may_come_last_and_annotations_hold_anything(tmp_path):
    decoy = '<annotation><q:transition/><q:defaultTerm q:resultLevel="1"/></annotation>'
    text = sbml(decoy + IS_A + term(apply("not", "a"), 0), core=decoy)
    species = re.search("<q:listOfQualitativeSpecies>.*Species>", text)[0]
    text = text.replace(species, "").replace("</model>", species + "</model>")
    assert read(tmp_path, text) == ({"x": A}, "")


@pytest.mark.parametrize(
    ("content", "expected", "note"),
    [
        (sbml(IS_A, default=None), A, "no default term: transition t"),
        (sbml(IS_A + term(apply("not", "a"), 0), default=None), A, ""),
        (sbml(IS_A, x='q:constant="true"'), A, "though marked constant: x"),
        (sbml(IS_A, a='q:maxLevel="0" q:initialLevel="1"'), A, "though maxLevel is 0: a"),
        (sbml(IS_A, a='q:constant="true" q:initialLevel="1"'), A, "level is set aside: a"),
        (sbml(IS_A, x='q:maxLevel="0"'), "00000000", "whatever its transition says: x"),
        (sbml(IS_A, b='q:maxLevel="3"'), A, "a level above 1: b"),
        (ginml(function("a:1 & !b:1") + parameter("c")), "01001100", ""),
        (ginml(function("a") + function("!a", 0)), A, ""),
        (ginml(parameter("ab") + parameter("a", 0), 'basevalue="1"'), "10000010", ""),
        (ginml('<parameter val="1"/>', edge='effects="1:positive"'), "10000000", ""),
        (ginml(function("a"), 'maxvalue="2"'), A, "a level above 1: x"),
        (ginml(""), ZERO, "always 0"),
        (ginml(function("a")).replace('from="a"', 'from="b"'), A, "no edge to it: x"),
        (zipped(ginml(function("a")), "ginml"), A, ""),
    ],
    ids=shown,
)
def test_a_model_is_read_with_its_notes(tmp_path, content, expected, note):
    rules, notes = read(tmp_path, content)
    assert rules == {"x": expected}
    assert note in notes if note else not notes


def with_transitions(*texts):
    """The first model, with the transitions of the others too."""
    more = "".join(re.search("(?s)<q:transition .*</q:transition>", each)[0] for each in texts[1:])
    return texts[0].replace("</q:listOfTransitions>", more + "</q:listOfTransitions>")


def test_the_transitions_that_cellnoptr_writes_for_one_target_are_joined_by_or(tmp_path):
    gate, nothing = sbml(term(apply("and", "b", "c"))), sbml(term("<apply></apply>"))
    rules, notes = read(tmp_path, with_transitions(sbml(IS_A), gate))
    assert (rules, "OR of several transitions" in notes) == ({"x": "00011111"}, True)
    assert read(tmp_path, with_transitions(nothing, gate)) == ({"x": "00010001"}, "")
    with pytest.raises(ValueError, match="the target x is repeated"):
        read(tmp_path, with_transitions(sbml(term(ci("a"), 0), default=1), gate))


def test_a_transition_that_gives_no_row_gets_a_note(tmp_path):
    others = """<q:transition><q:listOfInputs><q:input q:qualitativeSpecies="a"/></q:listOfInputs>
      <q:listOfOutputs><q:output q:qualitativeSpecies="b"/></q:listOfOutputs></q:transition>
      <q:transition><q:defaultTerm q:resultLevel="1"/></q:transition></q:listOfTransitions>"""
    rules, notes = read(tmp_path, sbml(IS_A).replace("</q:listOfTransitions>", others))
    assert list(rules) == ["x"]
    assert "regulators but no function: b" in notes
    assert "no output: transition 3" in notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (sbml(IS_A, a='q:maxLevel="2"'), r"multi-valued \(a has the level 2"),
        (sbml(term(apply("gt", "x", 1)), x='q:maxLevel="2"'), r"multi-valued \(x has the level 2"),
        (sbml(term(apply("gt", "a", 1.5)), a=""), "multi-valued"),
        (sbml(term(ci("a"), 2)), "transition t: the rule for x gives the level 2 of x"),
        (sbml(IS_A + term(ci("b"), 0), default=1), "hold at once"),
        (sbml(IS_A + '<q:defaultTerm q:resultLevel="1"/>'), "two default terms"),
        (sbml(term(ci("a") + ci("b"))), "2 formulas"),
        (sbml(IS_A + term(apply("plus", "a", "b"), 0)), "<plus> is not supported"),
        (sbml(term(apply("geq", apply("plus", "a", "b"), 1))), "<plus> is not supported"),
        (sbml(term(apply("neq", "a", "b", "c"))), "<neq> with 3 arguments"),
        (sbml(term("<piecewise/>")), "<piecewise> is not supported"),
        (sbml(term(f"<apply>{ci('f')}{ci('a')}</apply>")), "function or parameter 'f'"),
        (sbml(term(apply("gt", '<csymbol definitionURL="symbols/time"/>', 1))), "temporal"),
        (sbml(term("<cn>0.5</cn>")), "the level 1/2 as a condition"),
        (sbml(term(apply("eq", "a", '<cn type="rational">1<sep/>0</cn>'))), "as a number"),
        (sbml(term(apply("eq", "a", '<cn base="2">0.1</cn>'))), "as a number"),
        (sbml(term(apply("eq", "a", "i")), inputs='<q:input q:id="i"/>'), "'i' is not a species"),
        (sbml(IS_A, output='q:transitionEffect="production"'), "'production'"),
        (sbml(IS_A.replace("functionTerm", "functionterm")), "<functionterm> is no part"),
        (sbml(IS_A, core='<assignmentRule variable="a"/>'), "a is set by <assignmentRule>"),
        (sbml(IS_A, core="<submodel/>"), "submodels"),
        (sbml(IS_A, names="aa"), "species 2 needs an id of its own"),
        (ginml(function("a", 2)), "node x: the rule for x gives the level 2"),
        (ginml(function("a:2")), "node x: the rule for x tests the level 2 of a"),
        (ginml("", edge='effects="1:positive 2:negative"'), "rule for x tests the level 2 of a"),
        (sbml(IS_A, a='q:maxLevel="1" q:initialLevel="2"'), "species a: its initialLevel is 2"),
        (ginml(function("a") + parameter("a", 0)), "node x: it is given both 0 and 1"),
        (ginml(function("z")), "node x: its function uses 'z'"),
        (ginml(parameter("z")), "node x: a parameter names 'z:x'"),
        (ginml("").replace("regulatory", "dynamical"), "give the regulatory graph"),
        (ginml(function("a")).replace('"a"/></v', '"&not;a"/></v'), "undefined entity"),
        (zipped(ginml(function("a")))[:-30], "zip archive that is damaged"),
        (zipped(ginml(function("a")), method=zipfile.ZIP_BZIP2), "packed in an unusual way"),
    ],
    ids=shown,
)
def test_what_is_not_evaluated_is_refused(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, content)


def test_a_doctype_is_not_opened(tmp_path):
    """If it were, its default would make x an input."""
    (tmp_path / "local.dtd").write_text('<!ATTLIST node input CDATA "true">')
    text = ginml(function("a")).replace("GINML_2_2.dtd", (tmp_path / "local.dtd").as_uri())
    for doctype in (text, text.replace('.dtd">', '.dtd" []>')):
        assert read(tmp_path, doctype)[0] == {"x": A}
