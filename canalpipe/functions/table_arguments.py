"""Truth tables as users pass them: strings, rules, lists and arrays, one or many."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set, Sized
from numbers import Number
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from canalpipe.errors import InputError
from canalpipe.functions.tabulation import CONSTANTS, NamedTable, is_bare_name, is_rule, tabulate
from canalpipe.theory.packed import MAX_N, Words, batch_size, pack


class HasRules(Protocol):
    """A Model."""

    @property
    def rules(self) -> Mapping[str, str]: ...


Tables: TypeAlias = ArrayLike | Iterable[ArrayLike] | Mapping[str, str] | HasRules


def variables_of(length: int, name: str) -> int:
    """The n of a table of this length, or an error that calls the table `name`."""
    n = length.bit_length() - 1
    if not 1 <= n <= MAX_N or length != 2**n:
        raise InputError(
            f"{name} has length {length:,}, but a truth table has 2^n values, "
            f"for an n from 1 to {MAX_N}."
        )
    return n


def as_many(tables: Any, name: str) -> Sequence[Any] | NDArray[Any]:
    """A sequence of tables, from one table or many, with each rule made a table."""
    if (rules := _rules_of(tables)) is not None:
        return [_table_of_target(target, rule) for target, rule in rules.items()]
    if isinstance(tables, str):
        tables = [tables]
    elif hasattr(tables, "__array__"):
        tables = np.asarray(tables)
        if not 1 <= tables.ndim <= 2:
            raise InputError(f"{name} has shape {tables.shape}, but it must have 1 or 2 axes.")
    elif isinstance(tables, Iterable) and not isinstance(tables, bytes | Mapping | Set):
        tables = list(tables)
    else:
        raise _wrong_type(name, tables)
    if len(tables) > 0 and is_value(tables[0]):
        return [tables]
    if isinstance(tables, np.ndarray) and (tables.ndim == 2 or tables.dtype.kind not in "OTU"):
        return tables
    return [
        tabulate(table, f"table {position}") if _is_formula(table) else table
        for position, table in enumerate(tables)
    ]


def targets_of(tables: object) -> list[str] | None:
    """The names of the functions, if they are the rules of a model."""
    rules = _rules_of(tables)
    return None if rules is None else list(rules)


def _rules_of(given: object) -> Mapping[str, str] | None:
    rules = given if isinstance(given, Mapping) else getattr(given, "rules", None)
    if not isinstance(rules, Mapping):
        return None
    are_texts = all(isinstance(each, str) for item in rules.items() for each in item)
    return rules if are_texts else None


def _table_of_target(target: str, rule: str) -> str:
    """A table needs an input, so a constant gets its target as one that it ignores."""
    if rule in CONSTANTS:
        return NamedTable(rule * 2, [target])
    return tabulate(rule, f"target {target}") if rule.strip("01") else rule


def _is_formula(table: object) -> bool:
    if not isinstance(table, str) or not table.strip("01"):
        return False
    return is_rule(table) or is_bare_name(table)


def is_value(item: object) -> bool:
    """Whether an item is one output, and so no table. CANA holds its outputs as "0" and "1"."""
    return item in ("0", "1") if isinstance(item, str) else isinstance(item, Number | np.bool_)


def only_one(tables: Sequence[Any] | NDArray[Any], function: str) -> Sequence[Any] | NDArray[Any]:
    """What `as_many` gave, if that is one table."""
    if len(tables) != 1:
        raise InputError(
            f"table holds {len(tables)} truth tables, but {function} takes one; call it on each."
        )
    return tables


def names_of(table: object, n: int) -> Sequence[str]:
    """The names that came with a table, or else x1, x2, ..."""
    return table.names if isinstance(table, NamedTable) else [f"x{i + 1}" for i in range(n)]


def batches(tables: Sequence[Any] | NDArray[Any]) -> Iterator[tuple[Sequence[int], int, Words]]:
    """Check and pack the tables. Yields their positions, their n, and the packed batch."""
    for length, positions in _by_length(tables).items():
        if isinstance(first := tables[positions[0]], str) and first.strip("01"):
            _one_by_one(first, positions[0])
        n = variables_of(length, f"table {positions[0]}")
        for start in range(0, len(positions), batch_size(n)):
            chosen = positions[start : start + batch_size(n)]
            if isinstance(chosen, range):
                batch = tables[chosen.start : chosen.stop]
            else:
                batch = [tables[position] for position in chosen]
            yield chosen, n, pack(_bits(batch, chosen), n)


def index_of(positions: Sequence[int]) -> slice | Sequence[int]:
    """A batch's positions as an index of an array, which takes a slice faster than a range."""
    return slice(positions.start, positions.stop) if isinstance(positions, range) else positions


def _wrong_type(name: str, value: object) -> TypeError:
    return TypeError(f"{name} must be a str, a list or an array, not {type(value).__name__}.")


def _by_length(tables: Sequence[Any] | NDArray[Any]) -> Mapping[int, Sequence[int]]:
    if len(tables) and isinstance(tables, np.ndarray) and tables.ndim == 2:
        return {tables.shape[1]: range(len(tables))}
    try:
        lengths = list(map(len, tables))
    except TypeError:
        position = next(at for at, table in enumerate(tables) if not isinstance(table, Sized))
        raise _wrong_type(f"table {position}", tables[position]) from None
    if len(set(lengths)) == 1:
        return {lengths[0]: range(len(tables))}
    groups = defaultdict(list)
    for position, length in enumerate(lengths):
        groups[length].append(position)
    return groups


def _bits(batch: Sequence[Any] | NDArray[Any], positions: Sequence[int]) -> NDArray[Any]:
    """Tables of one length as a checked array. The quick conversions come first."""
    try:
        if isinstance(batch[0], str):
            values = np.frombuffer("".join(batch).encode("ascii"), np.uint8) - ord("0")
        elif all(type(table) is list for table in batch):
            values = np.frombuffer(b"".join(map(bytearray, batch)), np.uint8)
        else:
            values = np.asarray(batch)
        values = values.reshape(len(batch), len(batch[0]))
        if values.dtype.kind in "biu" and 0 <= np.bitwise_or.reduce(values, axis=None) <= 1:
            return values if values.itemsize == 1 else values.astype(np.uint8)
        if values.dtype.kind == "f" and ((values == 0) | (values == 1)).all():
            return values == 1
    except (TypeError, ValueError):
        pass
    return np.array([_one_by_one(*pair) for pair in zip(batch, positions, strict=True)])


def _one_by_one(table: Any, position: int) -> list[bool]:
    if isinstance(table, Mapping | Set):
        raise _wrong_type(f"table {position}", table)
    values = table.tolist() if isinstance(table, np.ndarray) else table
    for row, value in enumerate(values):
        if not isinstance(value, str | Number | np.bool_) or value not in (0, 1, "0", "1"):
            raise InputError(
                f"table {position} has {value!r} at position {row}, but a value is 0 or 1, "
                "and a rule is a name or a formula."
            )
    return [value in (1, "1") for value in values]
