"""Small files in cases/, each standing for a kind of fault, with results worked out by hand."""

import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

import canalpipe as cp
from canalpipe.analyses.collection import collect

CASES = Path(__file__).parent / "cases"
ONE, BOTH = (1, 1, 1, 1), (2, 1, 2, 2)


@pytest.mark.parametrize(
    ("name", "rules", "note"),
    [
        ("one_model", {"x": BOTH}, "model.inferred-graph.aeon: counted once"),
        ("mixed_folder", {"x": BOTH}, "second.bnd: skipped, because it is a MaBoSS model"),
        ("parameter.aeon", {}, "no row for x (uses p)"),
        ("no_function.aeon", {"y": ONE}, "1 variable has regulators and no function"),
        ("other_header.bnet", {"x": BOTH}, None),
        ("xor.bnet", {"x": (3, 2, 1, 1)}, "(essential 3, weight 4, k 0, depth 0)"),
        ("repeated_argument.bnet", {"x": ONE}, "BoolNet drops it, which gives `a & b`"),
        ("rational.sbml", {"T": ONE}, None),
        ("equals_tabs.txt", {"x": BOTH}, None),
        ("arrow.bnet", {"x": BOTH}, None),
        ("colon.txt", {"x": BOTH}, None),
        ("number_name.aeon", {"x": BOTH}, None),
        ("unused_level.sbml", {"x": ONE}, "no rule reaches or tests a level above 1: x"),
        ("double_apply.sbml", {"x": ONE}, None),
        ("real_level.sbml", {"T": ONE}, None),
        ("output_id.sbml", {"T": ONE}, None),
        ("three_way_equality.sbml", {"T": BOTH}, None),
        ("derived_initial_state.booleannet", {"X": BOTH}, "no row for B"),
        ("undeclared_level.sbml", {"T": (2, 3, 2, 2)}, "reach or are tested for: A"),
        ("rule_like_header.bnet", {"Gene": ONE, "Factor": ONE}, "is read as a rule"),
        ("rule_above_header.bnet", {"A": BOTH, "B": ONE}, "though above the header: line 1"),
        ("declared_by_state.booleannet", {"X": BOTH}, None),
        ("presence_test.csv", {"OxR": ONE, "Ferm": BOTH}, None),
        ("node_table.csv", {"Kin": BOTH}, None),
        ("empty_apply.sbml", {"C": BOTH}, "read as an input, having an empty condition"),
        ("empty_math.sbml", {"B": (0, 0, 0, 0), "C": BOTH}, "never true: B"),
        ("overlap.ginml", {}, "left out, being given both 1 and 2 in some state: y"),
        ("unused_threshold.ginml", {"B": (2, 3, 2, 2)}, "read as Boolean"),
    ],
)
def test_a_case_is_read(name, rules, note):
    (model,), errors, notes = collect([CASES / name])
    assert {target: rule[:4] for target, rule in model.rules.items()} == rules
    assert not errors
    assert note in "\n".join(notes) if note else not notes


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("conflicting_terms.sbml", "transition tr: .*hold at once"),
        ("consumption.sbml", "transition tr: .*'consumption'"),
        ("comma_name.bnet", "line 2: .*a name may hold a comma"),
        ("maboss.bnd", "it is a MaBoSS model.*convert it"),
        ("boolsim.net", "it is a boolSim model.*convert it"),
    ],
)
def test_a_case_is_refused(name, message):
    with pytest.raises(ValueError, match=f"{name}: {message}"):
        collect([CASES / name])


@pytest.mark.slow
@pytest.mark.parametrize(("name", "count"), [("equals", 2603), ("cnet", 1625), ("ginml", 640)])
def test_published_collections(collections, name, count):
    """Published models, with results computed apart from this code."""
    with (collections / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        _, *expected = csv.reader(file)
    models, errors, _ = collect([collections / name])
    found = [
        [model.name, target, *map(str, rule[:4])]
        for model in models
        for target, rule in model.rules.items()
    ]
    assert not errors
    assert len(found) == count
    assert sorted(found) == sorted(expected)


def test_the_truth_tables_in_a_folder_are_one_model(tmp_path):
    (tmp_path / "A.csv").write_text("B, A, A\n0,0,0\n0,1,1\n1,0,1\n1,1,1")
    (tmp_path / "B.csv").write_text("A;B\n1;0\n0;1")
    (tmp_path / "C.csv").write_text("A,B,C\n0,0,0\n0,1,1\n1,0,1")
    (model,), errors, (note,) = collect([tmp_path])
    assert (model.name, errors) == (tmp_path.name, ())
    assert {target: rule[:4] for target, rule in model.rules.items()} == {
        "A": (2, 3, 2, 2),
        "B": ONE,
    }
    assert "C.csv: skipped, because it is not a whole truth table" in note
    assert "B, !A" in cp.randomize(tmp_path, keep="signs")
    (tmp_path / "C.csv").write_text("A,B\n1,1\n0,0")
    with pytest.raises(ValueError, match=r"C.csv: the target B is repeated, after B.csv"):
        collect([tmp_path])


def test_a_wide_table_of_data_beside_a_model_is_no_model(tmp_path):
    (tmp_path / "m.bnet").write_text("x, a & b")
    rows = np.random.default_rng(0).integers(0, 2, (40, 30_000))
    np.savetxt(tmp_path / "data.csv", rows, fmt="%d", delimiter=",")
    assert cp.analyze(tmp_path).rules["target"].tolist() == ["x"]


def test_python_users_get_one_warning_for_each_file_with_notes(tmp_path):
    (tmp_path / "a.bnet").write_text("x, X & a xor b | c")
    (tmp_path / "b.bnet").write_text("x, a & b")
    shutil.copy(CASES / "empty_math.sbml", tmp_path)
    with pytest.warns(cp.NoteWarning) as caught:
        found = cp.analyze(tmp_path)
    assert [len(str(each.message).splitlines()) for each in caught] == [2, 1]
    assert "\n".join(str(each.message) for each in caught) == "\n".join(found.notes)
    assert {each.filename for each in caught} == {__file__}
