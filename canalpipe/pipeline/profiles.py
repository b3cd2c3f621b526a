"""Finding the workflow profile that a run asks for."""

import re
from pathlib import Path

from canalpipe.errors import InputError
from canalpipe.files import BUNDLE

# The names that Snakemake looks for in a profile's folder.
_FILE_NAME = re.compile(r"(profile|config)(\.v\d+\+)?\.yaml")


def find(name: str | None, folder: Path) -> Path | None:
    """The profile that `--workflow-profile name` means in `folder`, as a file or a folder.

    Unlike Snakemake, this passes over a folder that only shares the name, and raises InputError
    if nothing is found.
    """
    if name == "none":
        return None
    shelves = [folder / "profiles", BUNDLE / "profiles"]
    places = shelves if name is None else [folder, *shelves]
    paths = [place / ("default" if name is None else name) for place in places]
    # Folders come first, because a job script may share the name too.
    for path in sorted(paths, key=Path.is_file):
        if name != "" and _files(path):
            return path
    known = {path.name for shelf in shelves for path in shelf.glob("*/") if _files(path)}
    raise InputError(
        f"--workflow-profile is {name or 'empty'}, but there is no such profile. "
        f"Give a profile's path, or one of {', '.join(sorted(known))}."
    )


def _files(profile: Path) -> list[Path]:
    if profile.is_file():
        return [profile]
    return [path for path in profile.glob("*.yaml") if _FILE_NAME.fullmatch(path.name)]
