"""The grid of biases, from the `p_grid` items of a config."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

from canalpipe.arguments import bias
from canalpipe.errors import InputError

MAX_POINTS = 20_000
_RANGE_KEYS = ("start", "stop", "step")
_COMMA_HINT = " If a decimal comma split a number in two, write a point, as in 0.5."


def resolve(items: object) -> tuple[Fraction, ...]:
    """The distinct biases that a list of values and ranges names, in ascending order.

    >>> [str(p) for p in resolve(["1/3", {"start": "0", "stop": "1", "step": ".5"}, "0.50"])]
    ['0', '1/3', '1/2', '1']
    """
    if isinstance(items, str) and "," in items:
        raise InputError(
            f"p_grid is {items}, but a list goes in brackets: [0.1, 0.2].{_COMMA_HINT}"
        )
    if not isinstance(items, list | tuple):
        items = [items] if items else []
    if not items:
        raise InputError("p_grid is empty, but it needs at least one value, such as [0.5].")
    points: set[Fraction] = set()
    seen: set[int] = set()
    for position, item in enumerate(items, 1):
        # A YAML alias repeats a long range at no cost to the file.
        if id(item) in seen:
            continue
        seen.add(id(item))
        name = f"p_grid item {position}"
        points.update(_range(item, name) if isinstance(item, Mapping) else [_value(item, name)])
        if len(points) > MAX_POINTS:
            raise InputError(f"p_grid has more than the limit of {MAX_POINTS:,} values.")
    return tuple(sorted(points))


def _value(item: object, name: str) -> Fraction:
    if isinstance(item, list | Mapping):
        raise InputError(f"{name} is {item}, but a single value such as 0.5 belongs here.")
    # YAML reads [0,25] as 0 and 25, and [0,01] as 0 and 01, which would pass for 1.
    if isinstance(item, str) and re.fullmatch(r"\d+", item) and item not in ("0", "1"):
        raise InputError(f"{name} is {item}, but a probability lies between 0 and 1.{_COMMA_HINT}")
    return bias(item, name)


def _range(item: Mapping[str, object], name: str) -> Iterable[Fraction]:
    if set(item) != set(_RANGE_KEYS):
        hint = _COMMA_HINT if any(str(key).isdigit() for key in item) else ""
        raise InputError(
            f"{name} has the keys {list(item)}, but a range has start, stop and step.{hint}"
        )
    start, stop, step = (_value(item[key], f"the {key} of {name}") for key in _RANGE_KEYS)
    if step == 0:
        raise InputError(f"the step of {name} is 0, but it must be positive.")
    if start > stop:
        raise InputError(f"{name} is empty: its start, {item['start']}, is above its stop.")
    steps = (stop - start) // step
    if steps >= MAX_POINTS:
        raise InputError(
            f"{name} has a step of {item['step']}, which gives more than the limit of "
            f"{MAX_POINTS:,} values."
        )
    return (bias(start + i * step, f"a value of {name}") for i in range(steps + 1))
