"""Multi-valued models, written from tables and compared with published ones."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from formats.model_texts import apply, function, ginml, sbml, term

import canalpipe as cp
from canalpipe.formats.models import multivalued
from canalpipe.multistate.peeling import KINDS

THREE = 'q:maxLevel="2"'


def as_sbml(table, default=0):
    def at(state):
        return apply("and", *(apply("eq", *pair) for pair in zip("abc", state, strict=True)))

    terms = "".join(
        term(at(state), table[state])
        for state in np.ndindex(table.shape)
        if table[state] != default
    )
    tops = {name: f'q:maxLevel="{size - 1}"' for name, size in zip("abc", table.shape, strict=True)}
    return sbml(terms, default, x=THREE, **tops)


@pytest.fixture
def analyzed(tmp_path):
    def run(text):
        (tmp_path / "model.xml").write_text(text)
        return cp.analyze(tmp_path / "model.xml")

    return run


@pytest.mark.parametrize(("low", "high"), [(0, 1), (0, 2), (1, 2)])
@pytest.mark.parametrize("default", [0, 1, 2])
def test_a_rule_that_reduces_to_two_values_is_like_any_other(analyzed, low, high, default):
    a, b, _ = np.indices((3, 4, 2))
    found = analyzed(as_sbml(np.where((a >= 2) & (b < 1), high, low), default))
    assert found.rules[["essential", "weight", "k", "depth"]].values.tolist() == [[2, 1, 2, 2]]
    assert found.regulators["sign"].tolist() == ["+", "-", "unused"]
    assert found.multivalued.empty


def test_the_other_rules_are_classified_by_their_tables(analyzed):
    rng = np.random.default_rng(0)
    for shape in product((2, 3), repeat=3):
        table = rng.choice(3, shape, p=[0.7, 0.15, 0.15])
        table.flat[:3] = 0, 1, 2
        found, expected = analyzed(as_sbml(table)), cp.multistate.classify(table)
        (row,) = found.multivalued.to_dict("records")
        assert [row[kind] for kind in KINDS] == expected[list(KINDS)].tolist()
        assert row["levels"] == ";".join(
            str(each) for each in sorted(expected["levels"]) if each > 1
        )
        assert str(found).startswith("Multi-valued rules, counted apart: 1")


def test_a_ginsim_interaction_ends_at_the_next_threshold(analyzed):
    def levels(body):
        text = ginml(body, edge='effects="1:positive 2:negative"').replace('"1" input', '"2" input')
        found = analyzed(text)
        return found.multivalued["levels"].tolist() or found.regulators["sign"].tolist()

    assert levels(function("a")) == levels(function("a:2")) == ["+"]
    assert levels(function("a:1")) == ["3"]
    assert levels('<parameter idActiveInteractions="a:x:2" val="1"/>') == ["+", "-", "-"]


def test_past_the_limit_only_that_rule_is_left_out(analyzed, monkeypatch):
    text = as_sbml(np.indices((3, 3, 2)).min(axis=0))
    monkeypatch.setattr(multivalued, "MAX_ROWS", 18)
    assert len(analyzed(text).rules) == 1
    monkeypatch.setattr(multivalued, "MAX_ROWS", 17)
    found = analyzed(text)
    assert (len(found.rules), found.errors) == (0, ())
    assert "left out, having a table of over 17 rows: x" in found.notes[0]


def test_a_rule_whose_terms_overlap_is_left_out(analyzed):
    terms = term(apply("geq", "a", 1)) + term(apply("eq", "a", 2), 2)
    found = analyzed(sbml(terms, a=THREE, x=THREE))
    assert (len(found.rules), len(found.multivalued), found.errors) == (0, 0, ())
    assert "left out, being given both 1 and 2 in some state: x" in found.notes[0]


def test_what_is_refused(analyzed, tmp_path):
    with pytest.raises(cp.InputError, match="the rule for x tests the level 3 of a"):
        analyzed(sbml(term(apply("eq", "a", 3)), a=THREE))
    states = pd.DataFrame({"a": [0], "x": [0]})
    analyzed(sbml(term(apply("eq", "a", 2)), a=THREE))
    for call in (cp.randomize, lambda path: cp.fit(path, steady_states=states)):
        with pytest.raises(cp.InputError, match=r"multi-valued .* only `analyze`"):
            call(tmp_path / "model.xml")


def test_a_model_that_was_made_boolean_gets_a_note(analyzed):
    assert "overstate canalization" in analyzed("X_b1, a | X_b2\nX_b2, a & X_b1").notes[0]
    assert not analyzed("X_b1, a | Y_b2").notes


@pytest.mark.slow
def test_published_models(collections):
    found, ginsim = (
        cp.analyze(collections / each) for each in ("multivalued", "ginml_multivalued")
    )
    for table, name in (("rules", "multivalued_boolean"), ("multivalued", "multivalued")):
        expected = pd.read_csv(collections / f"{name}.csv", dtype={"model": str})
        ours = getattr(found, table).set_index(["model", "target"]).sort_index()
        theirs = getattr(ginsim, table).set_index(["model", "target"]).sort_index()
        expected = expected.set_index(["model", "target"]).sort_index()
        assert ours.loc[["148", "152"], expected.columns].equals(theirs[expected.columns])
        ours = ours[ours["essential"] > 1 if table == "rules" else ours["levels"].str.contains(";")]
        assert ours.index.equals(expected.index)
        for column in expected:
            given = expected[column].dropna()
            values = ours.loc[given.index, column].astype(given.dtype).tolist()
            assert values == (
                given.tolist()
                if given.dtype != float
                else pytest.approx(given.tolist(), rel=1e-8, abs=0)
            )
