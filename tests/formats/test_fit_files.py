"""Edge lists and tables of states, as people and programs save them."""

import pandas as pd
import pytest

import canalpipe as cp
from canalpipe.fitting.sources import transitions, wiring_of

SIGNED = {"C": {"A": "+", "B": "-"}, "A": {"C": "?"}}
UNSIGNED = {"C": {"A": "?", "B": "?"}, "A": {"C": "?"}}


@pytest.fixture
def saved(tmp_path):
    def saved(text, name="data.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return saved


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("A,C,+\nB,C,-\nC,A,?", ""),
        ("source;target;sign\nA;C;1\nB;C;-1E+00\nC;A;", ""),
        ("fro\tto\tsign\nA\tC\ta\nB\tC\ti\nC\tA\tu", ""),
        ("A activates C\nB inhibits C\nC regulates A", ""),
        ("A -> C\nB -| C\nC -? A", ""),
        ("A->C\nB-|C\nC-?A", ""),
        ("A,C,->\nB,C,-|\nC,A,u", ""),
        ("A, C, Activation\nB, C, Repression\nC, A, unknown  # not sure", ""),
        ("# TF target effect\nA C +1\nB C \N{MINUS SIGN}1\nC A ?", ""),
        (",target,Regulator,mode\n0,C,A,1.0\n1,C,B,-1.0\n2,A,C,", ""),
        ('"from" "to" "sign"\n"1" "A" "C" "+"\n"2" "B" "C" "-"\n"3" "C" "A" NA', ""),
        (
            "| from | to | sign |\n|---|---|---|\n| A | C | + |\n| B | C | - |\n| C | A | ? |",
            "",
        ),
        ("My net\n\nfrom,to,type,why\nA,C,+,x\nB,C,-,not y\nC,A,?,z", "ignored: why"),
        ("One,Other,How\nA,C,+\nB,C,-\nC,A,?", "title or header: line 1"),
        ("A,C,+\nA,C,+\nB,C,-\nC,A,+\nC,A,-\nC,A,+", "both + and -: C on A"),
    ],
)
def test_an_edge_list_with_signs(saved, text, note):
    wiring = wiring_of(saved(text), None, notes := [])
    assert (wiring.regulators, wiring.has_signs) == (SIGNED, True)
    assert note in "\n".join(notes) if note else not notes


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("A,C\nB,C\nC,A", "w.csv"),
        ("regulator target\nA C\nB C\nC A", "w.txt"),
        ("Gene1\tGene2\nA\tC\nB\tC\nC\tA", "w.tsv"),
        ("A\tpp\tC\nB\tpp\tC\nD\nC\tpd\tA", "w.sif"),
    ],
)
def test_an_edge_list_without_signs(saved, text, name):
    wiring = wiring_of(saved(text, name), None, notes := [])
    assert (wiring.regulators, wiring.has_signs, notes) == (UNSIGNED, False, [])


def test_other_sources_of_wiring(saved):
    edges = [("A", "C", 1), ("B", "C", -1), ("C", "A", None)]
    for given in (
        edges,
        pd.DataFrame(edges, columns=["source", "target", "sign"]),
        saved("A -> C\nB -| C\nC -? A\n$C: A & !B", "w.aeon"),
    ):
        assert wiring_of(given, None, []).regulators == SIGNED
    assert wiring_of(saved("A 1 B C", "w.sif"), None, []).regulators == {
        "B": {"A": "+"},
        "C": {"A": "+"},
    }
    model = saved("targets, factors\nC, A & !B & (D | !D)\nA, 1\nB, B")
    assert wiring_of(model, None, []).regulators == {"C": SIGNED["C"]}
    assert wiring_of(saved("C = A xor B"), None, []).regulators == {"C": {"A": "?", "B": "?"}}
    assert list(wiring_of(saved("GeneA,GeneB\nGeneB,GeneA"), None, []).regulators) == [
        "GeneB",
        "GeneA",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,C,1\nB,C,2", "line 2 has the sign '2'"),
        ("A,C,1\nB,C,0", "line 2 has the sign '0'"),
        ("source,target\nA,C\nB,", "line 3 has no target"),
        ("A\nB", "it has no edges"),
        ("source,target", "no node has a regulator"),
    ],
)
def test_a_bad_edge_list_is_refused(saved, text, message):
    with pytest.raises(cp.InputError, match=f"data.txt: {message}"):
        wiring_of(saved(text), None, [])


def steps(steady=None, series=None):
    """Each step as the values of A and B before and after, and the notes."""
    found = list(transitions(steady, series, ("A", "B"), None, notes := []))
    texts = ["".join(str(s.values[g]) for s in step[1:] for g in "AB") for step in found]
    return [text.replace("None", "?") for text in texts], "\n".join(notes)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("A,B\n0,1\n1,1\n1,0", ""),
        ("name;X;B;A\nu;0;1,0;0,0\nv;0;1,0;1,0\nw;1;0,0;1,0", ""),
        ("gene\tu\tv\tw\nA\t0\t1\t1\nX\t0\t0\t0\nB\t1\t1\t0", ""),
        ("A 0 1 1\nB 1 1 0", ""),
        ("u,v,w,gene\n0,1,1,A\n1,1,0,B", ""),
        (",gene,u,v,w\n0,A,0,1,1\n1,B,1,1,0", ""),
        (",0,1,2\nB,True,True,False\nA,False,True,True", ""),
        ('"A" "B"\n"1" 0 1\n"2" 1 1\n"3" 1 0', ""),
        ('"u" "v" "w"\n"A" 0 1 1\n"B" 1 1 0', ""),
        ("# A B\n0.0e+00 1.0e+00\n1.0e+00 1.0e+00\n1.0e+00 0.0e+00", ""),
        ("A,B\noff,ON,\non,on,twice\non,off,", ""),
        ("Our data,,\n,,\n,A,B\n,0,1\n,1,1\n,1,0", "skipped as a title: line 1"),
        ("gene,u,v,w,remark\nA,0,1,1,kinase\nB,1,1,0,", "ignored as text, not a state: column 5"),
    ],
)
def test_a_table_of_states(saved, text, note):
    found, notes = steps(steady=saved(text))
    assert found == ["0101", "1111", "1010"]
    assert note in notes if note else not notes
    assert steps(series=saved(text))[0] == ["0111", "1110"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("series,A,B\nx,0,0\nx,0,1\ny,1,1\ny,1,0", ""),
        ("series,A,B\nx,0,0\n,0,1\ny,1,1\n,1,0", ""),
        ("Time (h),Replicate,A,B\n2,1,0,1\n0,1,0,0\n0,2,1,1\n2,2,1,0", ""),
        ("series,x,x,y,y\nA,0,0,1,1\nB,0,1,1,0", ""),
        ("A,B\n0,0\n0,1\nA,B\n1,1\n1,0", ""),
        ("t,A,B\n0,0,0\n1,0,1\n0,1,1\n1,1,0", "read as 2 series, going by t"),
        (",A,B\n0,0,0\n1,0,1\n0,1,1\n1,1,0", "read as 2 series"),
        ("mouse,A,B\nx,0,0\nx,0,1\ny,1,1\ny,1,0", "read as 2 series, going by mouse"),
        ("gene,t0,t1,t0,t1\nA,0,0,1,1\nB,0,1,1,0", "read as 2 series"),
    ],
)
def test_several_series_in_one_table(saved, text, note):
    found, notes = steps(series=saved(text))
    assert found == ["0001", "1110"]
    assert note in notes if note else not notes


def test_several_series_as_several_tables(saved):
    tables = [
        saved("A,B\n0,0\n0,1"),
        pd.DataFrame({"A": [1, 1], "B": [1, 0]}),
        {"A": [0, 1], "B": [0, 0]},
    ]
    assert steps(series=tables) == (["0001", "1110", "0010"], "")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("A,B\n0,0\n0,1\n\n1,1\n1,0", "An empty line starts no new one"),
        ("time,A,B\n0,0,0\n1,0,1\n5,1,1\n6,1,0", "unevenly spaced"),
        ("time,mouse,A,B\n0,x,0,0\n1,x,0,1\n2,y,1,1\n3,y,1,0", "mouse is ignored"),
    ],
)
def test_what_may_be_several_series_gets_a_note(saved, text, note):
    found, notes = steps(series=saved(text))
    assert (found, note in notes) == (["0001", "0111", "1110"], True)


@pytest.mark.parametrize("gap", ["", "NA", "NaN", "?", "#N/A"])
def test_a_missing_value_leaves_out_only_what_needs_it(saved, gap):
    series = saved(f"A,B,C\n0,1,0\n{gap},1,1\n1,0,1\n1,1,0")
    with pytest.warns(cp.NoteWarning, match="values are missing in line 3"):
        found = cp.fit([("A", "B"), ("B", "A"), ("B", "C")], time_series=series)
    assert found.rules["observations"].tolist() == [2, 2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A,B\n0,1\n0.7,1", "line 3 has '0.7' for A, .*binarize the data first"),
        ("gene,u,v\nA,0,1\nB,1,2", "line 3, column 3 has '2' for B, .*binarize"),
        ("A,B\n0,1\n-1,1", "line 3 has '-1' for A"),
        ("A,B\n0,1\n#VALUE!,1", "line 3 has '#VALUE!' for A"),
        (
            "A,b,Cc\n0,1,1",
            "the wiring needs B, which these data lack; the nearest name to B there is b",
        ),
        ("a 0 1\nb 1 1", "the wiring needs A, B, .* nearest name to A there is a"),
        ("A,B,A\n0,1,1", "it names A twice"),
        ("A,B", "it names the genes, but has no states"),
        ("A,B\n0,1", "no series has two states"),
        ("t,A,B\n0,0,0\n0,1,1\n1,0,1\n1,1,0", "line 3 repeats a time"),
    ],
)
def test_a_bad_table_of_states_is_refused(saved, text, message):
    with pytest.raises(cp.InputError, match=f"data.txt: {message}"):
        steps(series=saved(text))


def test_a_header_that_was_read_as_an_edge_is_named(saved):
    with pytest.raises(cp.InputError, match=r"needs Other, One(.|\n)*line 1 is read as an edge"):
        cp.fit(saved("One,Other\nA,B"), steady_states={"A": 1, "B": 1})
