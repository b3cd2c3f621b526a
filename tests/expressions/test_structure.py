from itertools import compress, product

import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import canalpipe as cp
from canalpipe.expressions.parsing import parse
from canalpipe.expressions.printing import spelled_out, with_functions
from canalpipe.expressions.structure import structure_of

NAMES = "abcde"
ROWS = list(product((0, 1), repeat=len(NAMES)))


def structure(text, **options):
    return structure_of(parse(text, (), **options))


def facts(text):
    found = structure(text)
    return tuple(getattr(found, name) for name in oracle.Facts._fields)


def expected(table):
    """The oracle's facts, once the unused variables are dropped."""
    for variable in reversed(range(len(table).bit_length() - 1)):
        low, high = oracle.halves(table, variable)
        table = low if low == high else table
    fact = oracle.facts(table)
    direction = fact.direction if fact.essential else ("negative", "positive")[fact.weight]
    return fact._replace(direction=direction)


def combined(pattern, meaning):
    def combine(parts):
        texts, tables = zip(*parts, strict=True)
        return pattern(texts), tuple(int(meaning(row)) for row in zip(*tables, strict=True))

    return combine


FORMS = [
    combined(lambda t: f"({' & '.join(t)})", all),
    combined(lambda t: f"({' | '.join(t)})", any),
    combined(lambda t: f"({' xor '.join(t)})", lambda row: sum(row) % 2),
    combined(lambda t: f"!{t[0]}", lambda row: not row[0]),
    combined(lambda t: f"({t[0]} | {t[-1]} & !{t[1]})", lambda r: r[0] or (r[-1] and not r[1])),
    combined(lambda t: f"all({', '.join(t)})", all),
    combined(lambda t: f"ANY({', '.join(t)})", any),
    combined(lambda t: f"maj({', '.join(t)})", lambda row: 2 * sum(row) > len(row)),
    combined(lambda t: f"sumgt({', '.join(t)}, 2)", lambda row: sum(row) > 2),
    combined(lambda t: f"sumlt({', '.join(t)}, 2)", lambda row: sum(row) < 2),
]
LEAVES = [(name, tuple(row[i] for row in ROWS)) for i, name in enumerate(NAMES)]
LEAVES += [("true", (1,) * len(ROWS)), ("0", (0,) * len(ROWS))]
RULES = st.recursive(
    st.sampled_from(LEAVES),
    lambda inner: st.builds(
        lambda form, parts: form(parts),
        st.sampled_from(FORMS),
        st.lists(inner, min_size=2, max_size=5),
    ),
    max_leaves=25,
)


@given(RULES)
def test_any_rule_matches_its_truth_table(rule):
    text, table = rule
    assert facts(text) == expected(table)
    for write in (spelled_out, with_functions):
        written = write(parse(text, ()), {name: name for name in NAMES})
        assert structure(f"({written}) xor ({text})")[:2] == (0, 0)


@pytest.mark.slow
def test_every_function_of_three_inputs_and_many_of_four():
    for table, _ in oracle.everything(3) + oracle.everything(4)[::23]:
        names = NAMES[: len(table).bit_length() - 1]
        listed = " | ".join(
            " & ".join(f"{'!' * (not v)}{name}" for name, v in zip(names, row, strict=True))
            for row in compress(product((0, 1), repeat=len(names)), table)
        )
        listed, short = listed or "0", cp.formula(table, list(names))
        assert facts(listed) == expected(table)
        assert structure(f"({listed}) xor ({short})")[:2] == (0, 0)


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a => b => c", "!a | !b | c"),
        ("(a => b) => c", "a & !b | c"),
        ("a&b^c", "a & (b xor c)"),
        ("a=>b<=>c", "!((!a | b) xor c)"),
    ],
)
def test_aeon_operators_bind_as_in_aeon(text, meaning):
    assert structure(text, aeon=True) == structure(meaning)


def test_a_wide_rule_is_exact():
    names = [f"x{i:03}" for i in range(200)]
    result = structure(f"!top & ({' | '.join(names)})")
    assert result[:7] == (201, 2**200 - 1, 1, 201, "negative", ("top",), (1, 200))
    # Each row of ones has an edge along top, and each of the others decides in one row.
    assert (result.edges, result.unate) == (2**200 - 1 + 200, True)
    assert structure("a & !b & (c xor d) & (e | !e)").signs == (
        ("a", 1),
        ("b", -1),
        ("c", 0),
        ("d", 0),
    )


def test_deep_nesting_needs_no_stack():
    assert structure("(" * 50_000 + "a" + " & !(b))" * 50_000)[:4] == (2, 1, 2, 2)
    assert structure("!" * 50_001 + "(a & b)").weight == 3


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (
            f"any({', '.join(f'a{i}' for i in range(40))}) & "
            f"({' | '.join(f'a{i} & b{i}' for i in range(40))})",
            "limit of 100,000 nodes",
        ),
        (f"maj({', '.join(f'a{i}' for i in range(900))})", "limit of 100,000 nodes"),
        (" | ".join(f"a{i}" for i in range(1001)), "limit is 1,000"),
    ],
    ids=["bad order", "wide majority", "too many"],
)
def test_a_rule_past_a_limit_is_refused(text, limit):
    with pytest.raises(ValueError, match=limit):
        structure(text)
