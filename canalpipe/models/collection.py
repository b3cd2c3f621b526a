"""From files and folders to classified models, each counted once."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeAlias

from canalpipe.arguments import shorten
from canalpipe.decoding import check_encoding
from canalpipe.errors import InputError
from canalpipe.expressions.evaluation import evaluate, regulators
from canalpipe.expressions.structure import Structure
from canalpipe.formats.models.model_files import classified, model_files, refusal, stream_rules
from canalpipe.formats.models.model_formats import SUFFIXES
from canalpipe.multistate.rules import MultivaluedRule
from canalpipe.theory.agreeing.candidates import rows_where

# The effectiveness of wider rules would take longer than all the rest of an analysis.
MAX_TABULATED = 12
_Rules: TypeAlias = dict[str, Structure]

# What a collection adds to a model's stem to tell its files apart, as in model.booleannet.txt.
_FORMAT_WORDS = re.compile(
    rf"({'|'.join(map(re.escape, (*SUFFIXES, '.inferred-graph')))})+$", re.IGNORECASE
)
_LAST_WORDS = re.compile(r"(?<=.)(\.[^.0-9]+)+$")


class Model(NamedTuple):
    """A model's name, its file, and the structure of each target's rule.

    `tables` has the truth tables of the narrow rules, as ints, over their essential regulators in
    the order of their names. `unused` has the regulators that a rule names but ignores. The rules
    that are not two-valued are in `multivalued` alone.
    """

    name: str
    path: Path
    rules: _Rules
    tables: dict[str, int]
    unused: dict[str, list[str]]
    multivalued: list[MultivaluedRule]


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
    check_encoding(encoding)
    errors: list[str] = []
    notes: list[str] = []
    models: dict[Path, Model] = {}
    families: dict[Path, list[Path]] = defaultdict(list)
    for path in track(list(_files(paths, recursive, errors, notes))):
        try:
            model = _read(path, encoding, notes)
        except (InputError, OSError, MemoryError) as error:
            errors.append(refusal(path, error))
            continue
        family = families[path.resolve().parent / _LAST_WORDS.sub("", path.stem)]
        namesakes = (other for other in family if _same_name(other, path))
        if twin := next((other for other in namesakes if _same(models[other], model)), None):
            notes.append(f"{path}: counted once, as it has the name and the results of {twin}.")
        else:
            family.append(path)
            models[path] = model
    if not models:
        # With nothing to return, the notes that say what was skipped have no other way out.
        lines = [*errors, *notes]
        raise InputError("\n".join(lines) or "models is empty, but it needs a file or a folder.")
    names = _names(list(models))
    found = [model._replace(name=names[path]) for path, model in models.items()]
    return Collection(found, tuple(errors), tuple(notes))


def _read(path: Path, encoding: str | None, notes: list[str]) -> Model:
    model = Model(path.stem, path, {}, {}, {}, [])
    for rule in stream_rules(path, encoding, notes, model.multivalued):
        model.rules[rule.target] = structure = classified(rule)
        used = [name for name, _ in structure.signs]
        if unused := sorted(set(regulators(rule.program)).difference(used)):
            model.unused[rule.target] = unused
        if 0 < (n := len(used)) <= MAX_TABULATED:
            values = dict.fromkeys(unused, 0) | {
                name: rows_where(n, i, 1) for i, name in enumerate(used)
            }
            model.tables[rule.target] = evaluate(rule.program, values, -1) % 2**2**n
    names = {*model.rules, *(name for rule in model.rules.values() for name, _ in rule.signs)}
    if encoded := sorted(name for name in names if _is_second_level(name, names)):
        notes.append(
            f"{path}: names such as {shorten(encoded[0])} show a multi-valued model that was made "
            "Boolean. That encoding adds canalizing regulators of its own, so these results "
            "overstate canalization; analyze the original SBML-qual or GINML file instead."
        )
    return model


def _is_second_level(name: str, names: set[str]) -> bool:
    """Whether a name is X_b2, beside X_b1, as bioLQM calls the levels of X."""
    return name.endswith("_b2") and f"{name[:-1]}1" in names


def _files(
    paths: Iterable[Path], recursive: bool, errors: list[str], notes: list[str]
) -> Iterator[Path]:
    for path in paths:
        try:
            found = list(model_files(path, notes, recursive)) if path.is_dir() else [path]
            if not found:
                deeper = not recursive and any(each.is_dir() for each in path.iterdir())
                hint = "; add --recursive to search the folders within it" if deeper else ""
                errors.append(f"{path}: this folder holds no model ({', '.join(SUFFIXES)}){hint}.")
        except OSError as error:
            errors.append(refusal(path, error))
        else:
            yield from found


def _same_name(first: Path, second: Path) -> bool:
    """Whether two files are named as one model in two formats, not as two versions of it."""
    short, long = sorted((_FORMAT_WORDS.sub("", path.stem) for path in (first, second)), key=len)
    return short == long or (long.startswith(f"{short}.") and first.suffix != second.suffix)


def _same(one: Model, other: Model) -> bool:
    """Whether two models agree, given that only some formats write an input as its own rule."""
    ours, theirs = (
        {rule.target: rule for rule in model.multivalued if not rule.copies_target}
        for model in (one, other)
    )
    if ours != theirs:
        return False
    first, second = one.rules, other.rules
    shared = first.keys() & second.keys()
    if not shared:
        return first == second
    others = (
        rule.copies(target) for target, rule in (first | second).items() if target not in shared
    )
    return all(first[target] == second[target] for target in shared) and all(others)


def _names(paths: list[Path]) -> dict[Path, str]:
    """Each file's stem, with its suffix and as many of its folders as tell it from the others."""
    names = {path: path.stem for path in paths}
    parts = {path: Path(os.path.normpath(path.absolute())).parts for path in paths}
    siblings = Counter((parts[path][:-1], path.stem) for path in paths)
    folders = dict.fromkeys(paths, -1)
    while True:
        uses = Counter(names.values())
        clashing = [p for p in paths if uses[names[p]] > 1 and folders[p] < len(parts[p])]
        if not clashing:
            return names
        for path in clashing:
            folders[path] += 1
            *above, name = parts[path][-folders[path] - 1 :]
            if folders[path] == len(parts[path]):
                names[path] = str(path)
            else:
                last = name if siblings[parts[path][:-1], path.stem] > 1 else path.stem
                names[path] = "/".join([*above, last])
