"""Where the project's own files lie, and how a file is written so that it is whole or absent."""

import hashlib
import json
import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# The folder with the Snakefile, dataset and examples: inside an installed copy, or the checkout.
BUNDLE = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parent
SNAKEFILE = str(BUNDLE / "Snakefile")
EXAMPLES = BUNDLE / "examples"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path to write to, which becomes `path` only if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.{threading.get_native_id()}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def existing_path(given: object) -> Path | None:
    """The file or folder that a user's argument names, if it names one."""
    # Unlike Path.exists, this raises no error for a file's whole text, however long it is.
    if isinstance(given, str | os.PathLike) and os.path.exists(given):  # noqa: PTH110
        return Path(given)
    return None


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with plain newlines, whatever the platform and locale."""
    with replacing(path) as partial:
        partial.write_bytes(text.encode())


def copy(source: Path, path: Path) -> None:
    """Copy a file's bytes."""
    with replacing(path) as partial:
        shutil.copyfile(source, partial)


def write_json(path: Path, value: object) -> None:
    """Write indented JSON."""
    write_text(path, json.dumps(value, indent=2) + "\n")


def sha256(path: Path) -> str:
    """A file's SHA-256, in hexadecimal."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
