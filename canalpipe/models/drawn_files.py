"""The files that drawn models go into: one file, or with a `size` a folder of them."""

import glob
import os
from collections.abc import Callable
from pathlib import Path

from canalpipe.arguments import integer
from canalpipe.errors import InputError
from canalpipe.files import existing_path, write_text

MAX_SIZE = 1_000_000


class Request:
    """A function's `size` and `out`. They are checked at once, before anything is read."""

    def __init__(
        self, size: int | None, out: str | os.PathLike[str] | None, stem: str, source: object
    ) -> None:
        self._size = None if size is None else integer("size", size, 0, MAX_SIZE)
        self._paths = None if out is None else paths_for(Path(out), self._size, stem, source)

    def met_by(self, draw: Callable[[], str]) -> str | list[str]:
        """One model's text, or with a size a list of them. They are written too, if asked."""
        texts = [draw() for _ in range(1 if self._size is None else self._size)]
        if self._paths is not None:
            for path, text in zip(self._paths, texts, strict=True):
                write_text(path, text)
        return texts[0] if self._size is None else texts


def paths_for(out: Path, size: int | None, stem: str, source: object) -> list[Path]:
    """Raises InputError if they would replace `source`, the input, or mix with another run's."""
    if size is None:
        paths = [out]
    else:
        paths = [out / f"{stem}_{each + 1:0{len(str(size))}}.bnet" for each in range(size)]
    wants_folder = size is not None
    if out.exists() and out.is_dir() != wants_folder:
        needed = "a folder" if wants_folder else "a file, or with a size a folder"
        raise InputError(f"out is {out}, but it must be {needed}.")
    file = existing_path(source)
    if file and any(path.exists() and path.samefile(file) for path in paths):
        raise InputError(f"out would replace the input {file}; choose another.")
    numbered = out.glob(f"{glob.escape(stem)}_[0-9]*.bnet") if wants_folder else ()
    if of_other_runs := set(numbered).difference(paths):
        raise InputError(
            f"{out} holds {min(of_other_runs).name} from another run, which these models would mix "
            "with. Remove those files, or choose another folder."
        )
    return paths


def null_model_stem(source: object) -> str:
    """Null models are named after the model's file, if it has one."""
    return f"{file.stem}_null" if (file := existing_path(source)) else "model_null"
