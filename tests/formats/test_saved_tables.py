"""Truth tables as programs save them. The functions are AND and OR of two inputs."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import canalpipe as cp
from canalpipe.formats.tables.truth_tables import read_tables
from canalpipe.notes import collected
from canalpipe.spreadsheet_cells import csv_text

CASES = Path(__file__).parent / "cases"
BOTH = ["0001", "0111"]
ARRAY = np.array([[0, 0, 0, 1], [0, 1, 1, 1]])
STATES = pd.DataFrame({"a": [0, 0, 1, 1], "b": [0, 1, 0, 1], "out": [0, 0, 0, 1]})


def read(text, says=""):
    """The tables, and the notes besides the one that says how the text was understood."""
    with collected() as notes:
        batches = read_tables(io.BufferedReader(io.BytesIO(text.encode())), False)
        tables = [table for batch in batches for table in batch]
    assert says in "".join(notes)
    return tables, "\n".join(note for note in notes if not note.startswith("read as"))


def saved(array, **options):
    file = io.StringIO()
    np.savetxt(file, array, **options)
    return file.getvalue()


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("kind", [int, float, bool])
@pytest.mark.parametrize("sep", [",", ";", "\t"])
def test_pandas(header, index, kind, sep):
    def tables(data):
        return read(data.astype(kind).to_csv(header=header, index=index, sep=sep))[0]

    assert tables(pd.DataFrame(ARRAY)) == BOTH
    assert tables(pd.DataFrame(np.tile(ARRAY, (150, 2)))) == [2 * each for each in BOTH] * 150
    assert tables(pd.Series(ARRAY[1])) == BOTH[1:]
    assert tables(STATES) == BOTH[:1]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ('"","V1","V2","V3","V4"\n"1",0,0,0,1\n"2",0,1,1,1', ""),
        ('"V1","V2","V3","V4"\n0,0,0,1\n0,1,1,1', ""),
        ('"X1";"X2";"X3";"X4"\n0,0;0,0;0,0;1,0\n0,0;1,0;1,0;1,0', ""),
        ("00,01,10,11\n0,0,0,1\n0,1,1,1", ""),
        (",0,1,2,3\nand,0,0,0,1\nor,0,1,1,1", ""),
        (",table\n0,0001\n1,0111", ""),
        ("FALSE\tFALSE\tFALSE\tTRUE\nFALSE\tTRUE\tTRUE\tTRUE", ""),
        ("0E+00;0E+00;0E+00;1E+00\n0E+00;1E+00;1E+00;1E+00", ""),
        (saved(ARRAY), ""),
        (saved(ARRAY, delimiter=",", header="a,b,c,d", fmt="%.1f"), ""),
        ("0,0,0,1,\n0,1,1,1,an or gate", "remarks: column 5"),
        ("0,0,0,1,a and b\n0,1,1,1,a or b", "remarks: column 5"),
        ("name,table\nfirst,0001\nsecond,0111", "remarks: 'name'"),
        ("My gates\n\n0,1,2,3\n0,0,0,1\n0,1,1,1", "skipped as a title: line 1"),
    ],
    ids=repr,
)
def test_a_function_on_each_row(text, note):
    tables, notes = read(text, says="a function on each row")
    assert tables == BOTH
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    "text",
    [
        '"","x"\n"1",0\n"2",0\n"3",0\n"4",1',
        '"a" "b" "out"\n"1" 0 0 0\n"2" 0 1 0\n"3" 1 0 0\n"4" 1 1 1',
        saved(ARRAY[0]),
        saved(STATES),
        STATES[::-1].to_csv(),
        "0 0 | 0\n0 1 | 0\n1 0 | 0\n1 1 | 1",
        "0,0;0\n0,1;0\n1,0;0\n1,1;1",
        "state out\n00 0\n01 0\n10 0\n11 1",
        "a,b,out,notes\n0,0,0,\n0,1,0,\n1,0,0,\n1,1,1,",
    ],
    ids=repr,
)
def test_one_function(text):
    assert read(text, says="read as one function") == (BOTH[:1], "")


def test_the_cases():
    found = {path.name: path.read_text() for path in CASES.iterdir() if path.is_file()}
    assert read(found["saved_by_pandas.csv"]) == (BOTH, "")
    assert read(found["saved_by_numpy.txt"]) == (BOTH[:1], "")
    (table,), note = read(found["states_with_notes.csv"])
    assert (table, table.names, "'note'" in note) == ("0001", ["a", "b"], True)
    with pytest.raises(cp.InputError, match="line 2 has '#N/A'"):
        read(found["spreadsheet_error.csv"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#DIV/0!,1,1,1\n0,0,0,1", "line 1 has '#DIV/0!'"),
        ("0,1,#N/A,#N/A\n0,0,0,1", "line 1 has '#N/A'"),
        ("0,0,0,1\n0,,,1", "line 2 has an empty cell"),
        ("0,0,0,1\n0,1,NA,NA", "line 2 has 'N"),
        ("0,0,0,1,0.5\n0,1,1,1,0.7", "line 1 has '0.5'"),
        ("O001\n0111", "line 1 has 'O001'"),
        ("0,0,0,1,1", "length 5"),
        ("NA,NA,NA,NA\n0,0,0,1", "line 1 has 'NA'"),
        ("0,0,0,1,NA\n0,1,1,1,NA", "line 1 has 'NA'"),
    ],
)
def test_no_value_is_dropped(text, message):
    with pytest.raises(cp.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        ("classify --row-per-state", ",0\n:,:", "line 2 has ':'"),
        ("multistate classify --levels 3", "NA,NA,NA\n0,1,2", "line 1: a value is 'NA'"),
        ("multistate classify --levels 2", "0,NA,1\n1,NA,2", "line 1: a value is 'NA'"),
        ("multistate classify", "a,out\n?,?\n0,1\n1,2", "line 2: a value is '?'"),
    ],
)
def test_a_row_without_values_is_named(cli, arguments, text, message):
    result = cli(*arguments.split(), input=text)
    assert (result.exit_code, f"<stdin>: {message}" in result.stderr) == (1, True), result.stderr


@pytest.mark.parametrize("header", [True, False])
def test_tables_of_levels_as_pandas_saves_them(cli, header):
    text = pd.DataFrame([[0, 1, 2], [1, 0, 1]]).to_csv(header=header, index=header)
    rows = cli("multistate", "classify", "--levels", 3, input=text).stdout.split()[1:]
    assert [row[-3:] for row in rows] == ["3,3", "3,2"]


@pytest.mark.parametrize("kind", [list, tuple, np.array, pd.Series])
def test_digit_strings_are_values(kind):
    assert cp.classify(kind([*"0111"])).equals(cp.classify("0111"))
    assert cp.classify(kind([[*"0001"], [*"0111"]])).equals(cp.classify(BOTH))


@pytest.mark.parametrize(
    ("names", "cell"),
    [
        (("A", "B"), "A;B"),
        (("CYCD3;1", "E2F"), '"CYCD3;1";E2F'),
        (("A", "=B"), "A;'=B"),
        (("A;=B", "@C"), "\"A;'=B\";'@C"),
    ],
)
def test_names_in_one_cell_can_be_told_apart_and_start_no_formula(names, cell):
    (found,) = next(csv.reader([csv_text(pd.DataFrame({"names": [names]}), header=False)]))
    assert found == cell
    assert len(next(csv.reader([found], delimiter=";"))) == 2


def test_the_first_rule_may_copy_an_input_but_a_title_stays_a_title():
    assert read("a\na & b\nb", says="line 1, a, is read as a rule")[0] == ["01", "0001", "01"]
    assert read("Table1\nf(x)\n0\n0\n0\n1")[0] == BOTH[:1]
    assert read("Table1\nf(x)\n0001\n0111")[0] == BOTH


def test_a_constant_among_rules_is_refused_with_its_way_out():
    with pytest.raises(cp.InputError, match=r"line 2 is the constant 1, .* as in 1111"):
        read("a & b\n1")
