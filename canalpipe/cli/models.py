"""The commands that write and read network models."""

from pathlib import Path
from typing import Any

import click

from canalpipe.cli import options


@click.command()
@click.option("--nodes", type=int, required=True, metavar="N", help="Number of nodes.")
@click.option("--inputs", type=int, required=True, metavar="K", help="Inputs per node, up to 12.")
@options.bias
@options.seed
@options.filters
def network(nodes: int, inputs: int, bias: str, seed: int | None, **filters: Any) -> None:
    """Print a random N-K network of canalizing functions as .bnet.

    Each node gets distinct regulators, chosen uniformly, and a rule drawn as by `sample`.

    \b
    Example:
      canalpipe network --nodes 20 --inputs 3 --bias 0.7 --seed 1 > network.bnet
    """
    from canalpipe.models.network import network_lines

    lines = network_lines(nodes, inputs, bias, seed, **filters)
    for line in options.progress("lines", iterable=lines, total=nodes + 1):
        print(line)


@click.command()
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=Path)
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Folder for rules.csv, summary.csv and plots.",
)
@click.option("--encoding", help="Code page of files that are not Unicode.  [default: cp1252]")
@click.option("--recursive", is_flag=True, help="Also search the folders within a folder.")
def analyze(models: tuple[Path, ...], out: Path, encoding: str | None, recursive: bool) -> None:
    """Compare the rules of Boolean models with chance.

    A MODEL is a .bnet, SBML-qual, .aeon or BooleanNet file, or a folder of them. A file that
    cannot be analysed is reported, the others are analysed, and the exit code is 1.

    \b
    Example:
      canalpipe analyze model.bnet --out report
    """
    from canalpipe.models.analysis import examine
    from canalpipe.models.summary import overview

    analysis = examine(
        models, encoding, recursive, lambda files: options.progress("files", iterable=files)
    )
    for note in analysis.notes:
        click.echo(f"Note: {note}", err=True)
    for error in analysis.errors:
        click.echo(f"Error: {error}", err=True)
    analysis.write(out)
    print(overview(analysis.summary))
    if analysis.errors:
        raise click.ClickException(f"{len(analysis.errors)} of the inputs could not be analysed.")
