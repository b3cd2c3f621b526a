"""The formats with a rule on each line, and cnet. Truth tables are over a, b, c."""

import re

import pytest
from formats.model_texts import cnet, read

CLEAN = {"x": "00001100", "y": "00010111"}  # a & !b, and the majority


@pytest.mark.parametrize(
    "content",
    [
        "My model\n\ntargets, factors\nx, a & !b\ny, maj(a, b, c)",
        "Smith & Jones, 2020,\nVersion: 2\nTarget,Rule\nx,a & !b\ny,maj(a, b, c)",
        'sep=;\ntargets;factors\nx;a & !b\ny;"maj(a, b, c)"',
        "sep=,\nx,a & !b\ny,maj(a, b, c)",
        'targets,factors,notes\nx,a & !b,"see #3, ""(new"\ny,"maj(a, b, c)",http://x.invalid',
        'targets,notes,factors\nx,"two\nlines, #1",a & !b\ny,(open,maj(a, b, c) # and, more',
        '"","targets","factors"\n"1","x","a & !b"\n"2","y","maj(a, b, c)"',
        ",targets,,factors,\n,x,,a & !b,\n,,,,\n,y,,maj(a, b, c),checked",
        "\ttargets\tfactors\t\n1\tx\ta & !b\tfine\n2\ty\tmaj(a, b, c)\t",
        ",x,,a & !b\n,y,,maj(a, b, c),",
        "factors,targets\na & !b,x\nmaj(a, b, c),y",
        "Boolean function;Node name;probabilities\na & !b;x;1,0\nmaj(a, b, c);y;1",
        '"targets, factors"\n"x, a & !b"\n"y, maj(a, b, c)"',
        "variable, update_function\nx, a & !b\nvariable, update_function\ny, maj(a, b, c)",
        "x, a & !b\ntargets, factors\ny, maj(a, b, c)",
        'targets,factors\nx,"a &\n!b"\ny,"maj(a, b, c)"',
        "```text\ntargets, factors\nx, a & !b\ny, maj(a, b, c)\n```",
        "x = a AND NOT b\ny =(a AND b) OR c AND (a OR b)",
        "x\t=\ta and not b;\ny\t=\tmaj(a,b,c);",
        "x, a > 0 & b==0\ny, maj(a >= 1, b != 0, 0 < c)",
        "x = a = 1 AND NOT b>0.0\ny = maj(a, not b < 1, c)",
        "x<-a&!b\ny <- maj(a, b, c)",
        "x := a & !b\ny \N{LEFTWARDS ARROW} maj(a, b, c)",
        "x:\ta & !b\ny : maj(a, b, c)",
        '"x = a & !b",,\n"y = maj(a, b, c)",,',
    ],
    ids=repr,
)
def test_every_spelling_gives_the_clean_result(tmp_path, content):
    assert read(tmp_path, content) == (CLEAN, "")


@pytest.mark.parametrize(
    ("content", "target"),
    [
        ("CYCD3;1 = CYCD3;1 AND NOT 7\n7 = 0", "CYCD3;1"),
        ("CYCD3;1, !7 & CYCD3;1\n7, 0", "CYCD3;1"),
        ("HLA:DR, sumgt(CYCD3;1, !7, 1)\n7, 0", "HLA:DR"),
        ("HLA:DR = CYCD3;1 AND NOT 7\n7 = 0", "HLA:DR"),
    ],
)
def test_names_with_signs_and_numbers(tmp_path, content, target):
    assert read(tmp_path, content, names=["CYCD3;1", "7"])[0] == {target: "0010", "7": "0000"}


@pytest.mark.parametrize(
    ("content", "targets", "note"),
    [
        ("Gene, Regulator\nRegulator, !a", ["Gene", "Regulator"], "read as a rule"),
        ("x, maj(a, Gene, Factor, b)", ["x"], ""),
        ("Gene, Factor, 1\nx, Gene, 1", ["Gene", "x"], "read as a rule"),
        ("Gene, Factor\nGene, a", ["Gene"], ""),
        ("x, a b\ntargets, factors\ny, a", ["y"], "skipped as a title above the header: line 1"),
        ("x, y\ntargets, factors\ny, a", ["x", "y"], "though above the header: line 1"),
        ("gene,rule,rule 2,notes\nx,a,b,c", ["x"], "columns that are ignored: rule 2."),
        ("x, a#1 & b", ["x"], "start of a comment: line 1"),
        ("x, a > 1 | b", ["x"], "constant over the levels 0 and 1: line 1"),
        ("Ziel, Regel\nx, a", ["Ziel", "x"], "If it is a header"),
        ("x, a\nGene, Factor\ny, a", ["x", "Gene", "y"], "If it is a header"),
        ("Model, v2\ntargets, factors\nx, a", ["x"], "skipped as a title above the header: line 1"),
    ],
)
def test_a_header_is_told_from_a_rule(tmp_path, content, targets, note):
    rules, notes = read(
        tmp_path, content, names=["a", "b", "Gene", "Factor", "Regulator", "Regel", "y"]
    )
    assert list(rules) == targets
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("x = a xor b or c\ny = a or b xor c", "MaBoSS binds it loosest.* So too in line 2"),
        ("x* = a and (b xor c)\ny* = a xor b xor c", "^$"),
        ("b -> x\na -> x\nc -> x\n$x: a & b ^ c", "^$"),
        ("x, sumgt(a & b, (a & b), c, 1)", "gives `a & b` .* BoolNet .* gives `a & b & c` "),
        ("x, maj(a, a, a)", "^$"),
        ("$x: a & b", "read as inputs, since the regulations are incomplete: a, b"),
        ("a -> x\na -> y\n$x: a\n$y: f(a)", "no row for y"),
        ("1 -> x\n$x: 1", "1 is read as a constant"),
        ("a = b = not Random\nx = a or b\nx* = a\na* = a\nb* = b", "^$"),
    ],
)
def test_a_note_comes_only_where_tools_disagree(tmp_path, content, note):
    assert re.search(note, read(tmp_path, content)[1])


def test_the_rules_may_follow_any_number_of_regulations_or_states(tmp_path):
    assert read(tmp_path, "a -> x\n" * 20_001 + "$x: a")[0] == {"x": "00001111"}
    assert read(tmp_path, "a = True\n" * 20_001 + "x* = a")[0] == {"x": "00001111"}


def test_cnet_rows_constants_and_labels(tmp_path):
    assert read(tmp_path, cnet(["1-0 1", "0 1 1\t1", "000 0"])) == ({"x": "00011010"}, "")
    text = ".v 5\n.l 1 G(i/o) a\n.l 2 b\n.l 3 b\n.n 1 0\n.n 2 0\n1\n.n 3 1 1\n0 1\n.n 4 1 1"
    rules, notes = read(tmp_path, text, names=["G(i/o) a"])
    assert rules == {"b #2": "11", "b #3": "10", "4": "00"}
    assert "no rows: 4" in notes
    assert "no .n line: 5" in notes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("targets, factors\nMEK1,2, a", "line 2, rule for MEK1: .*a name may hold a comma"),
        ("x, a, a remark", "one more column needs a header"),
        ("x, a \N{LOGICAL AND} b".encode("gbk"), "line 1.* give its encoding"),
        ("x, a\n#NAME?, b", r"line 2 starts with #NAME\?"),
        ("n,targets,factors\n1,x,a\n2,#REF!,#REF!", "line 3: it has #REF!"),
        ("a,b,x\n0,0,0\n0,1,0\n1,0,1", "no row for the state 11"),
        ("0,0,0\n0,1,0\n1,0,1\n1,1,1", "needs a header"),
        ("x;a;b", "line 1, rule for x: expected an operator"),
        ("factors,targets\na|MEK1,2,x", "line 2: 'x' is under no title"),
        ("targets,factors,\nx,a,0.5", "line 2: x has the probability 0.5"),
        ('targets,factors,note\nx,a,"open\ny,b,', 'line 2: a " is never closed'),
        ("x = a\ny = b\nand so on", "line 3: expected `target = rule`"),
        ("x = a\ny =", "line 2, rule for y: the rule is empty"),
        ("x:2 <- a", "line 1: .*multi-valued"),
        ("a = b c\nx* = a", "line 1: expected an operator"),
        (cnet(["11 1"]), "line 10: expected 0, 1 or - for each of 3 inputs"),
        (cnet(["112 1"]), "line 10: .*multi-valued"),
        (cnet(["110 1", "110 0"]), "line 11: the row '110' is both 0 and 1"),
        (cnet(["11- 1", "-10 0"]), "line 9, rule for x: .*overlaps"),
        (cnet([".n 1 0"]), "line 10, rule for a: the node is repeated"),
        (cnet([".e", ".n 1 0"]), "line 11: .*after .e"),
        (".v 2\n.n 1 1 3", "line 2: there is no node 3"),
        (".v 2\n.n 1 2 1", "line 2: expected .n, a node"),
        (".v 2\n.l 1 a\n.l 1 b", "line 3: node 1 has a second label"),
        (".n 1 0\n1", "no .v line"),
        (".v 99999999999", "line 1: .*limit"),
    ],
    ids=lambda value: repr(value)[-40:],
)
def test_a_fault_is_named(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        read(tmp_path, content)
