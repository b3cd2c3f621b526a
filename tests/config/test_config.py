import itertools
from fractions import Fraction
from pathlib import Path

import pytest
import yaml

from canalpipe.config.keys import Config, ConfigError, unread_keys
from canalpipe.config.sources import module_config, read_config

CLEAN = "# café\nn_max: 6\np_grid:\n  - 0.001\n  - 0.1\n  - 1/3\n"
GRID = (Fraction(1, 1000), Fraction(1, 10), Fraction(1, 3))


@pytest.fixture
def read(tmp_path):
    def read(content="", *arguments):
        path = tmp_path / "config.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_config([path], arguments)

    return read


def test_the_shipped_file_spells_out_the_defaults(root):
    assert read_config([root / "config.yaml"]) == Config()
    assert list(yaml.safe_load((root / "config.yaml").read_text())) == list(Config.model_fields)
    assert len(Config().p_grid) == 101 + 4


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("  -", "\t-"),
        "n_max: '6'\np_grid: ['1e-3', \".1\", 2/6]",
        "n_max: 6\np_grid: [1/3, 0.10, 1E-3, .1, {start: 0.1, stop: 0.15, step: 0.1}]",
        '{"n_max": 6, "p_grid": [0.001, 0.1, "1/3"]}',
    ],
    ids=repr,
)
def test_files_as_people_save_them(read, content):
    config = read(content)
    assert (config.n_max, config.p_grid) == (6, GRID)


def test_arguments_override_the_file(read):
    config = read("n_max: 9\ndigits: 7", "n_max='6'", "p_grid=[1/3,.1,1e-3]", "outdir=2024")
    assert (config.n_max, config.p_grid, config.digits, config.outdir) == (6, GRID, 7, "2024")


def test_plots_is_true_or_false_and_leaves_the_fingerprint_alone(read):
    for config in (read("plots: No"), read("", "plots=False"), module_config({"plots": False})):
        assert (config.plots, config.fingerprint()) == (False, Config().fingerprint())
    with pytest.raises(ConfigError, match="plots is flase, but it must be true or false"):
        read("plots: flase")


@pytest.mark.parametrize(
    "text",
    ["[probability, counts]", "counts, probability", "\n- counts\n- probability\n- validation"],
)
def test_tables_as_people_list_them(read, text):
    assert read(f"tables: {text}").tables == ("counts", "probability")


def test_the_limits_are_those_of_the_chosen_tables(read):
    grid = "p_grid={start: 0, stop: 1, step: 1e-3}"
    assert read("tables: probability", "n_max=50", "digits=1000", grid).n_max == 50
    assert read("tables: counts", "n_max=30", "digits=1000", grid).n_max == 30


@pytest.mark.parametrize(
    ("content", "typed", "unread"),
    [
        ("digits: 50\nmeans_n_max: 16\nn_max: 4", [], []),
        ("digits: 50", ["digits"], ["digits"]),
        ("digits: 20\np_grid: [0.5]\nsymmetry_n_max: 3", [], ["p_grid", "digits"]),
        ("n_max: 18", [], ["n_max"]),
        ("n_max: 18\nsymmetry_n_max: 20", [], []),
    ],
)
def test_a_key_that_was_set_in_vain_is_found(read, content, typed, unread):
    assert unread_keys(read(content), {"symmetry_n_max"}, typed) == unread


def test_nothing_passes_through_a_float(read):
    nines = "0.99999999999999999999"
    for config in (
        read(f"version: 1.10\np_grid: [{nines}]"),
        read("", "version=1.10", f"p_grid={nines}"),
    ):
        assert (config.version, config.p_grid) == ("1.10", (Fraction(nines),))


def test_lowering_n_max_lowers_the_other_limits(read):
    config = read("n_max: 3")
    assert (config.census_n_max, config.definition_n_max, config.weight_n_max) == (3, 3, 3)


def test_the_fingerprint_follows_the_content_and_not_the_folder(read):
    assert read("outdir: elsewhere").fingerprint() == Config().fingerprint()
    assert read("digits: 49").fingerprint() != Config().fingerprint()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("nmax: 4", "unknown key nmax. Did you mean n_max?"),
        ("n_max: 31", "n_max is 31, but it must lie between 1 and 30"),
        ("n_max: 31", "the limit of the table counts. To go further, choose `tables` without co"),
        ("n_max: 31\ntables: [means, counts_by_class]", "table counts_by_class. To go further"),
        ("n_max: 51\ntables: probability", "and 50, the limit of the table probability. No table"),
        ("n_max: 0", "n_max is 0"),
        ("tables: [count]", "probability], from: counts, counts_by_k, "),
        ("tables: []", "tables has no table"),
        ("tables:", "tables has no table"),
        ("tables: [validation]", "tables has only validation"),
        ("tables: {counts: yes}", "no such table"),
        ("n_max: 4.5", "n_max is 4.5, but it must be a whole number"),
        ("n_max:", "n_max is empty"),
        ("n_max:4", "space after the colon"),
        ("census_n_max: 6", "census_n_max is 6"),
        ("digits: 1001", "digits is 1001"),
        ("digits: 1,000", "digits is 1,000"),
        ("version: one", "version is one"),
        ("p_grid: []", "p_grid is empty"),
        ("p_grid: [0, 1, 1.2]", "p_grid item 3 is 1.2, but a probability lies between 0 and 1"),
        ("p_grid:\n- 0,5", "decimal comma"),
        ("p_grid: [0,5]", "decimal comma"),
        ("p_grid: [0,01]", "decimal comma"),
        ("p_grid: [{start: 0, stop: 1, step: 0,1}]", "decimal comma"),
        ("p_grid: [{start: 0, stop: 1, step: 1e-12}]", "limit of 20,000"),
        ("p_grid: [{start: 0, stop: 1, step: 0}]", "must be positive"),
        ("p_grid: [{start: 1, stop: 0, step: 0.1}]", "is empty"),
        ("p_grid: [1e-999999999]", "800 decimal places"),
        ("n_max: 4\ndigits: 5\nn_max: 5", "line 3: the key n_max is given twice"),
        ("p_grid: [0.5", "line 1"),
        ("outdir: café".encode("cp1252"), "outdir is not UTF-8"),
    ],
)
def test_a_fault_names_the_file_and_the_cause(read, content, message):
    with pytest.raises(ConfigError) as caught:
        read(content)
    assert "config.yaml" in str(caught.value)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["n_max=4", "n_max=5"], "^--config: the key n_max is given twice"),
        (["p_grid=0,5"], "^--config: p_grid is 0,5, .*brackets.*decimal comma"),
        (
            ["n_max=30", "digits=1000", "p_grid={start: 0, stop: 1, step: 1e-3}"],
            "in the table probability_by_k, but the limit is 1,000 MB",
        ),
    ],
)
def test_faults_in_arguments(read, arguments, message):
    with pytest.raises(ConfigError, match=message):
        read("", *arguments)


def test_aliases_serve_until_they_unfold_past_a_limit(read, root):
    assert read("n_max: &n 4\nweight_n_max: *n").weight_n_max == 4
    nested = (root / "tests/config/nested_aliases.yaml").read_text()
    in_one_line = "p_grid={" + ", ".join(nested.splitlines()) + "}"
    for content, arguments, limit in (
        (nested, [], "200,000 values"),
        ("", [in_one_line], "200,000 values"),
        (f"p_grid: [&a {'1' * 10**5}{', *a' * 200}]", [], "20,000,000 characters"),
        ("p_grid: " + "[" * 10**5, [], "20 levels"),
    ):
        with pytest.raises(ConfigError, match=f"limit of {limit}"):
            read(content, *arguments)
    with pytest.raises(ConfigError, match="recursive"):
        read("p_grid: &a [*a]")


def test_a_modules_config_may_hold_any_python_values():
    grid = (1e-3, {"start": 0.1, "stop": 0.1, "step": 1}, Fraction(1, 3))
    config = module_config({"n_max": 6, "p_grid": grid, "outdir": Path("out"), "pathvars": {}})
    assert (config.n_max, config.p_grid, config.outdir) == (6, GRID, "out")
    assert module_config({"p_grid": 0}).p_grid == (0,)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"nmax": 4}, "Did you mean n_max?"),
        ({4: 4}, "unknown key 4"),
        ({"outdir": None}, "outdir is empty"),
        ({"p_grid": itertools.repeat(0.5)}, "limit of 200,000 values"),
    ],
)
def test_a_fault_in_a_modules_config_names_the_module(values, message):
    with pytest.raises(ConfigError, match=f"module's config: .*{message}"):
        module_config(values)
