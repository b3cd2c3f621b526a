"""Reading config files and `--config` arguments as they were typed.

YAML and Snakemake both turn numbers into floats, which loses digits, and both keep the last of
two equal keys. So every value is read here as text, and `Config` gives it its meaning.
"""

from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path
from typing import Any

import yaml

from canalpipe.config.keys import Config, ConfigError
from canalpipe.text import decode

_COMMAND_LINE = "--config"


class _TextLoader(yaml.BaseLoader):
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        keys = [key.value for key, _ in node.value]
        for position, (key, _) in enumerate(node.value):
            if key.value in keys[:position]:
                raise yaml.MarkedYAMLError(
                    problem=f"the key {key.value} is given twice; keep one",
                    problem_mark=key.start_mark,
                )
        return super().construct_mapping(node, deep)


def read_config(files: Iterable[Path], arguments: Sequence[str] = ()) -> Config:
    """Lay files, then `key=value` arguments, over the defaults. Errors name their source."""
    layers = [(str(path), _from_file(path)) for path in files]
    layers.append((_COMMAND_LINE, _from_arguments(arguments)))
    values = {key: value for _, layer in layers for key, value in layer.items()}
    sources = {key: source for source, layer in layers for key in layer}
    try:
        return Config.parse(values)
    except ConfigError as error:
        raise ConfigError(f"{sources.get(error.key or '', 'config')}: {error}") from None


def _from_file(path: Path) -> dict[str, Any]:
    try:
        text = decode(path.read_bytes())
    except UnicodeDecodeError:
        # A code page is harmless in a comment; in a value it is refused below.
        text = decode(path.read_bytes().decode(errors="replace").encode())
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
    try:
        return yaml.load(text, _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ConfigError(f"{source}{line}: {error.problem}.") from None
    except (yaml.YAMLError, RecursionError):
        raise ConfigError(f"{source}: this is not YAML text.") from None
