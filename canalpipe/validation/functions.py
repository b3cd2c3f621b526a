"""The table `functions`: each row from the definitions, and each case against its name."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from canalpipe.validation.definitions import Facts, facts_of
from canalpipe.validation.written_tables import WrittenTables

_TABLE = "functions"
_EXHAUSTIVE_N_MAX = 4
# Whether a truth table is what the name of its case says.
_Claim: TypeAlias = Callable[[int], bool]


def by_definitions(written: WrittenTables) -> None:
    n = written.n
    is_exhaustive = n <= _EXHAUSTIVE_N_MAX
    unmet = {} if is_exhaustive else _claims(n)
    expected = 2**2**n if is_exhaustive else len(unmet)
    for key in written.rows(_TABLE):
        text = str(key[0])
        if len(text) != 2**n or text.strip("01"):
            written.require(False, _TABLE, key, "table", text, f"{2**n} zeros and ones")
        table = int(text[::-1], 2)
        for column, value in _cells(table, n).items():
            written.expect(_TABLE, key, column, value)
        if is_exhaustive:
            written.expect(_TABLE, key, "why", "exhaustive")
        else:
            why = written.cell(_TABLE, key, "why")
            holds = why in unmet and unmet.pop(why)(table)
            written.require(holds, _TABLE, key, "why", why, "another case")
    # No row is repeated, and no case is met twice, so their number shows that all are there.
    if (found := len(written.rows(_TABLE))) != expected:
        written.require(False, _TABLE, (), "table", f"{found} rows", f"{expected} rows")


def _cells(table: int, n: int) -> dict[str, object]:
    facts = facts_of(table, n)
    return {
        "canalizing": "true" if facts.canalizing else "false",
        "direction": facts.direction,
        "k": len(facts.canalizing),
        "depth": sum(facts.layer_sizes),
        "essential": len(facts.essential),
        "weight": table.bit_count(),
        "layer_sizes": ";".join(map(str, facts.layer_sizes)),
        "unate": "true" if facts.is_unate else "false",
        "sensitivity": facts.flips / 2**n,
        "read_once": "true" if facts.is_read_once else "false",
    }


def _claims(n: int) -> dict[str, _Claim]:
    """The cases that there must be at n inputs."""

    def has(table: int, **wanted: object) -> bool:
        return wanted.items() <= facts_of(table, n)._asdict().items()

    inputs = tuple(range(1, n + 1))
    not_canalizing = partial(has, canalizing=(), essential=inputs)
    claims: dict[str, _Claim] = {
        "constant 0": lambda table: table == 0,
        "constant 1": lambda table: table.bit_count() == 2**n,
        "read-once but not canalizing": partial(not_canalizing, is_read_once=True),
        "unate but neither canalizing nor read-once": partial(
            not_canalizing, is_unate=True, is_read_once=False
        ),
        "parity of all inputs": partial(has, flips=n * 2**n),
    }
    for way in ("negative", "positive"):
        of_way = partial(has, direction=way, essential=inputs)
        for depth in range(1, n - 1):
            claims[f"{way} with depth {depth} in one layer"] = partial(of_way, layer_sizes=(depth,))
            if depth > 1:
                name = f"{way} with depth {depth} in {depth} layers"
                claims[name] = partial(of_way, layer_sizes=(1,) * depth)
        for count in range(1, n):
            name = f"{way} and nested in {count} {'layers' if count > 1 else 'layer'}"
            claims[name] = partial(of_way, layer_sizes=(*[1] * (count - 1), n - count + 1))
    for one in inputs:
        of_others = partial(has, essential=tuple(each for each in inputs if each != one))
        claims[f"uses only input {one}"] = partial(has, essential=(one,))
        claims[f"nested but for the unused input {one}"] = partial(
            of_others, layer_sizes=(1, n - 2)
        )
        claims[f"not canalizing with the unused input {one}"] = partial(of_others, canalizing=())
    return claims | _near_misses(n)


def _near_misses(n: int) -> dict[str, _Claim]:
    classes: dict[str, Callable[[Facts], bool]] = {
        "nested": lambda facts: sum(facts.layer_sizes) == n,
        "unate": lambda facts: facts.is_unate,
        "read-once": lambda facts: facts.is_read_once,
    }
    for one in range(1, n + 1):
        classes[f"canalizing in input {one}"] = partial(_is_canalizing_in, one)
        classes[f"free of input {one}"] = partial(_is_free_of, one)

    def misses(is_member: Callable[[Facts], bool], row: int, table: int) -> bool:
        return is_member(facts_of(table ^ 1 << row, n)) and not is_member(facts_of(table, n))

    return {
        f"misses being {name} by the {end} row": partial(misses, is_member, row)
        for name, is_member in classes.items()
        for end, row in (("first", 0), ("last", 2**n - 1))
    }


def _is_canalizing_in(one: int, facts: Facts) -> bool:
    return one in facts.canalizing


def _is_free_of(one: int, facts: Facts) -> bool:
    return one not in facts.essential
