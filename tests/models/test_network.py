import re
from itertools import product

import pytest
from biodivine_aeon import BooleanNetwork

import canalpipe as cp


@pytest.fixture(params=[(1, "0.5"), (2, "0.5"), (3, "0.9"), (3, "0.1"), (6, "0.5")], ids=str)
def network(request, cli):
    """The text of a network, each node's regulators, and the tables that were drawn."""
    inputs, p = request.param
    text = cli("network", "--nodes", 40, "--inputs", inputs, "--bias", p, "--seed", 1).stdout
    rules = [line.split(", ")[1] for line in text.splitlines()[1:]]
    wiring = [list(dict.fromkeys(re.findall(r"x\d+", rule))) for rule in rules]
    tables = cp.sample(inputs, p, 40, rng=1).tolist()
    assert {len(regulators) for regulators in wiring} == {inputs}
    assert inputs == 6 or any(len(set(table)) == 1 for table in tables)
    return text, wiring, tables


def test_aeon_sees_the_same_tables(network):
    text, wiring, tables = network
    model = BooleanNetwork.from_bnet(text, repair_graph=True)
    for node, (regulators, table) in enumerate(zip(wiring, tables, strict=True), 1):
        rule = model.get_update_function(f"x{node}").as_expression()
        rows = product((False, True), repeat=len(regulators))
        assert [int(rule(dict(zip(regulators, row, strict=True)))) for row in rows] == table


def test_boolnet_sees_the_same_tables(network, rscript, tmp_path):
    text, wiring, tables = network
    (tmp_path / "n.bnet").write_text(text)
    code = """
        net <- BoolNet::loadNetwork("n.bnet")
        for (rule in net$interactions) cat(net$genes[rule$input], rule$func, "\\n")
    """
    assert [line.split() for line in rscript(code, cwd=tmp_path).splitlines()] == [
        [*regulators, *map(str, table)] for regulators, table in zip(wiring, tables, strict=True)
    ]


def test_boolnet_agrees_on_its_counting_functions(rscript, tmp_path):
    rules = [
        "maj(a, b, c, d)",
        "sumgt(a, b, c, d, 1)",
        "sumlt(a, b, c, d, 1)",
        "a | b & !c",
        "sumis(a, b, c, d, e, 1)",
    ]
    lines = (f"{target}, {rule}\n" for target, rule in zip("abcde", rules, strict=True))
    (tmp_path / "n.bnet").write_text("targets, factors\n" + "".join(lines))
    code = 'for (rule in BoolNet::loadNetwork("n.bnet")$interactions) cat(sum(rule$func), "")'
    weights = list(map(int, rscript(code, cwd=tmp_path).split()))
    assert cp.analyze(tmp_path / "n.bnet").rules["weight"].tolist() == weights


def test_filters_reach_the_rules(cli, tmp_path):
    arguments = ("network", "--nodes", 30, "--inputs", 5, "--depth", 5, "--seed", 2)
    (tmp_path / "n.bnet").write_text(text := cli(*arguments).stdout)
    assert cp.analyze(tmp_path / "n.bnet").rules["depth"].tolist() == [5] * 30
    assert cli(*arguments).stdout == text
