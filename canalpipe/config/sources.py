"""Reading config files, `--config` arguments and a module's `config` as they were typed.

YAML and Snakemake both turn numbers into floats, which loses digits, and both keep the last of
two equal keys. So every value is read here as text, and `Config` gives it its meaning.
"""

import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from canalpipe.config.keys import Config, ConfigError
from canalpipe.decoding import decode

# With every alias unfolded. The largest grid, written as one range for each value, fits.
MAX_VALUES = 200_000
MAX_CHARACTERS = 20_000_000
MAX_DEPTH = 20
_COMMAND_LINE = "--config"
_MODULE = "the canalpipe module's config"


class _TextLoader(yaml.BaseLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"the key {key.value} is given twice; keep one",
                    problem_mark=key.start_mark,
                )
            seen.add(key.value)
        return super().construct_mapping(node, deep)


def read_config(files: Iterable[Path], arguments: Sequence[str] = ()) -> Config:
    """Lay files, then `key=value` arguments, over the defaults. Errors name their source."""
    layers = [(str(path), read_file(path)) for path in files]
    return _merge([*layers, (_COMMAND_LINE, _from_arguments(arguments))])


def module_config(values: Mapping[str, Any]) -> Config:
    """Lay the Python values that another workflow passes to `module` over the defaults.

    >>> module_config({"n_max": 4, "p_grid": (0.1, "1/3")}).recorded()["p_grid"]
    ['0.1', '1/3']
    """
    # Snakemake itself reads `pathvars` from a module's config.
    own = {key: value for key, value in values.items() if key != "pathvars"}
    return _merge([(_MODULE, _as_text(own, count(1), 1))])


def _as_text(value: Any, tally: Iterator[int], depth: int) -> Any:
    _check_limits(_MODULE, values=next(tally), depth=depth)
    if isinstance(value, Mapping):
        return {str(key): _as_text(item, tally, depth + 1) for key, item in value.items()}
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Iterable):
        return [_as_text(item, tally, depth + 1) for item in value]
    return "" if value is None else str(value)


def _merge(layers: Sequence[tuple[str, dict[str, Any]]]) -> Config:
    values = {key: value for _, layer in layers for key, value in layer.items()}
    sources = {key: source for source, layer in layers for key in layer}
    try:
        return Config.parse(values)
    except ConfigError as error:
        raise ConfigError(f"{sources.get(error.key or '', 'config')}: {error}") from None


def read_file(path: Path) -> dict[str, Any]:
    """The values in one config file, as text."""
    with path.open("rb") as file:
        # No encoding takes more than four bytes for a character.
        data = file.read(4 * (MAX_CHARACTERS + 2))
    try:
        text = decode(data)
    except UnicodeDecodeError:
        # A code page is harmless in a comment; in a value it is refused below.
        text = decode(data.decode(errors="replace").encode())
    values = _parse(text.expandtabs(2).replace("\xa0", " "), str(path)) or {}
    if not isinstance(values, dict):
        raise ConfigError(f"{path}: expected lines like `n_max: 16`, with a space after the colon.")
    for key, value in values.items():
        if "\ufffd" in str(value):
            raise ConfigError(f"{path}: {key} is not UTF-8 text; save the file as UTF-8.")
    return values


def _from_arguments(arguments: Sequence[str]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for argument in arguments:
        key, _, text = argument.partition("=")
        if key in values:
            raise ConfigError(f"{_COMMAND_LINE}: the key {key} is given twice; keep one.")
        text = text.strip("'\"")
        structured = key != "outdir" and text.lstrip().startswith(("[", "{"))
        values[key] = _parse(text, f"{_COMMAND_LINE} {key}") if structured else text
    return values


def _parse(text: str, source: str) -> Any:
    _check_limits(source, characters=len(text))
    try:
        try:
            _measure(yaml.parse(text, getattr(yaml, "CBaseLoader", _TextLoader)), source)
        except (yaml.YAMLError, UnicodeError):
            # The parser in C is quicker, but accepts less.
            _measure(yaml.parse(text, _TextLoader), source)
        return yaml.load(text, _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ConfigError(f"{source}{line}: {error.problem}.") from None
    except yaml.YAMLError:
        raise ConfigError(f"{source}: this is not YAML text.") from None


def _measure(events: Iterable[yaml.Event], source: str) -> None:
    """Add up what a text would unfold to: ten lines of aliases can stand for billions."""
    values = characters = 0
    anchored: dict[str | None, tuple[int, int]] = {}
    unclosed: list[tuple[str | None, int, int]] = []
    for event in events:
        if isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((event.anchor, values, characters))
            values += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, values_before, characters_before = unclosed.pop()
            anchored[anchor] = values - values_before, characters - characters_before
        elif isinstance(event, yaml.ScalarEvent | yaml.AliasEvent):
            if isinstance(event, yaml.ScalarEvent):
                anchored[event.anchor] = 1, len(event.value)
            more_values, more_characters = anchored.get(event.anchor, (1, 0))
            values, characters = values + more_values, characters + more_characters
        _check_limits(source, values, characters, len(unclosed))


def _check_limits(source: str, values: int = 0, characters: int = 0, depth: int = 0) -> None:
    for size, limit, unit in (
        (values, MAX_VALUES, "values"),
        (characters, MAX_CHARACTERS, "characters"),
        (depth, MAX_DEPTH, "levels of nesting"),
    ):
        if size > limit:
            raise ConfigError(
                f"{source}: this has more than the limit of {limit:,} {unit}, "
                "with any aliases written out."
            )
