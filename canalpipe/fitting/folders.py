"""The folder that a fit is written into."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

from canalpipe.errors import InputError
from canalpipe.files import existing_path, write_text
from canalpipe.wording import rough

MAX_DRAWS = 100_000
CONSENSUS = "The majority of the candidates in each row. Such a rule need not be a candidate."
_ALWAYS_REPLACED = ("rules.csv", "contradictions.csv", "fitted.bnet")
# Users give their own files such names too, so those that a fit wrote are known by their start.
_STARTS = {
    "edges.csv": "source,target,sign,optional,share,using,",
    "experiments.csv": "sample,gene,value,bits,",
    "consensus.bnet": f"targets, factors\n# {CONSENSUS}",
    "fitted_[1-9][0-9]*.bnet": "targets, factors\n# (One random draw|The only model)",
}


def comment_on_a_draw(total: int | None) -> str:
    """What keeps a reader from taking a drawn model for the answer."""
    if total == 1:
        return "The only model that fits best."
    among = "the models" if total is None else f"{rough(total)} models"
    return f"One random draw among {among} that fit equally well. consensus.bnet has a best guess."


def names_of_draws(folder: Path, size: int) -> list[str]:
    """Raises InputError if the folder holds others, with which these would mix."""
    names = ["fitted.bnet", *(f"fitted_{number}.bnet" for number in range(2, size + 1))]
    for path in sorted(set(folder.glob("fitted_*.bnet")).difference(map(folder.joinpath, names))):
        if would_replace(path):
            raise InputError(
                f"{folder} holds {path.name} from another fit, which these models would mix with. "
                "Remove those files, or choose another folder."
            )
    return names


def check_inputs_are_kept(
    folder: Path, inputs: Iterable[object], also: Collection[str] = ()
) -> None:
    """Refuse a folder in which a fit's files, or those named in `also`, would replace an input."""
    for given in _paths_among(inputs):
        path = given.resolve()
        if path.parent == folder.resolve() and (path.name in also or would_replace(path)):
            raise InputError(f"the results would replace {given}; choose another folder for them.")


def _paths_among(inputs: Iterable[object]) -> Iterator[Path]:
    """An input may be a path, or a list or a dict of paths."""
    for given in inputs:
        if isinstance(given, Mapping):
            given = list(given.values())
        items = given if isinstance(given, list | tuple) else [given]
        yield from filter(None, map(existing_path, items))


def write_all(folder: Path, texts: Mapping[str, str], notes: list[str]) -> list[Path]:
    """Write each text under its name, or beside it where the user has a file of that name."""
    paths = [_free_path(folder / name, notes) for name in texts]
    for path, text in zip(paths, texts.values(), strict=True):
        write_text(path, text)
    return paths


def would_replace(path: Path) -> bool:
    """Whether a fit would write over this file, in its folder."""
    for name, start in _STARTS.items():
        if re.fullmatch(name, path.name) and path.is_file():
            with path.open(encoding="utf-8", errors="replace") as file:
                return bool(re.match(start, file.read(200)))
    return path.name in _ALWAYS_REPLACED


def _free_path(path: Path, notes: list[str]) -> Path:
    if not path.exists() or would_replace(path):
        return path
    other = path.with_name(f"from_fit_{path.name}")
    notes.append(f"{path} is not from a fit, so it is kept, and {other.name} is written.")
    return other
