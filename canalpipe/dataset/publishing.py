"""Moving a finished dataset into the output folder, without harm to what is there."""

import logging
import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from canalpipe.dataset.contents import FILES, MANIFEST, PLOT_FILES
from canalpipe.dataset.manifest import read_manifest
from canalpipe.dataset.schema import TABLES
from canalpipe.errors import InputError

_LOG = logging.getLogger(__name__)
_INCOMING = ".canalpipe-incoming"
# What each release added, by the files' stems. Every dataset has the files that are not here.
_ADDED = (
    {
        *("counts_by_layers", "counts_unate", "counts_up_to_symmetry", "means", "means_by_k"),
        *("critical_bias", "phase_diagram", "sensitivity_by_p", "sensitivity_by_k"),
        *("b109460", "b109462", "index"),
    },
    {"c_sensitivity", "counts_multistate", "derrida_curves"},
    {
        *("networks", "network_states", "settled_sensitivity"),
        *("counts_by_class", "probability_by_class", "class_sizes"),
    },
)


def check_destination(outdir: Path, files: Iterable[str] = FILES) -> None:
    """Raise InputError if publishing would replace a file that canalpipe did not write."""
    names = [MANIFEST, *files]
    paths = [outdir / name for name in names]
    for folder in sorted({parent for path in paths for parent in path.parents}):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"outdir is {outdir}, but {folder} is a file, not a folder.")
    ours = _written_by_us(outdir)
    for name, path in zip(names, paths, strict=True):
        if path.is_dir() or (os.path.lexists(path) and name not in ours):
            raise InputError(
                f"outdir is {outdir}, but publishing would replace {path}, which canalpipe "
                "did not write. Move it, or choose another outdir."
            )


def _written_by_us(outdir: Path) -> set[str]:
    """The files of the dataset in `outdir`. An earlier release wrote fewer than this one does."""
    with suppress(InputError):
        return {MANIFEST, *read_manifest(outdir).files}
    # With its manifest lost, a dataset still shows in its Parquet metadata.
    marked = {name for name, table in TABLES.items() if _is_marked(outdir / table.path("parquet"))}
    later = set().union(*(stems for stems in _ADDED if not stems & marked))
    return {name for name in (MANIFEST, *FILES) if marked and Path(name).stem not in later}


def _is_marked(parquet: Path) -> bool:
    if not parquet.is_file():
        return False
    with parquet.open("rb") as file:
        file.seek(max(0, parquet.stat().st_size - 2**16))
        return b"canalpipe.config_sha256" in file.read()


def is_published(staged: Path, outdir: Path) -> bool:
    """Whether `outdir` holds the staged dataset, whole."""
    try:
        there = read_manifest(outdir)
        same = (staged / MANIFEST).read_bytes() == (outdir / MANIFEST).read_bytes()
    except (InputError, OSError):
        return False
    return same and not there.faults()


def publish(staged: Path, outdir: Path) -> None:
    """Copy the staged dataset beside the old one, then swap the files in by renaming.

    A full disk stops the copy and leaves the old dataset whole. The manifest is swapped first,
    so that after a kill the folder fails `verify` and is still known to be ours.
    """
    files = read_manifest(staged).files
    check_destination(outdir, files)
    outdir.mkdir(parents=True, exist_ok=True)
    with _locked(outdir) as is_held:
        # Without the lock, a folder of the usual name may be another build's.
        incoming = outdir / _INCOMING if is_held else Path(tempfile.mkdtemp("", _INCOMING, outdir))
        try:
            _copy(staged, incoming, [MANIFEST, *files])
            _swap_in(incoming, outdir, [MANIFEST, *files])
        finally:
            shutil.rmtree(incoming, ignore_errors=True)


@contextmanager
def _locked(outdir: Path) -> Iterator[bool]:
    """Wait for any other build that is publishing there. False if the file system cannot tell."""
    import fcntl  # Windows has none, and the rest of the package works there.

    descriptor, is_held = os.open(outdir, os.O_RDONLY), True
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            _LOG.info("waiting for another build, which is publishing into %s.", outdir)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except OSError:
            _LOG.warning("%s cannot be locked, so let only one build publish there.", outdir)
            is_held = False
        yield is_held
    finally:
        os.close(descriptor)


def _copy(staged: Path, incoming: Path, names: list[str]) -> None:
    for name in names:
        (incoming / name).parent.mkdir(parents=True, exist_ok=True)
        with (staged / name).open("rb") as source, (incoming / name).open("wb") as copy:
            shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())
    if faults := read_manifest(incoming).faults():
        raise InputError(f"nothing was published, because {faults[0]}.")


def _swap_in(incoming: Path, outdir: Path, names: list[str]) -> None:
    for name in names:
        (outdir / name).parent.mkdir(exist_ok=True)
    # The old plots would not show the new tables. Only the old manifest tells that they are ours.
    for name in _written_by_us(outdir).intersection(PLOT_FILES).difference(names):
        (outdir / name).unlink(missing_ok=True)
        with suppress(OSError):  # Other files are still in the folder.
            (outdir / name).parent.rmdir()
    for name in names:
        (incoming / name).replace(outdir / name)
