"""From files and folders to classified models, each counted once."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from canalpipe.models.reading import SUFFIXES, model_files, read_model
from canalpipe.models.structure import Structure, structure_of

_Model: TypeAlias = dict[str, Structure]


class Model(NamedTuple):
    """A model's name, its file, and the structure of each target's rule."""

    name: str
    path: Path
    rules: dict[str, Structure]


class Collection(NamedTuple):
    """The models that were read, a message for each refused file, and remarks."""

    models: list[Model]
    errors: tuple[str, ...]
    notes: tuple[str, ...]


def collect(
    paths: Iterable[Path],
    encoding: str | None = None,
    recursive: bool = False,
    track: Callable[[list[Path]], Iterable[Path]] = iter,
) -> Collection:
    """Read files and folders. `track` wraps the list of files, for progress."""
    try:
        codecs.lookup(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"encoding is {encoding!r}, which is unknown; try cp1252.") from None
    errors: list[str] = []
    notes: list[str] = []
    models: dict[Path, _Model] = {}
    by_stem: dict[Path, list[Path]] = {}
    for path in track(list(_files(paths, errors, notes))):
        try:
            model = _classified(path, encoding, notes)
        except (ValueError, OSError) as error:
            errors.append(f"{path}: {getattr(error, 'strerror', None) or error}.")
            continue
        namesakes = by_stem.setdefault(path.resolve().parent / path.stem, [])
        if twin := next((other for other in namesakes if models[other] == model), None):
            notes.append(f"{path}: counted once, as it has the name and the results of {twin}.")
        else:
            namesakes.append(path)
            models[path] = model
    if not models:
        raise ValueError("\n".join(errors) or "models is empty, but it needs a file or a folder.")
    found = [Model(path.stem, path, rules) for path, rules in models.items()]
    return Collection(found, tuple(errors), tuple(notes))


def _files(paths: Iterable[Path], errors: list[str], notes: list[str]) -> Iterator[Path]:
    for path in paths:
        if not path.is_dir():
            yield path
        elif found := list(model_files(path, notes)):
            yield from found
        else:
            errors.append(f"{path}: this folder holds no model ({', '.join(SUFFIXES)}).")


def _classified(path: Path, encoding: str | None, notes: list[str]) -> _Model:
    model = {}
    for rule in read_model(path, encoding, notes):
        try:
            model[rule.target] = structure_of(rule.program)
        except ValueError as error:
            raise ValueError(f"{rule.place}, rule for {rule.target}: {error}") from None
    return model
