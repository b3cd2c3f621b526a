import pytest

import canalpipe as cp

BNET = "targets, factors\nA, IL-2 & !NFκB\nNFκB, A | (B & C)\nB, 1\n"
# target, essential, weight, k, depth, direction, canalizing regulators: worked out from the rules.
EXPECTED = [
    ("A", 2, 1, 2, 2, "negative", ("IL-2", "NFκB")),
    ("NFκB", 3, 5, 1, 3, "positive", ("A",)),
    ("B", 0, 1, 0, 0, "positive", ()),
]


def sbml(body, species='<q:qualitativeSpecies q:id="b" q:maxLevel="1"/>', default=0):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
    <sbml xmlns="http://www.sbml.org/sbml/level3/version1/core"
      xmlns:q="http://www.sbml.org/sbml/level3/version1/qual/version1"><model>
    <q:listOfQualitativeSpecies>
      <q:qualitativeSpecies q:id="a" q:name="IL-2" q:maxLevel="1"/>{species}
    </q:listOfQualitativeSpecies>
    <q:listOfTransitions><q:transition q:id="t">
      <q:listOfInputs><q:input q:id="th" q:qualitativeSpecies="a" q:thresholdLevel="1"/>
      </q:listOfInputs>
      <q:listOfOutputs><q:output q:qualitativeSpecies="b"/></q:listOfOutputs>
      <q:listOfFunctionTerms><q:defaultTerm q:resultLevel="{default}"/>
        <q:functionTerm q:resultLevel="{1 - default}">
          <math xmlns="http://www.w3.org/1998/Math/MathML">{body}</math></q:functionTerm>
      </q:listOfFunctionTerms></q:transition></q:listOfTransitions></model></sbml>"""


def rows(analysis):
    return list(analysis.rules.loc[:, "target":"canalizing_regulators"].itertuples(index=False))


@pytest.fixture
def analyze(tmp_path):
    def analyze(content, name="model.bnet", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return cp.analyze(tmp_path / name, **options)

    return analyze


@pytest.fixture
def aeon():
    return pytest.importorskip("biodivine_aeon").BooleanNetwork


@pytest.mark.parametrize(
    "content",
    [
        BNET,
        BNET.partition("\n")[2],
        BNET.replace("targets, factors", "TARGETS,Functions"),
        BNET.replace("targets, factors", "Gene, Rule").replace("B, 1", "B, 1// on"),
        "# a model\n\n" + BNET.replace("\n", "  # note, with (brackets\r\n\r\n"),
        *(BNET.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be")),
        BNET.replace(", ", "\t"),
        BNET.replace(", ", ";").replace("\n", ";;\n"),
        '"targets","factors"\n"A","IL-2 & !NFκB"\n"NFκB","A | (B & C)"\n"B","1"',
        "targets, factors, probabilities\nA, IL-2 & !NFκB, 1\nNFκB, A | B & C, 1.0\nB, 1, 1",
        "A, IL-2 && ~NFκB & true\nNFκB, any(A, all(B, C)) | FALSE\nB, K | !K",
        "A, sumgt(IL-2, !NFκB, 1)\nNFκB, maj(A, A, A, B, C, 1, 0)| B & C\nB, sumlt(K, 2)",
        "A = B = True\nC = Random\n1: A* = IL-2 and not NFκB\nNFκB *= A OR (B AND C)\nB*=True",
        "#name:x\nIL-2 -> A\nNFκB -| A\nA ->? NFκB\n$A: !(IL-2 => NFκB)\n$NFκB:A|B&C\n$B: true",
    ],
    ids=repr,
)
def test_files_as_modellers_save_them(analyze, content):
    assert rows(analyze(content)) == EXPECTED


def test_a_code_page_is_read_with_a_note_or_exactly_if_named(analyze):
    guessed = analyze(BNET.encode("cp1253"))
    assert [row[1:6] for row in rows(guessed)] == [row[1:6] for row in EXPECTED]
    assert "read as cp1252" in guessed.notes[0]
    assert rows(analyze(BNET.encode("cp1253"), encoding="cp1253")) == EXPECTED


def test_a_target_may_have_the_name_of_a_keyword(analyze):
    assert analyze("Not, ALL & Ca2+c\nCa2+c, !Not").rules["essential"].tolist() == [2, 1]


def test_what_aeon_writes_gives_the_same_results(analyze, aeon):
    text = BNET.replace("IL-2", "IL2").replace("κ", "k").replace("B, 1", "B, A & !C | !A & C")
    network = aeon.from_bnet(text)
    for written in (network.to_sbml(), network.to_aeon()):
        assert sorted(rows(analyze(written, "model.txt"))) == sorted(rows(analyze(text)))


@pytest.mark.parametrize("operator", ["<=>", "^", "=>"])
def test_aeons_operators_survive_its_sbml(analyze, aeon, operator):
    text = f"B -?? A\nC -?? A\nD -?? A\n$A: (B & D) {operator} (C & D)\n"
    assert rows(analyze(aeon.from_aeon(text).to_sbml())) == rows(analyze(text))


def test_only_the_first_line_can_be_a_header(analyze):
    assert analyze("A, B\nTarget, Factor").rules["target"].tolist() == ["A", "Target"]


def test_a_name_in_another_case_gets_a_note(analyze):
    (note,) = analyze("Ras, EGFR & !ras").notes
    assert note.endswith("ras is read as an input of its own, apart from Ras.")


def test_sbml_thresholds_defaults_and_names(analyze):
    body = """<apply><and/><apply><geq/><ci> a </ci><ci>th</ci></apply>
              <apply><gt/><cn>1</cn><ci>b</ci></apply></apply>"""
    assert rows(analyze(sbml(body))) == [("b", 2, 1, 2, 2, "negative", ("IL-2", "b"))]
    assert rows(analyze(sbml(body, default=1)))[0][2] == 3


def test_deeply_nested_sbml(analyze):
    body = "<apply><not/>" * 30_000 + "<ci>a</ci>" + "</apply>" * 30_000
    assert rows(analyze(sbml(body)))[0][5] == "both"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("A, B\nC, B\nA, C", "line 3: the target A is repeated, after line 1"),
        ("A, B\n\nC, (A & B", "line 3, rule for C: unbalanced parentheses"),
        ("A, B)", "line 1, rule for A: unbalanced parentheses"),
        ("A, B &", "line 1, rule for A: the rule ends after '&'"),
        ("A,", "line 1, rule for A: the rule is empty"),
        ("A, B C", "expected an operator after 'B'"),
        ("A, B+C", "neither a target nor a plain name"),
        ("A, -B", "neither a target nor a plain name"),
        ("A, (B, C)", "a comma belongs only"),
        ("A, sumgt(B, C)", "whole number"),
        ("A, __import__('os')", "is not defined"),
        ("A B", "line 1: expected `target, rule`"),
        ("A:2, B", "line 1: .*multi-valued"),
        ("A, B:2", "line 1, rule for A: .*multi-valued"),
        ("A, B == 2", "multi-valued"),
        ("A, 2", "multi-valued"),
        ("A, B, 0.4\nA, !B, 0.6", "line 1: .*probabilistic"),
        ("A* = B or Random", "line 1, rule for A: .*probabilistic"),
        ("A, B[-2]", "line 1, rule for A: .*temporal"),
        ("A, all[t=1..3](B[-t])", "temporal"),
        ("A, timegt(3)", "temporal"),
        ("B -> A\n$A: f(B)", "line 2, rule for A: the function 'f' is not defined"),
        ("targets, factors\n", "no rules"),
        ("B -> A\nC -| A", "no rules"),
        (bytes(range(256)), "text"),
        ("<sbml><model>", "not well-formed XML.*line 1"),
        ("<sbml/>", "not SBML-qual"),
        ('<!DOCTYPE x [<!ENTITY e "e">]><sbml/>', "entity"),
        (sbml("<ci>z</ci>"), "transition t: 'z' is not a species"),
        (
            sbml("<apply><eq/><ci>a</ci><cn>2</cn></apply>"),
            "transition t: the rule for b tests the level 2",
        ),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_fault_names_the_file_and_the_place(analyze, content, message):
    with pytest.raises(ValueError, match=rf"model\.bnet: .*{message}"):
        analyze(content)
