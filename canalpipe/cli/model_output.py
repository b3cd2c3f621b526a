"""Where drawn models go: to standard output, into a file, or with --size into a folder."""

import glob
from pathlib import Path

import click

size = click.option(
    "--size", type=click.IntRange(1, 10**6), metavar="M", help="Write M models into --out."
)
out = click.option(
    "--out",
    type=Path,
    metavar="PATH",
    help="A file to write, or with --size a folder.  [default: standard output]",
)


def paths_for(out: Path | None, size: int | None, stem: str, source: object) -> list[Path]:
    """The files to write; none for standard output. `source` is the input, which must stay."""
    if out is None:
        if size:
            raise click.UsageError("--size needs --out, the folder for the models.")
        return []
    if size is None:
        paths = [out]
    else:
        paths = [out / f"{stem}_{each + 1:0{len(str(size))}}.bnet" for each in range(size)]
    if out.exists() and out.is_dir() != bool(size):
        needed = "a folder" if size else "a file, or with --size a folder"
        raise click.UsageError(f"--out is {out}, but it must be {needed}.")
    if isinstance(source, Path) and source.exists():
        for path in paths:
            if path.exists() and path.samefile(source):
                raise click.UsageError(f"--out would replace the input {source}; choose another.")
    if size and (others := sorted(set(out.glob(f"{glob.escape(stem)}_[0-9]*.bnet")) - set(paths))):
        raise click.UsageError(
            f"{out} holds {others[0].name} from another run, which these models would mix with. "
            "Remove those files, or choose another folder."
        )
    return paths
