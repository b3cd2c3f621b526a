"""Moving a finished dataset into the output folder, without harm to what is there."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from canalpipe.dataset.contents import FILES, MANIFEST
from canalpipe.dataset.manifest import read_manifest

_INCOMING = ".canalpipe-incoming"


def check_destination(outdir: Path) -> None:
    """Raise ValueError if publishing would replace a file that canalpipe did not write."""
    paths = [outdir / name for name in (MANIFEST, *FILES)]
    for folder in sorted({parent for path in paths for parent in path.parents}):
        if folder.exists() and not folder.is_dir():
            raise ValueError(f"outdir is {outdir}, but {folder} is a file, not a folder.")
    present = [path for path in paths if path.exists()]
    if present and not _holds_a_dataset(outdir):
        raise ValueError(
            f"outdir is {outdir}, but publishing would replace {present[0]}, which canalpipe "
            "did not write. Move that file, or choose another outdir."
        )


def _holds_a_dataset(outdir: Path) -> bool:
    with suppress(ValueError):
        return bool(read_manifest(outdir))
    # With its manifest lost, a dataset still shows in its Parquet metadata.
    counts = outdir / "tables" / "counts.parquet"
    if not counts.is_file():
        return False
    with counts.open("rb") as file:
        file.seek(max(0, counts.stat().st_size - 2**16))
        return b"canalpipe.config_sha256" in file.read()


def is_published(staged: Path, outdir: Path) -> bool:
    """Whether `outdir` holds the staged dataset, whole."""
    try:
        there = read_manifest(outdir)
        same = (staged / MANIFEST).read_bytes() == (outdir / MANIFEST).read_bytes()
    except (ValueError, OSError):
        return False
    return same and not there.faults()


def publish(staged: Path, outdir: Path) -> None:
    """Copy the staged dataset beside the old one, then swap the files in by renaming.

    A full disk stops the copy and leaves the old dataset whole. The manifest is swapped first,
    so that after a kill the folder fails `verify` and is still known to be ours.
    """
    check_destination(outdir)
    incoming = outdir / _INCOMING
    names = (MANIFEST, *FILES)
    try:
        for name in names:
            (incoming / name).parent.mkdir(parents=True, exist_ok=True)
            with (staged / name).open("rb") as source, (incoming / name).open("wb") as copy:
                shutil.copyfileobj(source, copy)
                copy.flush()
                os.fsync(copy.fileno())
        if faults := read_manifest(incoming).faults():
            raise ValueError(f"nothing was published, because {faults[0]}.")
        for name in names:
            (outdir / name).parent.mkdir(exist_ok=True)
        for name in names:
            (incoming / name).replace(outdir / name)
    finally:
        shutil.rmtree(incoming, ignore_errors=True)
