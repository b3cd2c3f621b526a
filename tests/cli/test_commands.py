import json

import numpy as np
import pytest

import canalpipe as cp
from canalpipe.cli import main
from canalpipe.formats.text import streams

HEADER = "canalizing,direction,k,depth,essential,weight\n"
CLASSIFIED = HEADER + "true,positive,2,2,2,3\nfalse,none,0,0,2,2\n"


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ("count 6", "103071426294"),
        ("count 2 --k 2 --direction positive --nondegenerate", "4"),
        ("count 3 --weight 4", "6"),
        ("count 7 --depth 7", "3715072"),
        ("probability 4 1/2 --digits 13", "5.361938476562e-2"),
        ("probability 2 .3 --k 1 --direction negative", "0"),
        ("probability 2 0.5 --depth 2 --digits 1", "5e-1"),
        ("count 4 --k 1,3", "3144"),
        ("count 4 --k 1 --k 3", "3144"),
        ("count 4 --layer-sizes ()", "62024"),
        ("count 4 --depth 2-4 --nondegenerate", "1024"),
        ("count 4 --depth 4 --layers 2", "320"),
        ("count 3 --layer-sizes 1,2", "48"),
        ("count 4 --unate", "1178"),
        ("count 6 --up-to np", "2456315"),
        ("probability 2 0.3 1/2 --digits 4", "9.118e-1\n8.750e-1"),
        ("probability 3 1/2 --weight 4 --digits 7", "2.343750e-2"),
        ("mean-sensitivity 3 --digits 4", "1.150e+0"),
        ("mean-bias 4 0.3 --digits 12", "1.87294685354e-1"),
        ("critical-bias 4 --digits 10", "2.277445785e-1"),
        ("critical-bias 2", "none"),
    ],
)
def test_a_number_stands_alone_on_standard_output(cli, arguments, output):
    assert cli(*arguments.split()).stdout == output + "\n"


def test_count_prints_every_digit(cli):
    assert len(cli("count", 20).stdout.strip()) == 157_829


def test_a_count_imports_no_heavy_library(run):
    imported = run("python", "-X", "importtime", "-m", "canalpipe", "count", "5").stderr
    assert "canalpipe.theory.masses" in imported
    assert not [name for name in ("numpy", "pandas", "snakemake", "pydantic") if name in imported]


@pytest.mark.parametrize("command", main.commands)
def test_every_command_has_help(cli, command):
    assert cli(command, "--help").stdout.startswith(f"Usage: main {command}")


def test_the_help_lists_each_command_once_under_its_job_with_a_whole_line(cli):
    _, _, listing = cli("--help").stdout.partition("The dataset:\n")
    lines = [line for line in listing.splitlines() if line.startswith(" ")]
    assert sorted(line.split()[0] for line in lines) == sorted(main.commands)
    assert all(line.endswith(".") and not line.endswith("...") for line in lines)
    assert "Random networks:\n  network " in listing


def test_a_bias_may_be_left_out_or_given_as_an_option(cli):
    """120 of the 256 functions of three inputs are canalizing."""
    assert cli("probability", 3, "--digits", 5).stdout == "4.6875e-1\n"
    for command in ("probability", "mean-sensitivity", "mean-bias"):
        assert cli(command, 3, "--bias", 0.3).stdout == cli(command, 3, 0.3).stdout != ""
    assert "not both" in cli("probability", 3, 0.1, "--bias", 0.3).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("count 31", "n is 31, but it must lie between 1 and 30"),
        ("count -1", "n is -1"),
        ("count --dept 3 6", "No such option"),
        ("build --config p_grid=[0.1, 0.2]", "Quote a value that has spaces"),
        ("build --configfile absent.yaml", "no file absent.yaml"),
        ("count 4 --k 3-1", "not written like 3, 1,3 or 2-5"),
        ("count 4 --layer-sizes=", "needs a number"),
        ("classify A&!A'", "a prime is not read as NOT"),
        ("classify A^B", "expected an operator"),
        ("count 4 --k -1", "k is -1"),
        ("count 4 --depth 0-99999999999999", "depth is 5"),
        ("count 4 --layer-sizes 1-2", "not written like 1,2"),
        ("count 4 --up-to np --weight 3", "not offered"),
        ("mean-bias 4 0 --depth 4", "probability 0"),
        ("classify A&(B", "names no file, the rule"),
        ("randomize absent.bnet", "absent.bnet: No such file"),
        ("count five", "not a valid integer"),
        ("probability 3 -0.5", "p is -0.5"),
        ("probability 3 0,5", "decimal comma"),
        ("sample 2 --k 1 --direction positive", "class is empty"),
        ("network --nodes 3 --inputs 4", "inputs is 4"),
        ("network --nodes 3 --inputs 2 --bias 7", "between 0 and 1"),
        ("classify absent.txt", "No such file"),
        ("verify absent", "datapackage.json is missing"),
        ("reproduce absent", "datapackage.json is missing"),
        ("analyze absent.bnet --out absent", "absent.bnet: No such file"),
    ],
)
def test_bad_input_gives_a_message_and_no_output(cli, arguments, message):
    result = cli(*arguments.split())
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert message in result.stderr


def test_sample_prints_the_librarys_draws(cli):
    printed = cli("sample", 5, "--bias", "1/3", "--size", 40_000, "--seed", 3).stdout.split()
    tables = np.array([list(map(int, line)) for line in printed])
    assert np.array_equal(tables, cp.sample(5, "1/3", 40_000, rng=3))


@pytest.mark.parametrize(
    "data",
    [
        b"0111\n0110",
        b"\xef\xbb\xbf0111\r\n0110\r\n",
        b"0111\r0110\r",
        "0111\r\n0110\r\n".encode("utf-16"),
        "0111\n0110\n".encode("utf-16-le"),
        b'# caf\xe9\n\n "0111" # or\n0,1,1,0\n\n',
    ],
)
@pytest.mark.parametrize("read_bytes", [5, 2**20])
def test_classify_reads_files_as_they_are_saved(cli, tmp_path, monkeypatch, data, read_bytes):
    monkeypatch.setattr(streams, "_READ_BYTES", read_bytes)
    (tmp_path / "tables").write_bytes(data)
    assert cli("classify", tmp_path / "tables").stdout == CLASSIFIED


@pytest.mark.parametrize(
    ("line", "message"), [("011", "line 4 has length 3"), ("0121", "line 4 has '2' in column 3")]
)
def test_classify_keeps_the_rows_before_a_bad_line(cli, line, message):
    result = cli("classify", input=f"0111\n\n0110\n{line}\n01\n")
    assert (result.exit_code, result.stdout) == (1, CLASSIFIED)
    assert message in result.stderr


STATES = ["1,1,1,1", "0,0,0,0", "0,1,0,0", "0,0,1,0", "0,1,1,0", "1,0,0,0", "1,0,1,0", "1,1,0,0"]
AND = HEADER + "true,negative,3,3,3,1\n"


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(["a,b,c,x", *STATES]),
        "\r\n".join(["sep=;", "My table;;;", ";;;", "a;b;c;x;", *STATES]).replace(",", ";"),
        "\n".join([",a,b,c,x", *(f"{number},{row}" for number, row in enumerate(STATES))]),
        "\n".join(["A\tB\tC\tA AND B AND C", *STATES]).replace(",", "\t").replace("1", "TRUE"),
        "\n".join(f"| {row} |" for row in ["a,b,c,x", "-,-,-,-", *STATES]).replace(",", " | "),
    ],
    ids=["header", "spreadsheet", "pandas", "words", "markdown"],
)
def test_classify_reads_a_row_for_each_state(cli, text):
    assert cli("classify", input=text).stdout == AND


def test_rows_without_a_header(cli):
    ambiguous = cli("classify", input="\n".join(STATES))
    assert (len(ambiguous.stdout.split()), "add --row-per-state" in ambiguous.stderr) == (9, True)
    assert cli("classify", "--row-per-state", input="\n".join(STATES)).stdout == AND
    for rows in (STATES[1:], [*STATES, STATES[0]]):
        assert "add --row-per-state" in cli("classify", input="\n".join(rows)).stderr
        assert cli("classify", input="\n".join(rows).replace(",", "")).stderr == ""
    # Three values cannot be a whole table. The function is x0 and not x1.
    layers = cli("layers", input="1 0 1\n0 0 0\n1 1 0\n0 1 0\n").stdout
    assert layers == "layer,variable,input,output\n0,0,0,0\n0,1,1,0\n"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (STATES[:2] + STATES[3:], "no row for the state 010."),
        ([*STATES, "0,1,0,1"], "line 10 repeats the state 010 of line 4"),
        (["0,0,0", "0,1,0", "1,0,0", "1,1,1"], "the header has 4 columns"),
        ([*STATES[:3], "0,1,1"], "line 5 has 3 values"),
        ([*STATES[:3], "0,1,-,1"], "line 5 has '-'"),
        (["2,1,1,1", *STATES], "line 2 has '2'"),
        (["1,1,x,1", *STATES[1:]], "line 2 has 'x'"),
    ],
)
def test_a_missing_or_repeated_state_is_named(cli, rows, message):
    result = cli("classify", input="\n".join(["a,b,c,x", *rows]))
    assert (result.exit_code, message in result.stderr) == (1, True), result.stderr


def test_rules_as_arguments_and_as_lines(cli):
    assert cli("classify", input="A | B\nA xor B\n").stdout == CLASSIFIED
    assert (
        cli("classify", "A & (B | !C)", "--detailed").stdout.split()[1].endswith(",1;2,true,1.25")
    )
    assert cli("layers", "@A & (B | !C)").stdout.split()[1:] == ["0,'@A,0,0", "1,B,1,1", "1,C,0,1"]


@pytest.mark.slow
def test_an_endless_pipe_ends_quietly_with_head(run):
    pipe = "canalpipe sample 4 --depth 4 --size 1000000000000 | canalpipe classify | head -n 3"
    done = run("bash", "-o", "pipefail", "-c", pipe, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    assert [line.split(",")[3] for line in done.stdout.split()] == ["depth", "4", "4"]


def test_verify_names_each_missing_and_altered_file(cli, dataset):
    assert cli("verify", dataset).exit_code == 0
    (dataset / "plots/probability.png").unlink()
    path = dataset / "tables/counts.csv"
    path.write_text(path.read_text().replace("3514", "3515"))
    result = cli("verify", dataset)
    assert result.exit_code == 1
    assert "probability.png is missing" in result.stderr
    assert "counts.csv is altered" in result.stderr


@pytest.mark.parametrize("resources", [[], [{"path": "../x", "bytes": 1, "hash": ""}], [{}], 3])
def test_verify_refuses_a_damaged_manifest(cli, dataset, resources):
    path = dataset / "datapackage.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"resources": resources}))
    result = cli("verify", dataset)
    assert (result.exit_code, "is damaged" in result.stderr) == (1, True)


def test_a_bug_is_not_shown_as_the_users_mistake(cli, monkeypatch, root, tmp_path):
    def bug(*_):
        raise ValueError("a bug")

    monkeypatch.setattr("canalpipe.theory.counts.DecimalCounter.text", bug)
    monkeypatch.setattr("canalpipe.formats.models.model_files.structure_of", bug)
    for arguments in (("count", 3), ("analyze", root / "examples", "--out", tmp_path)):
        with pytest.raises(ValueError, match=r"^a bug$"):
            cli(*arguments)
