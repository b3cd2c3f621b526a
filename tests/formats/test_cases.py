"""Small files in cases/, each standing for a kind of fault, with results worked out by hand."""

import csv
import os
from pathlib import Path

import pytest

from canalpipe.models.collection import collect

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
        ("undeclared_level.sbml", "species A: .*multi-valued"),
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


@pytest.fixture
def collections():
    if "CANALPIPE_COLLECTIONS" not in os.environ:
        pytest.skip("CANALPIPE_COLLECTIONS is not set")
    return Path(os.environ["CANALPIPE_COLLECTIONS"])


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


def test_published_multi_valued_models_are_refused(collections):
    with pytest.raises(ValueError, match=r"^(.*zginml: .*multi-valued.*\n?){2}$"):
        collect([collections / "ginml_multivalued"])
