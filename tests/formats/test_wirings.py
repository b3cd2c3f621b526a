"""Wirings, as people and programs save them and as Python holds them."""

import io
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import canalpipe as cp
from canalpipe.models.wiring import wiring_of

CASES = Path(__file__).parent / "cases" / "tables"
SIGNED = {"C": {"A": "+", "B": "-"}, "A": {"C": "?"}}
UNSIGNED = {"C": {"A": "?", "B": "?"}, "A": {"C": "?"}}
EDGES = [("A", "C", 1), ("B", "C", -1), ("C", "A", None)]


def read(given, **columns):
    return wiring_of(given, columns, None)


def has_note(wiring, note):
    said = "\n".join([*wiring.assumptions, *wiring.notes])
    return note in said if note else not said


@pytest.mark.parametrize(
    ("name", "signs_from", "note"),
    [
        ("wiring.csv", '"sign"', ""),
        ("omnipath_flags.tsv", '"is_stimulation" and "is_inhibition"', '"is_directed"'),
        ("omnipath_symbols.tsv", '"is_stimulation" and "is_inhibition"', '"source", "target"'),
        ("dorothea.csv", '"weight"', 'ignored: "confidence"'),
        ("weights.sif", "column 2", ""),
        ("signor.tsv", '"EFFECT"', '"TYPEA", "IDA", "TYPEB", "IDB"'),
        ("extended_sif.txt", '"INTERACTION_TYPE"', '"INTERACTION_PUBMED_ID"'),
        ("racipe.topo", '"Type"', ""),
        ("and_node.sif", "column 2", "AND nodes, whose sources regulate their target: and1"),
    ],
)
def test_an_export_keeps_its_inhibitor(name, signs_from, note):
    found = cp.fit(CASES / name, steady_states=CASES / "states.csv")
    rule = found.rules.loc[0, ["target", "rule", "signs", "errors"]]
    assert (len(found.rules), *rule) == (1, "Out", "Act & !Rep", "+-", 0)
    assert found.sources == (
        f"{CASES / name}: 2 edges between 3 genes; signs from {signs_from}: 1 +, 1 -.",
        f"{CASES / 'states.csv'}: 3 steady states, 3 genes.",
    )
    assert has_note(found, note)


@pytest.mark.parametrize("name", ["omnipath_flags.tsv", "dorothea.csv", "signor.tsv"])
def test_an_export_is_the_same_as_a_dataframe_and_as_parquet(name, tmp_path):
    frame = pd.read_csv(CASES / name, sep=None, engine="python")
    frame = frame.astype({title: bool for title in frame if title.startswith("is_")})
    frame.to_parquet(tmp_path / "w.parquet")
    for given in (frame, tmp_path / "w.parquet", frame.to_csv(sep=";"), frame.to_dict("list")):
        assert read(given).regulators == {"Out": {"Act": "+", "Rep": "-"}}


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
        ("| from | to | sign |\n|---|---|---|\n| A | C | + |\n| B | C | - |\n| C | A | ? |", ""),
        (pd.DataFrame(EDGES).to_csv(), ""),
        (pd.DataFrame(EDGES).to_csv(index=False), ""),
        ("tf,target,mor\nA,C,0.8\nB,C,-0.5\nC,A,0", '"mor", these give no sign: 0'),
        ("source,target,is_stimulation,is_inhibition\nA,C,1,0\nB,C,0,1\nC,A,1,1", ""),
        ("source,target,is_stimulation,is_inhibition\nA,C,TRUE,\nB,C,,TRUE\nC,A,,", ""),
        ("tf,gene,effect\nA,C,induces\nB,C,inactivates\nC,A,Activation/Repression", ""),
        ("tf,gene,effect\nA,C,activates\nB,C,inhibits\nC,A,promoter binding", "promoter binding"),
        ("tf,to,type,weight\nA,C,protein,.5\nB,C,protein,-.1\nC,A,RNA,", '"type" is ignored'),
        ("tf,to,id,what\nA,C,7,activates\nB,C,8,inhibits\nC,A,9,", '"what" is taken for the signs'),
        ("tf,to,rho\nA,C,.5\nB,C,-.1\nC,A,", '"rho" is taken for the signs'),
        ("A\tC\tActivation\t123\nB\tC\tRepression\t45\nC\tA\tUnknown\t6", "column 4 is ignored"),
        ("TF,Target,Sign,Source\nA,C,+,db\nB,C,-,db\nC,A,?,db", '"Source" is ignored'),
        ("My net\n\nfrom,to,type,why\nA,C,+,x\nB,C,-,not y\nC,A,?,z", '"why" is ignored'),
        ("My net\nA C +\nB C -\nC A ?", "skipped as a title: line 1"),
        ("One,Other,How\nA,C,+\nB,C,-\nC,A,?", 'point from "One" to "Other"'),
        ("A,C,+\nA,C,+\nB,C,-\nC,A,+\nC,A,-\nC,A,+", "both + and -: C on A"),
    ],
)
def test_an_edge_list_with_signs(text, note):
    wiring = read(text)
    assert (wiring.regulators, wiring.has_signs) == (SIGNED, True)
    assert has_note(wiring, note), wiring.notes


@pytest.mark.parametrize(
    ("text", "name", "note"),
    [
        ("A,C\nB,C\nC,A", "w.csv", ""),
        ("regulator target\nA C\nB C\nC A", "w.txt", ""),
        ("Gene1\tGene2\nA\tC\nB\tC\nC\tA", "w.tsv", ""),
        ("A\tpp\tC\nB\tpp\tC\nD\nC\tpd\tA", "w.sif", ""),
        ("A 0.8 C\nB 0.4 C\nC 1 A", "w.sif", "ignored: column 2"),
        ("A,C,1\nB,C,2\nC,A,0", "w.csv", "even with 0 in column 3"),
        (
            "Gene1,Gene2,EdgeWeight\nA,C,1.0\nB,C,1.0\nC,A,1.0",
            "w.csv",
            "give --columns sign=EdgeWeight",
        ),
        ("tf,confidence,target\nA,A,C\nB,A,C\nC,A,A", "w.csv", '"confidence" is ignored'),
        ("tf,target,type\nA,C,A\nB,C,B\nC,A,C", "w.csv", '"type" is ignored'),
        ("source,target,is_directed\nA,C,1\nB,C,1\nC,A,1", "w.csv", '"is_directed" is ignored'),
        ("source,target,note\nA,C,!\nB,C,x&y\nC,A,or", "w.csv", ""),
        ("tf,target,rho,lfc\nA,C,-1,1\nB,C,1,-1\nC,A,1,1", "w.csv", '"rho", "lfc" are ignored'),
        ("tf,target,type,id\nA,C,-,1\nB,C,complex,2\nC,A,-,3", "w.csv", '"type", "id" are ignored'),
    ],
)
def test_an_edge_list_without_signs(saved, text, name, note):
    wiring = read(saved(text, name))
    assert (wiring.regulators, wiring.has_signs) == (UNSIGNED, False)
    assert has_note(wiring, note), wiring.notes
    assert wiring.summary().endswith(": 3 edges between 3 genes; no signs.")


def test_a_node_with_no_edge_is_named(saved):
    found = cp.fit(saved("A\tpp\tC\nD\n", "w.sif"), steady_states={"A": 1, "C": 1})
    assert found.notes[0].endswith("inputs that regulate nothing: D.")


def test_sif(saved):
    assert read(saved("A 1 B C", "w.sif")).regulators == {"B": {"A": "+"}, "C": {"A": "+"}}
    free = read(CASES / "free_relation.sif")
    assert (free.regulators, free.read.lone) == ({"Rb protein": {"Cyclin D": "?"}}, ["E2F"])
    assert has_note(free, "give no sign: in-complex-with")
    negated = saved("A 1 AND2\nB -1 AND2\nAND2 -1 C\nand3 1 A", "w.sif")
    assert read(negated).regulators == {"C": {"A": "-", "B": "+"}, "A": {"and3": "+"}}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("GeneA,GeneB\nGeneB,GeneA", 2),
        ("Gene1,Gene2,+\nGene3,Gene4,-", 2),
        ("Src,Target,1\nA,B,-1", 2),
        ("0,1\n1,2\n2,3", 3),
        ("1 2 -1\n2 3 1", 2),
        ("A,C\nB,C,-\nC,D,+", 3),
    ],
)
def test_a_first_edge_is_not_taken_for_a_header(text, edges):
    assert read(text).summary().startswith(f"wiring: {edges} edges")


@pytest.mark.parametrize(
    ("text", "genes", "message"),
    [
        ("One,Other\nA,B", ["A", "B"], 'lack its names. Its columns are "One", "Other"'),
        ("Gene1,Gene2\nA,B", ["A", "B", "Gene1", "Gene2"], "the data have Gene1 and Gene2"),
    ],
)
def test_a_first_line_that_the_data_put_in_doubt_is_asked_about(text, genes, message):
    with pytest.raises(cp.InputError, match=f"could be a header or an edge, .*{message}"):
        cp.fit(text, steady_states=dict.fromkeys(genes, 1))


def test_python_objects_are_not_text():
    graph = nx.DiGraph([(a, b, {"sign": sign, "source": "a paper"}) for a, b, sign in EDGES])
    frame = pd.DataFrame(EDGES, columns=["source", "target", "sign"])
    forms = EDGES, iter(EDGES), frame, frame.set_index("source"), frame.to_dict("records"), graph
    for given in (*forms, [(a, sign, b) for a, b, sign in EDGES], frame[::-1]):
        assert read(given).regulators == SIGNED
    for edges in ([("Gene1", "Gene2"), ("Gene3", "Gene4")], [("#1", "NA"), ('a "b', "x,y")]):
        assert read(edges).regulators == {target: {source: "?"} for source, target in edges}
    assert read([(7157, 1026, 1), (1026, 595, 1.0)]).regulators == {
        "1026": {"7157": "+"},
        "595": {"1026": "+"},
    }


def test_a_graph_may_be_undirected_or_have_lone_nodes():
    graph = nx.path_graph(2)
    graph.add_node(5)
    wiring = read(graph)
    assert (wiring.regulators, wiring.read.lone) == ({"1": {"0": "?"}, "0": {"1": "?"}}, ["5"])
    assert has_note(wiring, "each edge is taken both ways")
    weighted = nx.MultiDiGraph([("A", "B", {"w": 0.3})])
    assert (read(weighted).has_signs, read(weighted, sign="w").has_signs) == (False, True)


def test_a_model_gives_its_edges(saved):
    assert read(saved("A -> C\nB -| C\nC -? A\n$C: A & !B", "w.aeon")).regulators == SIGNED
    text = "targets, factors\nC, A & !B & (D | !D)\nA, 1\nB, B"
    for given in (text, saved(text), io.StringIO(text), cp.read(text), {"C": "A & !B"}):
        assert read(given).regulators == {"C": SIGNED["C"]}
    assert read(saved("C = A xor B")).regulators == {"C": {"A": "?", "B": "?"}}


def test_columns_override_the_titles(cli):
    text = "x,source,y,target,z\nA,u,C,v,1\nB,u,C,v,-1\nC,u,A,v,"
    for columns in (
        {"source": "x", "target": "Y", "sign": "z"},
        {"source": 1, "target": "3", "sign": 5},
    ):
        assert read(text, **columns).regulators == SIGNED
    assert read(text, source="x", target="y", sign=None).regulators == UNSIGNED
    assert read("C,A\nC,B\nA,C", source=2, target=1).regulators == UNSIGNED
    assert read("by,target\nA,C\nB,C\nC,A", source="by").regulators == UNSIGNED
    options = "--columns", "source=Gene1,sign=EdgeWeight", "--steady-states", CASES / "states.csv"
    assert 'signs from "EdgeWeight": 2 +.' in cli("fit", CASES / "scores.tsv", *options).stdout


@pytest.mark.parametrize(
    ("given", "columns", "message"),
    [
        (CASES / "cytoscape_edges.csv", {}, '"interaction", "name", "selected", .*--columns'),
        ("name,kind,score\nx,pp y,0.5 z", {}, 'columns are "name", "kind", "score".*--columns'),
        ("A activates B 123\nB inhibits C 456", {}, "not clear which columns"),
        ("target,by,sign\nC,A,+", {}, "not clear which columns"),
        (pd.DataFrame({"u": ["A"], "v": ["B"]}), {}, 'columns are "u", "v"'),
        ("source,tf,target\nx,A,B", {}, "two columns could be the source"),
        ("tf,to,sign,mor\nA,B,-1,1\nB,A,1,-1", {}, '"sign" and "mor" could each be the signs'),
        ("Source Target Type\nA B 1\nB A 4", {}, "codes such as 4"),
        ("Source Target Type\nA B 1\nB A 2", {}, r"codes such as 2.*\.topo"),
        ("source,target\nA,B", {"sign": "mor"}, "no column 'mor'"),
        ("source,target,x\nA,B,y", {"sign": "x"}, '"x" has no signs'),
        ("source,target\nA,B", {"source": "target"}, "a column each"),
        ("targets, factors\nA, B", {"source": "factors"}, "it is a model"),
        ("source,target,sign\nA,C,+\nB,C,plus", {}, "line 3 has the sign 'plus'"),
        ("source,target,is_stimulation,is_inhibition\nA,B,2,0", {}, "line 2 must have 0 or 1"),
        ("source,target\nA,C\nB,", {}, "line 3 has no target"),
        ("A\nB", {}, "it has no edges"),
        ("source,target\n", {}, "it has no edges"),
        ("targets, factors\nA, A", {}, "no node has a regulator"),
    ],
)
def test_what_is_unclear_or_wrong_is_refused(given, columns, message):
    with pytest.raises(cp.InputError, match=message):
        read(given, **columns)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("sorce=a", "a key of columns is 'sorce'"),
        ("source", "give each role once"),
        ("time=t", "there is no time series"),
    ],
)
def test_a_bad_option_is_refused(cli, option, message):
    files = CASES / "wiring.csv", "--steady-states", CASES / "states.csv"
    assert message in cli("fit", *files, "--columns", option).stderr
