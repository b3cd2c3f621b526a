"""Where drawn models go: to standard output, into a file, or with --size into a folder."""

from pathlib import Path

import click

from canalpipe.cli.options import as_bad_usage
from canalpipe.models import drawn_files

size = click.option(
    "--size",
    type=click.IntRange(1, drawn_files.MAX_SIZE),
    metavar="M",
    help="Write M models into --out.",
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
    with as_bad_usage():
        return drawn_files.paths_for(out, size, stem, source)
