"""Knock-outs and overexpression."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from simulation import outputs, rules_of, step

import canalpipe as cp

WIRING = [("A", "C", "+"), ("B", "C", "+")]
# The true rule is C = A | B. Taken at face value, the last state contradicts the first.
STATES = "state,A,B,C\nwt,1,0,1\noff,0,0,0\nko,1,1,0\n"
TABLE = pd.DataFrame({"sample": ["ko"], "gene": ["C"], "value": [0]})


def outcome(found):
    return found.rules.loc[0, ["rule", "observations", "errors"]].tolist()


def test_a_held_gene_says_nothing_of_its_own_rule(saved):
    assert cp.fit(WIRING, steady_states=saved(STATES)).rules["errors"][0] == 1
    found = cp.fit(WIRING, steady_states=saved(STATES), perturbations={"ko": {"C": 0}})
    assert (outcome(found), found.notes) == (["A | B", 2, 0], ())
    assert found.sources[1].endswith("3 steady states, 3 genes; held in 1 sample: C.")


@pytest.mark.parametrize(
    "given",
    [
        TABLE,
        TABLE[["value", "gene", "sample"]],
        [("ko", "C", 0)],
        {"ko": {"C": False}, "wt": {}},
        "sample,gene,value\nko,C,0\n",
        "\ufeffSample;Gene;Value\r\nko;C;KO\r\n\r\n",
        ",sample,gene,value\n0,ko,C,0.0\n",
        "ko\tC\t0\n",
    ],
)
def test_each_form_of_perturbations(given, saved):
    given = saved(given, "held.csv") if isinstance(given, str) else given
    found = cp.fit(WIRING, steady_states=saved(STATES), perturbations=given)
    assert outcome(found) == ["A | B", 2, 0]


@pytest.mark.parametrize(
    "text",
    [
        "state,knockout,A,B,C\nwt,,1,0,1\noff,none,0,0,0\nko,C,1,1,0\n",
        "A,B,C,knockout,overexpression\n1,0,1,B,A\n0,0,0,A; B,\n1,1,0,C,A;B\n",
        "gene,wt,off,ko\nknockout,,,C\nA,1,0,1\nB,0,0,1\nC,1,0,0\n",
        "gene,wt,off,ko\nA,1,0,1\nB,0,0,1\nC,1,0,0\nknockout,WT,WT,C\n",
    ],
)
def test_the_data_name_their_own_held_genes(text, saved):
    found = cp.fit(WIRING, steady_states=saved(text))
    assert (outcome(found), found.notes) == (["A | B", 2, 0], ())


def test_a_saved_table_with_a_knockout_column(root):
    cases = root / "tests" / "formats" / "cases" / "tables"
    found = cp.fit(cases / "wiring.csv", steady_states=cases / "knockout.csv")
    assert (outcome(found), found.notes) == (["Act & !Rep", 2, 0], ())


@pytest.mark.parametrize("genes_in_rows", [False, True])
@pytest.mark.parametrize("in_the_data", [False, True])
def test_a_series_is_perturbed_throughout(genes_in_rows, in_the_data, saved):
    series = pd.DataFrame(
        [("wt", 0, 1, 0, 0), ("wt", 1, 1, 0, 1)] + [("m", time, 1, 1, 0) for time in range(3)],
        columns=["series", "time", "A", "B", "C"],
    )
    if in_the_data:
        series["knockout"] = ["", "", "C", "C", "C"]
    text = series.T.to_csv() if genes_in_rows else series.to_csv(index=False)
    held = None if in_the_data else {"m": {"C": 0}}
    assert outcome(cp.fit(WIRING, time_series=saved(text), perturbations=held)) == ["A | B", 1, 0]


def test_a_series_goes_by_its_key_or_its_file(saved):
    wild, mutant = "A,B,C\n1,0,0\n1,0,1\n", "A,B,C\n1,1,0\n1,1,0\n"
    files = [saved(wild, "wild.csv"), saved(mutant, "m.csv")]
    for series in (files, {"w": pd.read_csv(files[0]), "m": pd.read_csv(files[1])}):
        found = cp.fit(WIRING, time_series=series, perturbations={"m": {"C": 0}})
        assert outcome(found) == ["A | B", 1, 0]


def test_a_held_gene_regulates_at_the_held_value():
    """B was measured as on, as the transcript of a dead allele may be. Or it was not measured."""
    held = {"m": {"B": 0}}
    found = cp.fit(WIRING, steady_states={"m": {"A": 1, "B": 1, "C": 1}}, perturbations=held)
    assert outcome(found) == ["A | B", 1, 0]
    (note,) = found.notes
    assert "the held value is used, where another was measured: B in " in note
    found = cp.fit(WIRING, steady_states={"m": {"A": 1, "C": 1}}, perturbations=held)
    assert outcome(found) == ["A | B", 1, 0]


@pytest.mark.parametrize("label", ["C_KO", "C KO", "C-/-", "ko1", "C knock-down", "C_OE"])
def test_a_label_is_noted_but_never_acted_on(label, saved):
    found = cp.fit(WIRING, steady_states=saved(STATES.replace("ko", label)))
    (note,) = found.notes
    assert (found.rules["errors"][0], f"no gene is held in {label}," in note) == (1, True)


@pytest.mark.parametrize("label", ["Tokyo", "oestrogen"])
def test_other_labels_get_no_note(label, saved):
    assert cp.fit(WIRING, steady_states=saved(STATES.replace("ko", label))).notes == ()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"k0": {"C": 0}}, "no sample 'k0'. They have wt, off, ko"),
        ({"ko": {"CC": 0}}, r"'CC' is no gene of the wiring \(the nearest is C\)"),
        ({"ko": {"C": 2}}, "C is held at '2', but a value is 0"),
        ([("ko", "C", 0), ("ko", "C", 1)], "C is held at both 0 and 1"),
        ([("ko", "C", 0), ("ko", "", 0)], "the gene is missing"),
        ([("ko", "C", 0), (None, "C", 0)], "the sample is missing"),
        (TABLE.drop(columns="value"), "needs one column each titled sample, gene and value"),
    ],
)
def test_errors_name_the_cause(given, message, saved):
    with pytest.raises(cp.InputError, match=message):
        cp.fit(WIRING, steady_states=saved(STATES), perturbations=given)


def test_a_table_with_no_rows_gets_a_note(saved):
    empty = saved("sample,gene,value\n", "held.csv")
    with pytest.warns(cp.NoteWarning, match="held.csv: it has no rows"):
        cp.fit(WIRING, steady_states={"A": 1, "B": 0, "C": 1}, perturbations=empty)


def test_continuous_values_point_to_a_recipe_that_is_there(root):
    with pytest.raises(cp.InputError, match=r'"Continuous values" in docs/fitting\.md'):
        cp.fit(WIRING, steady_states={"A": 7.9, "B": 0.1, "C": 5.2})
    assert "\n## Continuous values\n" in (root / "docs/fitting.md").read_text(encoding="utf-8")


def test_an_unknown_gene_in_the_data_names_its_line(saved):
    with pytest.raises(cp.InputError, match=r"line 3.*'Q' is no gene of the wiring"):
        cp.fit(WIRING, steady_states=saved("knockout,A,B,C\n,1,0,1\nQ,0,0,0\n"))


def test_predictions_keep_a_held_gene(saved):
    found = cp.fit(WIRING, steady_states={"A": 1, "B": 0, "C": 1})
    states = saved("knockout,A,B\nC,1,1\nA,1,0\n,1,0\n")
    assert found.predict(states)["C"].tolist() == [0, 0, 1]


def test_the_command_takes_perturbations(cli, saved):
    files = saved("A,C,+\nB,C,+\n", "wiring.csv"), saved(STATES, "states.csv")
    command = "fit", files[0], "--steady-states", files[1], "--perturbations", "-"
    assert "  C = A | B\n" in cli(*command, input="sample,gene,value\nko,C,0\n").stdout
    refused = cli(*command, input="sample,gene,value\nko9,C,0\n")
    assert (refused.exit_code != 0, "no sample 'ko9'" in refused.stderr) == (True, True)


@pytest.mark.parametrize("seed", range(12))
def test_the_true_rules_of_a_perturbed_network_are_candidates(seed):
    rng, kind = np.random.default_rng(seed), ("nested", "canalizing", "any")[seed % 3]
    model = cp.network(6, 3, kind=kind, nondegenerate=True, activating=0.6, rng=rng)
    rules = rules_of(model)
    everything = pd.DataFrame(product((0, 1), repeat=6), columns=list(rules))
    held, series, steady = {}, {}, {}
    for sample in (f"s{number}" for number in range(8)):
        genes = rng.choice(list(rules), rng.integers(0, 3), replace=False).tolist()
        values = held[sample] = {gene: int(rng.integers(2)) for gene in genes}
        states = [everything.sample(random_state=rng).assign(**values)]
        while len(states) < 3:
            states.append(step(model, states[-1]).assign(**values))
        series[sample] = pd.concat(states, ignore_index=True)
        is_steady = (step(model, everything).assign(**values) == everything).all(axis=1)
        if is_steady.any():
            steady[sample] = everything[is_steady].iloc[0].to_dict()
    found = cp.fit(
        model,
        steady_states=steady or None,
        time_series=series,
        perturbations=held,
        kind=kind,
        nondegenerate=seed % 2 == 0,
    )
    assert set(found.rules["errors"]) == {0}
    for target, rule in rules.items():
        tables = (outputs(each, everything) for each in found.candidates(target))
        assert any(np.all(table == outputs(rule, everything)) for table in tables)


@pytest.mark.parametrize(
    ("title", "cell"), [("genotype", "C"), ("KO", "c"), ("OE", "A;C"), ("strain", "C-/-")]
)
def test_a_column_that_may_name_held_genes_is_said_to_hold_none(saved, title, cell):
    states = saved(f"state,{title},A,B,C\ns1,WT,1,0,1\ns2,,0,0,0\ns3,{cell},1,1,0\n")
    found = cp.fit(WIRING, steady_states=states)
    assert found.rules["errors"][0] == 1
    (assumption,) = found.assumptions
    assert (
        f'"{title}" is ignored. If it holds knock-outs, give --columns knockout={title};'
        in assumption
    )


def test_a_cell_may_hold_a_list():
    states = pd.DataFrame({"A": [1, 1], "B": [0, 1], "C": [1, 0], "knockout": [[], ["C"]]})
    assert outcome(cp.fit(WIRING, steady_states=states.assign(tags=[["x"], {"y"}]))) == [
        "A | B",
        1,
        0,
    ]
    with pytest.raises(cp.InputError, match="has '1;0' for A"):
        cp.fit(WIRING, steady_states=states.assign(A=[[1, 0], [1]]))


@pytest.mark.parametrize(
    "series",
    [
        [{"A": 1, "B": 0, "C": 0}, {"A": 1, "B": 0, "C": 1}],
        {"A": [1, 1], "B": [0, 0], "C": [0, 1]},
    ],
)
def test_a_named_series_needs_no_dataframe(series):
    found = cp.fit(WIRING, time_series={"ko": series}, perturbations={"ko": {"B": 0}})
    assert outcome(found) == ["A | B", 1, 0]


def test_a_gene_that_is_held_only_in_the_second_state_is_explained(saved):
    with pytest.raises(cp.InputError, match="Name the held genes in every state of a series"):
        cp.fit(WIRING, time_series=saved("time,knockout,A,B,C\n0,,1,1,1\n1,A,0,1,1\n"))


def test_an_experiment_in_a_mutant_says_what_stays_held():
    states = {"mutant": {"A": 1, "B": 1, "C": 1, "D": 0}}
    wiring = [*WIRING, ("C", "D", "+")]
    found = cp.fit(wiring, steady_states=states, perturbations={"mutant": {"D": 0}})
    assert "measure C.\n  Keep holding D=0," in str(found)
    assert "Keep holding" not in str(cp.fit(wiring, steady_states=states))
