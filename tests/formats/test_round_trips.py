"""Seeded properties of all the readers."""

import random
from contextlib import suppress
from pathlib import Path

import pytest
from formats import model_texts as texts

import canalpipe as cp
from canalpipe.analyses.collection import collect
from canalpipe.formats.text import source

NAMES = ("a", "IL-2", "NFκB", "d_4")
STATES = texts.states(NAMES)


def random_rule(rng, depth=4):
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(NAMES)
    head = rng.choice(["and", "or", "not"])
    count = 1 if head == "not" else rng.randint(2, 3)
    return (head, *(random_rule(rng, depth - 1) for _ in range(count)))


def value(rule, state):
    if isinstance(rule, str):
        return state[rule]
    values = [value(part, state) for part in rule[1:]]
    return int({"and": all(values), "or": any(values), "not": not values[0]}[rule[0]])


def infix(rule, signs, outer="or"):
    """With only the parentheses that precedence needs."""
    if isinstance(rule, str):
        return rule
    order = ["or", "and", "not"]
    head, parts = rule[0], [infix(part, signs, rule[0]) for part in rule[1:]]
    sign = signs[order.index(head)]
    text = sign + parts[0] if head == "not" else sign.join(parts)
    return f"({text})" if order.index(head) < order.index(outer) else text


def mathml(rule):
    if isinstance(rule, str):
        return texts.apply("geq", rule, 1)
    return texts.apply(rule[0], *map(mathml, rule[1:]))


def written(rule, rng):
    signs, words = infix(rule, ("|", " & ", "!")), infix(rule, (" OR ", " AND ", "NOT "))
    ones = [state for state in STATES if value(rule, state)]
    rows = ["".join(map(str, state.values())) for state in ones]
    # Two rows that differ in one place may also stand as one, with a dash.
    at = rng.randrange(len(NAMES))
    dashed = [f"{row[:at]}-{row[at + 1 :]}" for row in rows]
    rows = [d if dashed.count(d) == 2 else row for row, d in zip(rows, dashed, strict=True)]
    parameters = "".join(texts.parameter([n for n in NAMES if state[n]]) for state in ones)
    return {
        "bnet": f"targets, factors\nx, {signs}\n",
        "csv": f'title\nfactors;note;targets\n"{signs}";"a; b";x\n',
        "booleannet": f"a = True\n1: x* = {words}\n",
        "aeon": "".join(f"{name} -? x\n" for name in NAMES) + f"$x: {signs}\n",
        "equals": f"x {rng.choice(['=', '<-', ':'])} {words}\n",
        "cnet": texts.cnet([f"{row} 1" for row in rng.sample(rows, len(rows))], NAMES),
        "sbml": texts.sbml(texts.term(mathml(rule)), names=NAMES),
        "negated": texts.sbml(texts.term(mathml(("not", rule)), 0), default=1, names=NAMES),
        "ginml": texts.ginml(texts.function(signs), names=NAMES),
        "zginml": texts.zipped(texts.ginml(parameters, names=NAMES)),
    }


@pytest.mark.parametrize("seed", range(30))
def test_a_random_rule_reads_back_from_every_format(tmp_path, seed):
    rng = random.Random(seed)
    rule = random_rule(rng)
    expected = "".join(str(value(rule, state)) for state in STATES)
    for kind, content in written(rule, rng).items():
        assert texts.read(tmp_path, content, names=NAMES)[0] == {"x": expected}, kind


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(source, "BLOCK_BYTES", 15)
    for padding in range(15):
        text = f"#{'-' * padding}\r\nx, e\u0301 & !κ{' ' * 40}# {'z' * 40}\r\n\r\ny, κ"
        rules, _ = texts.read(tmp_path, text.encode(encoding), names="\xe9κ")
        assert rules == {"x": "0010", "y": "0101"}


def test_a_long_rule_is_cut_between_tokens(tmp_path):
    text = "x, " + "||".join(["long_name&&!b"] * 11_000)
    assert texts.read(tmp_path, text, names=["long_name", "b"])[0] == {"x": "0010"}


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 1, 1, 5, 40, len(data)])
        other = rng.randrange(len(data) + 1)
        signs = bytes([rng.choice(b'\n\t"#$&(),-.0129:;<=>')])
        data[start:end] = rng.choice([b"", signs, rng.randbytes(1), data[other : other + 30]])
    return data


@pytest.mark.parametrize("seed", range(10))
def test_a_damaged_file_gives_a_result_or_one_line(tmp_path, seed):
    rng = random.Random(seed)
    path = tmp_path / "model.bnet"
    for content in written(random_rule(rng, 2), rng).values():
        for _ in range(12):
            path.write_bytes(
                damaged(content.encode() if isinstance(content, str) else content, rng)
            )
            try:
                (model,) = collect([path]).models
            except ValueError as error:
                assert str(error).startswith(f"{path}: ")
                assert len(str(error).splitlines()) == 1
            else:
                assert all(rule.weight <= 2**rule.essential for rule in model.rules.values())


TABLES = Path(__file__).parent / "cases" / "tables"
GRIDS = [b",a,b,out\n0,0,0,1\n1,0,1,0\n2,1,0,0\n3,1,1,1\n", b"0,1,2,3\n0,0,0,1\n0,1,1,1\n"]


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_table_gives_a_result_or_an_input_error(tmp_path, cli, seed):
    rng, states = random.Random(seed), dict.fromkeys(("Act", "Rep", "Out", "A", "B"), 1)
    results = []
    for original in sorted(TABLES.iterdir()):
        (path := tmp_path / original.name).write_bytes(damaged(original.read_bytes(), rng))
        for wiring, data in (
            (path, {"steady_states": states}),
            (TABLES / "wiring.csv", {"steady_states": path}),
            (TABLES / "pair.csv", {"time_series": path}),
        ):
            with suppress(cp.InputError):
                results.append(cp.fit(wiring, **data).total)
    assert min(results) >= 1
    for command in ("classify", "classify --row-per-state", "multistate classify", "analyze -"):
        for text in GRIDS * 4:
            result = cli(*command.split(), input=bytes(damaged(text, rng)))
            assert result.exit_code == 0 or "Error: " in result.stderr
