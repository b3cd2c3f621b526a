"""The config's keys, defaults and limits."""

import difflib
import hashlib
import json
import re
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    Field,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from canalpipe.arguments import MAX_DIGITS, bias_text, integer, shorten
from canalpipe.config import grid
from canalpipe.errors import InputError
from canalpipe.theory.counts import MAX_N

MAX_PROBABILITY_BYTES = 10**9
DEFAULT_GRID = ({"start": 0, "stop": 1, "step": "0.01"}, "1e-6", "1e-3", "0.999", "0.999999")
_SWITCH = dict.fromkeys(("true", "yes", "on", "1"), True)
_SWITCH |= dict.fromkeys(("false", "no", "off", "0"), False)


class ConfigError(InputError):
    """A config that cannot be used. `key` is the key at fault, if it is one key's fault."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


def _shown(value: object) -> str:
    return shorten(str(value)) or "empty"


def _up_to(high: int) -> BeforeValidator:
    def whole_number(value: object, info: ValidationInfo) -> int:
        name = str(info.field_name)
        if not (digits := re.fullmatch(r"([+-]?[0-9]{1,100})(\.0)?", str(value).strip())):
            raise InputError(
                f"{name} is {_shown(value)}, but it must be a whole number from 1 to {high:,}."
            )
        return integer(name, int(digits[1]), 1, high)

    return BeforeValidator(whole_number)


def _version(value: object) -> str:
    if not re.fullmatch(r"[0-9]+(\.[0-9]+){0,2}([-+][0-9A-Za-z.+-]+)?", str(value)):
        raise InputError(f"version is {_shown(value)}, but a version is written like 1.2.0.")
    return str(value)


def _folder(value: object) -> str:
    if not isinstance(value, str) or not value.strip() or "\0" in value:
        raise InputError(f"outdir is {_shown(value)}, but it must be the path of a folder.")
    return value


def _switch(value: object, info: ValidationInfo) -> bool:
    if (word := str(value).strip().lower()) not in _SWITCH:
        raise InputError(f"{info.field_name} is {_shown(value)}, but it must be true or false.")
    return _SWITCH[word]


class Config(BaseModel, frozen=True, extra="forbid", validate_default=True):
    """A resolved config. `config.yaml` spells out the same defaults."""

    version: Annotated[str, BeforeValidator(_version)] = "1.3.0"
    outdir: Annotated[str, BeforeValidator(_folder)] = "results"
    n_max: Annotated[int, _up_to(MAX_N)] = 16
    p_grid: Annotated[
        tuple[Fraction, ...],
        PlainValidator(grid.resolve),
        PlainSerializer(lambda points: [bias_text(p) for p in points]),
    ] = Field(default_factory=lambda: grid.resolve(DEFAULT_GRID))
    digits: Annotated[int, _up_to(MAX_DIGITS)] = 50
    plots: Annotated[bool, BeforeValidator(_switch)] = True
    census_n_max: Annotated[int, _up_to(5)] = 5
    definition_n_max: Annotated[int, _up_to(12)] = 10
    weight_n_max: Annotated[int, _up_to(12)] = 8
    means_n_max: Annotated[int, _up_to(20)] = 16
    symmetry_n_max: Annotated[int, _up_to(20)] = 16
    c_sensitivity_n_max: Annotated[int, _up_to(16)] = 8
    multistate_n_max: Annotated[int, _up_to(7)] = 6
    networks_n_max: Annotated[int, _up_to(6)] = 6
    read_once_n_max: Annotated[int, _up_to(16)] = 12

    @classmethod
    def parse(cls, values: Mapping[str, Any]) -> Self:
        """Check values and lay them over the defaults. Raises ConfigError at the first fault."""
        for key in values:
            if key not in cls.model_fields:
                nearest = difflib.get_close_matches(key.lower(), cls.model_fields, n=1)
                keys = ", ".join(cls.model_fields)
                hint = f"Did you mean {nearest[0]}?" if nearest else f"The keys are {keys}."
                raise ConfigError(f"unknown key {_shown(key)}. {hint}", key)
        try:
            config = cls(**values)
        except ValidationError as error:
            first = error.errors()[0]
            # pydantic wraps any ValueError, a bug's too.
            if not isinstance(first.get("ctx", {}).get("error"), InputError):
                raise
            at_fault = str(first["loc"][0]) if first["loc"] else None
            raise ConfigError(first["msg"].removeprefix("Value error, "), at_fault) from None
        limits = [key for key in cls.model_fields if key.endswith("_n_max")]
        return config.model_copy(
            update={key: min(getattr(config, key), config.n_max) for key in limits}
        )

    @classmethod
    def from_json(cls, path: str | Path) -> Self:
        """Read the keys from a JSON file."""
        return cls.parse(json.loads(Path(path).read_bytes()))

    @model_validator(mode="after")
    def _can_finish(self) -> Self:
        if self.probability_bytes > MAX_PROBABILITY_BYTES:
            raise InputError(
                f"p_grid, n_max and digits together ask for {self.probability_bytes // 10**6:,} MB "
                f"of probabilities, but the limit is {MAX_PROBABILITY_BYTES // 10**6:,} MB."
            )
        return self

    @property
    def probability_bytes(self) -> int:
        """About how large the probability tables are as CSV."""
        cells = sum(4 * n + 6 for n in range(1, self.n_max + 1))
        return cells * sum(self.digits + 30 + p.denominator.bit_length() // 8 for p in self.p_grid)

    def recorded(self) -> dict[str, Any]:
        """The keys that decide the tables' content, as JSON values."""
        return self.model_dump(exclude={"outdir", "plots"})

    def fingerprint(self) -> str:
        """SHA-256 of `recorded`, as compact JSON with sorted keys."""
        text = json.dumps(self.recorded(), sort_keys=True, separators=(",", ":"))
        return hashlib.sha256(text.encode()).hexdigest()
