"""`check_draws` rejects generators that are wrong, and passes those that are right."""

from fractions import Fraction
from itertools import product

import numpy as np
import oracle
import pytest
from scipy.stats import binom

import canalpipe as cp
from canalpipe.functions.membership import members
from canalpipe.functions.table_facts import TableFacts
from canalpipe.random_rules import claims
from canalpipe.random_rules.binomial_tests import log_two_sided
from canalpipe.theory.filters import Filters
from canalpipe.theory.packed import pack

DRAWS = 10_000
PARAMETER_UNIFORM = "the distribution parameter_uniform"


def papers_generator(n, p, rng):
    """The algorithm of the paper's section 5, which draws the constants too often."""
    shapes = [(k, way) for k in range(1, n + 1) for way in ("negative", "positive", "both")]
    masses = np.array([float(oracle.mass(n, p, k=k, direction=way)) for k, way in shapes])
    states = np.array(list(product((0, 1), repeat=n)))
    for k, way in (shapes[i] for i in rng.choice(len(shapes), DRAWS, p=masses / masses.sum())):
        inputs, values = rng.choice(n, k, replace=False), rng.integers(0, 2, k)
        is_forced = (states[:, inputs] == values).any(axis=1)
        table = tuple(is_forced.astype(int).tolist())
        while way != "both":
            table = tuple(
                np.where(is_forced, way == "positive", rng.random(2**n) < p).astype(int).tolist()
            )
            if (oracle.facts(table).k, oracle.facts(table).direction) == (k, way):
                break
        yield list(table)


@pytest.mark.slow
def test_the_papers_generator_is_rejected():
    tables = list(papers_generator(3, 0.9, np.random.default_rng(0)))
    found = cp.check_draws(tables, 0.9)
    assert (found.passed, found.outside, found.p_value < 1e-100) == (False, 0, True)
    constants = sum(table == [1] * 8 for table in tables)
    assert constants / DRAWS == pytest.approx(0.766, abs=0.015)
    with_one_zero = sum(sum(table) == 7 for table in tables)
    due = DRAWS * oracle.mass(3, 0.9, weight=7) / oracle.mass(3, 0.9)
    assert f"is 7 in {with_one_zero} draws, where chance gives {round(due):,}." in found.summary


@pytest.mark.parametrize("n", [4, 8])
def test_fair_parameters_are_not_uniform_and_are_recognised(n):
    found = cp.check_draws(
        cp.sample(n, size=DRAWS, distribution="parameter_uniform", rng=0), kind="nested"
    )
    assert (found.passed, found.fits_instead) == (False, (PARAMETER_UNIFORM,))
    assert found.summary.endswith(f"They fit {PARAMETER_UNIFORM} instead.")


@pytest.mark.parametrize(
    ("drawn", "claimed", "instead"),
    [
        ({"distribution": "kauffman:3"}, {"distribution": "kauffman"}, "kauffman:3"),
        ({"kind": "nested"}, {"distribution": "parameter_uniform"}, "uniform nested rules"),
        ({"distribution": "forced"}, {}, "forced"),
        (
            {"distribution": "forced", "nondegenerate": True},
            {"nondegenerate": True},
            "nondegenerate",
        ),
    ],
)
def test_the_distribution_that_fits_instead_is_named(drawn, claimed, instead):
    (name,) = cp.check_draws(cp.sample(4, size=DRAWS, rng=0, **drawn), **claimed).fits_instead
    assert name.endswith(instead)


def first_always_decides(tables):
    """Each table with its deciding input moved to the front."""
    for table in tables:
        first = cp.layers(table)[0].variables[0]
        yield table.reshape((2,) * 8).swapaxes(0, first).ravel()


@pytest.mark.parametrize("kind", ["nested", "canalizing"])
def test_a_first_input_that_always_decides_is_named(kind):
    tables = np.array([*first_always_decides(cp.sample(8, size=1000, kind=kind, rng=0))])
    found = cp.check_draws(tables, kind=kind)
    assert (found.passed, found.fits_instead) == (False, ())
    assert "Furthest off: input 1 outweighs input " in found.summary


@pytest.mark.parametrize(
    ("spoil", "named"),
    [
        (lambda tables: np.tile(tables[:9000], (2, 1))[:DRAWS], "do not fit"),
        (lambda tables: np.vstack([tables[:-2], tables[0], tables[0]]), "the function is"),
        (lambda tables: tables[tables[:, :128].sum(axis=1) % 128 > 0], "input 1 decides only at 1"),
        (lambda tables: tables[tables.sum(axis=1) > 60], "the weight is"),
    ],
)
def test_other_faults_show_where_functions_never_repeat(spoil, named):
    found = cp.check_draws(spoil(cp.sample(8, size=DRAWS, rng=0)))
    assert (found.passed, named in found.summary) == (False, True), found


def test_a_bias_that_is_a_little_off_is_found():
    tables = cp.sample(6, 0.31, DRAWS, rng=0)
    assert (cp.check_draws(tables, 0.31).passed, cp.check_draws(tables, 0.3).passed) == (
        True,
        False,
    )


RIGHT = [
    (1, {}),
    (2, {"p": 0}),
    (2, {"kind": "nested", "signs": "++", "weight": 1}),
    (3, {"p": 0.9}),
    (3, {"p": 1e-4}),
    (3, {"kind": "any", "k": 0, "p": 0.999}),
    (4, {"kind": "nested", "signs": "+-??", "p": 0.4}),
    (4, {"depth": [0, 2], "unate": True}),
    (5, {"weight": 7, "nondegenerate": True}),
    (5, {"kind": "chain_0", "p": 0.45}),
    (5, {"kind": "threshold", "p": 0.3}),
    (6, {"kind": "read_once"}),
    (8, {"p": 0.01}),
    (3, {"distribution": "kauffman:50"}),
    (7, {"distribution": "kauffman"}),
    (5, {"distribution": "forced", "nondegenerate": True}),
    (4, {"distribution": cp.EXAMPLES / "fate.bnet"}),
]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "options"), RIGHT, ids=str)
def test_a_right_generator_fails_no_more_often_than_the_level(n, options):
    level, seeds = 0.1, 60
    found = [
        cp.check_draws(
            cp.sample(n, size=(100, 1000)[seed % 2], rng=seed, **options), level=level, **options
        )
        for seed in range(seeds)
    ]
    assert sum(each.outside for each in found) == 0
    assert sum(not each.passed for each in found) <= level * seeds


@pytest.mark.parametrize(
    "options", [{"kind": "nested"}, {"kind": "chain"}, {"p": 1e-5, "depth": 2}]
)
def test_wide_draws_pass(options):
    assert cp.check_draws(cp.sample(14, size=100, rng=0, **options), **options).passed


def test_the_members_and_the_chances_of_a_class_are_the_listings():
    tables, p = TableFacts(pack(oracle.tables(3), 3), 3), Fraction(3, 10)
    for filters in oracle.all_filters(3)[::3]:
        expected = [oracle.passes(3, fact, **filters) for _, fact in oracle.everything(3)]
        chosen = Filters.checked(3, 3, filters)
        assert members(chosen, tables).tolist() == expected, filters
        if any(expected):
            claim = claims.of_class(chosen, p)
            chances = (
                np.array([float(oracle.chance(3, int(w), p)) for w in tables.weight]) * expected
            )
            chances /= chances.sum()
            assert np.allclose(np.exp(claim.log_chances(tables)), chances), filters
            for count, tally in claim.tallies().items():
                by_value = np.bincount(getattr(tables, count), chances, minlength=9)
                assert np.allclose([tally.get(value, 0) for value in range(9)], by_value), filters


@pytest.mark.parametrize("count", [0, 1, 2700, 2999, 3000, 3001, 3200, 4000])
def test_the_binomial_tails_are_scipys(count):
    tail = min(binom.logcdf(count, DRAWS, 0.3), binom.logsf(count - 1, DRAWS, 0.3))
    found = log_two_sided(count, DRAWS, 0.3, 0.7)
    assert (
        found < -700
        if np.isinf(tail)
        else found == pytest.approx(min(0, tail + np.log(2)), abs=1e-7)
    )


@pytest.mark.slow
@pytest.mark.parametrize("n", [4, 8])
def test_boolforges_generators(n):
    boolforge, rng = pytest.importorskip("boolforge"), np.random.default_rng(0)
    for generator, arguments, claim in (
        (boolforge.random_NCF, {}, {"kind": "nested"}),
        (
            boolforge.random_NCF,
            {"uniform_over_functions": False},
            {"distribution": "parameter_uniform"},
        ),
        (boolforge.random_k_canalizing_function, {"k": 1}, {"nondegenerate": True}),
    ):
        tables = np.array([generator(n, rng=rng, **arguments).f for _ in range(DRAWS // 2)])
        found = cp.check_draws(tables, **claim)
        assert found.passed, found


@pytest.mark.slow
def test_boolnets_generators(rscript):
    code = """library(BoolNet); set.seed(1)
    show <- function(tables) writeLines(paste(sapply(tables, paste, collapse = ""), collapse = " "))
    for (generator in c(generateCanalyzing, generateNestedCanalyzing)) {
      show(replicate(10000, generator(1:4), simplify = FALSE))
      nets <- replicate(100, generateRandomNKNetwork(100, 4, functionGeneration = generator), FALSE)
      show(unlist(lapply(nets, function(net) lapply(net$interactions, `[[`, "func")), FALSE))
    }"""
    forced, forced_in_nets, nested, nested_in_nets = map(str.split, rscript(code).splitlines())
    assert cp.check_draws(forced, distribution="forced").passed
    assert cp.check_draws(forced_in_nets, distribution="forced", nondegenerate=True).passed
    assert cp.check_draws(nested_in_nets, distribution="parameter_uniform").passed
    assert cp.check_draws(nested_in_nets, kind="nested").fits_instead == (PARAMETER_UNIFORM,)
    alone = cp.check_draws(nested, distribution="parameter_uniform")
    assert alone.outside == pytest.approx(DRAWS / 2, abs=200)
    assert f"Those that use every input fit {PARAMETER_UNIFORM}" in alone.summary


def test_the_command_says_its_finding_and_fails_unless_it_is_a_pass(cli):
    def check(size, *options, more=""):
        draws = cli("sample", 3, "--kind", "nested", "--size", size, "--seed", 1).stdout
        done = cli("check-draws", *options, input=draws + more)
        return done.exit_code, done.stdout

    code, said = check(500, "--kind", "nested")
    assert (code, said.startswith("The 500 draws of 3 inputs fit uniform nested rules")) == (
        0,
        True,
    )
    code, said = check(99, "--kind", "nested")
    assert (code, "too few to tell" in said) == (1, True)
    code, said = check(5, "--kind", "nested", more="01101001\n")
    assert (code, "1 lies outside.\nThe first is draw 6, which is 01101001." in said) == (1, True)
    assert "no draws" in cli("check-draws", input="").stderr
    assert (
        "draw 2 has 1 input, but the first has 2" in cli("check-draws", input="0001\n01\n").stderr
    )
    assert "level is 1.0" in cli("check-draws", "--level", 1, input="01\n").stderr


def test_formulas_are_read_over_the_same_inputs():
    """A formula names its deciding input first, which is no fault of the generator."""
    tables = cp.sample(3, size=2000, depth=[1, 2, 3], signs="+-+", rng=0)
    options = {"depth": [1, 2, 3], "signs": "+-+"}
    formulas = [cp.formula(table, ["x1", "x2", "x10"]) for table in tables]
    with pytest.warns(cp.NoteWarning, match="in the order x1, x2, x10"):
        assert cp.check_draws(formulas, **options) == cp.check_draws(tables, **options)
    with pytest.raises(cp.InputError, match="no formula names all the inputs"):
        cp.check_draws(["a & b", "c & d"])


@pytest.mark.filterwarnings("ignore::canalpipe.NoteWarning")
@pytest.mark.parametrize("line", ["{}\n", " {}  \r\n", '"{}"\n', "{},,\n"])
@pytest.mark.parametrize("first", ["0000", "1111", "0101", "0010"])
def test_formulas_may_be_constants_or_copy_an_input_from_the_first_on(first, line, tmp_path):
    drawn = cp.sample(2, size=400, kind="any", rng=0).astype(int)
    tables = [first, *("".join(map(str, each)) for each in drawn)]
    formulas = [cp.formula(table) for table in tables]
    assert {"0", "1", "x1"} < set(formulas)
    (path := tmp_path / "draws.txt").write_text("".join(map(line.format, formulas)))
    expected = cp.check_draws(tables, kind="any")
    assert [cp.check_draws(each, kind="any") for each in (formulas, path)] == [expected] * 2


def test_formulas_among_tables_have_their_inputs_in_order_too():
    with pytest.warns(cp.NoteWarning, match="in the order a, b"):
        found = cp.check_draws(["0010", "!b & a", "!b | a"], kind="nested", signs="+-")
    assert found.outside == 0


def test_the_draws_may_be_in_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tables = cp.sample(3, kind="nested", size=200, rng=0)
    np.savetxt(path := tmp_path / "draws.txt", tables, fmt="%d", delimiter="")
    expected = cp.check_draws(tables, kind="nested")
    assert [cp.check_draws(each, kind="nested") for each in (path, path.name)] == [expected] * 2
    with pytest.raises(cp.InputError, match=r"gone\.txt: No such file"):
        cp.check_draws("gone.txt", kind="nested")
