"""How many regulators each node of a random network has."""

import re
from collections.abc import Iterable, Mapping, Set
from math import isfinite, lgamma, log

import numpy as np
from numpy.typing import NDArray

from canalpipe.arguments import integer, shorten
from canalpipe.errors import InputError

_FORMS = "a number, a number for each node, poisson:MEAN or power:EXPONENT"


def listed_degrees(inputs: object, nodes: int) -> list[int] | None:
    """One in-degree for all nodes, or one for each; None if `inputs` names a distribution."""
    if isinstance(inputs, str):
        words = re.split(r"[\s,;]+", inputs.strip(" []()"))
        if not all(re.fullmatch("[+-]?[0-9]{1,18}", word) for word in words):
            return None
        inputs = int(words[0]) if len(words) == 1 else map(int, words)
    if not isinstance(inputs, Iterable) or isinstance(inputs, bytes | Mapping | Set):
        degrees = [integer("inputs", inputs, 1)]
    else:
        degrees = [integer(f"inputs of x{node}", each, 0) for node, each in enumerate(inputs, 1)]
        if len(degrees) != nodes:
            raise InputError(
                f"inputs lists {len(degrees):,} numbers, but nodes is {nodes:,}. Give one number "
                "for each node, or a distribution such as poisson:2.5."
            )
    if max(degrees) > nodes:
        raise InputError(
            f"inputs is {max(degrees):,} for a node, but nodes is {nodes:,}, and a node's "
            "regulators are distinct."
        )
    return degrees


def chances(distribution: str, most: int) -> NDArray[np.float64]:
    """The chance of each in-degree from 1 to `most`. The rest of the distribution is cut off.

    >>> chances("power:1", 3).round(3).tolist()
    [0.545, 0.273, 0.182]
    """
    name, _, text = (part.strip() for part in distribution.lower().partition(":"))
    try:
        number = float(text)
    except ValueError:
        number = float("nan")
    if name not in ("poisson", "power") or not isfinite(number):
        raise InputError(f"inputs is {shorten(distribution)!r}, but it must be {_FORMS}.")
    degrees = range(1, most + 1)
    if name == "power":
        if not 0 <= number <= 100:
            raise InputError(
                f"the exponent of inputs is {text}, but it must lie between 0 and 100: "
                "power:2 gives k regulators a chance in proportion to 1 / k^2."
            )
        logs = np.array([-number * log(k) for k in degrees])
    elif 0 < number <= most:
        logs = np.array([k * log(number) - lgamma(k + 1) for k in degrees])
    else:
        raise InputError(
            f"the mean of inputs is {text}, but it must lie above 0 and at most {most}, the most "
            "regulators that a node of this network can have."
        )
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()
