"""The files that drawn models go into: one file, or with a `size` a folder of them."""

import glob
from pathlib import Path

from canalpipe.errors import InputError
from canalpipe.files import existing_path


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
    of_other_runs = set(out.glob(f"{glob.escape(stem)}_[0-9]*.bnet")).difference(paths)
    if wants_folder and of_other_runs:
        raise InputError(
            f"{out} holds {min(of_other_runs).name} from another run, which these models would mix "
            "with. Remove those files, or choose another folder."
        )
    return paths


def null_model_stem(source: object) -> str:
    """Null models are named after the model's file, if it has one."""
    return f"{file.stem}_null" if (file := existing_path(source)) else "model_null"
