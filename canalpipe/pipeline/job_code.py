"""The code that a job can import, found by reading it, and its digest."""

import ast
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

from canalpipe.files import BUNDLE, PACKAGE

SCRIPTS = BUNDLE / "workflow" / "scripts"
_LIBRARIES = ("gmpy2", "matplotlib", "mpmath", "numpy", "pandas", "pyarrow", "python-flint")
# A file that a module beside it may read. An editor's swap and backup files do not match.
_TEMPLATE = re.compile(r"\w+\.(?!pyc?$)\w+")


@dataclass(frozen=True)
class Code:
    """The files that shape a job's output. `newest` is their latest time, in nanoseconds."""

    files: frozenset[Path]
    digest: str
    newest: int


@cache
def code_of(script: str) -> Code:
    """A script, the rules, each module that it can import, and the templates beside those."""
    modules = _reachable(SCRIPTS / f"{script}.py")
    beside = {path for folder in {each.parent for each in modules} for path in folder.iterdir()}
    templates = {path for path in beside if _TEMPLATE.fullmatch(path.name) and path.is_file()}
    rules = {BUNDLE / "Snakefile", *BUNDLE.glob("workflow/rules/[a-z]*.smk")}
    files = frozenset(modules | templates | rules)
    digest = hashlib.sha256(_library_versions().encode())
    for path in sorted(files):
        digest.update(path.name.encode() + b"\0" + _as_first_read(path).content)
    return Code(files, digest.hexdigest(), max(_as_first_read(path).time for path in files))


def imported_names(source: str | bytes, package: str) -> Iterator[str]:
    """The full name of all that a module imports, anywhere in it.

    >>> list(imported_names("def late():\\n    from .. import theory", "canalpipe.cli"))
    ['canalpipe.theory']
    """
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def _reachable(script: Path) -> set[Path]:
    found, unread = {script}, [script]
    while unread:
        new = _imported_files(unread.pop()) - found
        found |= new
        unread += new
    return found


@cache
def _imported_files(path: Path) -> set[Path]:
    """The files of canalpipe that a file's imports run, with those of the packages around them."""
    is_script = path.parent == SCRIPTS
    package = "" if is_script else ".".join(path.parent.relative_to(PACKAGE.parent).parts)
    candidates = set()
    for name in imported_names(_as_first_read(path).content, package):
        parts = name.split(".")
        if parts[0] == "canalpipe":
            for length in range(1, len(parts) + 1):
                place = PACKAGE.joinpath(*parts[1:length])
                candidates |= {place / "__init__.py", place.with_suffix(".py")}
    return {each for each in candidates if each.is_file()}


class _Snapshot(NamedTuple):
    content: bytes
    time: int


@cache
def _as_first_read(path: Path) -> _Snapshot:
    """The time is taken first, so that any later edit is newer."""
    time = path.stat().st_mtime_ns
    return _Snapshot(path.read_bytes(), time)


@cache
def _library_versions() -> str:
    return " ".join(map(version, _LIBRARIES))
