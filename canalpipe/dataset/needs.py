"""What a table needs of the config and of the machine, and what its maker is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

# No table goes further.
LARGEST_N = 50


@dataclass(frozen=True)
class Needs:
    """How far a table goes, and what that costs."""

    # The config key that gives its largest n, and an n at which it stops whatever that key says.
    n_key: str = "n_max"
    stops_at: int = LARGEST_N
    # A larger `n_max` is refused.
    largest_n: int = LARGEST_N
    # The bytes that a job holds at its largest n, beyond what every job does.
    memory: Callable[[int], int] = lambda n: 0
    # For a table with a column p: how many exact values it has at one n and p, at most.
    values_per_bias: Callable[[int], int] = lambda n: 0


@dataclass(frozen=True)
class Scope:
    """The rows that a maker is asked for. `settings` has only the keys that its table declares."""

    n_max: int
    settings: Mapping[str, Any]

    @cached_property
    def p_grid(self) -> tuple[Fraction, ...]:
        """The biases, in rising order."""
        return tuple(map(Fraction, self.settings["p_grid"]))

    @property
    def digits(self) -> int:
        """The significant digits of a rounded value."""
        return self.settings["digits"]
