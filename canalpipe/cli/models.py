"""The commands that write and read network models."""

import glob
import sys
from pathlib import Path
from typing import Any

import click

from canalpipe.cli import options, terminal


@click.command()
@click.option("--nodes", type=int, required=True, metavar="N", help="Number of nodes.")
@click.option(
    "--inputs",
    required=True,
    metavar="K",
    help="Regulators of each node: 3, poisson:MEAN, power:EXPONENT, or one number a node: 2,3,1.",
)
@options.bias
@options.seed
@options.filters
@click.option(
    "--activating",
    metavar="SHARE",
    help="Each regulator activates with this chance, else inhibits.",
)
@options.unate
def network(
    nodes: int,
    inputs: str,
    bias: str,
    seed: int | None,
    activating: str | None,
    unate: bool,
    **filters: Any,
) -> None:
    """Print a random network of canalizing functions as .bnet.

    Each node gets distinct regulators, chosen uniformly, and a rule drawn as by `sample`. A node
    has up to 12 regulators, or 24 with --kind nested. With --activating or --unate, it has up to 8
    (7 with --kind any, 24 with --kind nested). Drawn in-degrees stay between 1 and that limit.

    A canalizing rule may be constant, or ignore a regulator, which is then written as `(x | !x)`.
    Add --nondegenerate or --kind nested to make every regulator matter.

    \b
    Examples:
      canalpipe network --nodes 20 --inputs 3 --bias 0.7 --seed 1 > network.bnet
      canalpipe network --nodes 100 --inputs poisson:2.5 --kind nested --activating 0.75
    """
    from canalpipe.models.network import network_lines

    lines = network_lines(nodes, inputs, bias, activating, unate, seed, filters)
    for line in terminal.progress("lines", prints=True, iterable=lines, total=nodes + 1):
        print(line)


@click.command()
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=options.FileOrStdin())
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Folder for the tables and plots. Without it, only the finding is printed.",
)
@options.encoding
@click.option("--recursive", is_flag=True, help="Also search the folders within a folder.")
def analyze(
    models: tuple[Any, ...], out: Path | None, encoding: str | None, recursive: bool
) -> None:
    """Tell which rules of a model are canalizing, and compare that with chance.

    A MODEL is a file or a folder of them: .bnet, SBML-qual, .aeon, BooleanNet, GINsim, cnet, or
    lines such as `X = A AND NOT B`. It may be -, for standard input. A file that cannot be analysed
    is reported, the others are analysed, and the exit code is 1.

    \b
    Examples:
      canalpipe analyze model.bnet --out report
      canalpipe network --nodes 50 --inputs 3 | canalpipe analyze -
    """
    from canalpipe.models.analysis import TABLES, examine

    analysis = examine(
        models, encoding, recursive, lambda files: terminal.progress("files", iterable=files)
    )
    for note in analysis.notes:
        terminal.note(note)
    for error in analysis.errors:
        terminal.note(error, "Error")
    if out:
        analysis.write(out)
    print(analysis)
    if out:
        names = ", ".join(f"{name}.csv" for name in TABLES)
        print(f"\nWrote into {click.format_filename(out)}: {names} and plots/.")
    if analysis.errors:
        raise click.ClickException(f"{len(analysis.errors)} of the inputs could not be analysed.")


@click.command()
@click.argument("model", type=options.FileOrStdin())
@click.option(
    "--keep",
    default="weight,depth",
    show_default=True,
    metavar="LIST",
    help="What each rule keeps: any of signs, weight, depth, k and layer_sizes, or `nothing`.",
)
@options.seed
@click.option(
    "--size", type=click.IntRange(1, 10**6), metavar="M", help="Write M models into --out."
)
@click.option(
    "--out",
    type=Path,
    metavar="PATH",
    help="A file to write, or with --size a folder.  [default: standard output]",
)
@options.encoding
def randomize(
    model: Any,
    keep: str,
    seed: int | None,
    size: int | None,
    out: Path | None,
    encoding: str | None,
) -> None:
    """Write a null model as .bnet: the same wiring, with random rules.

    Each rule of MODEL is drawn uniformly from the functions that depend on all its essential
    regulators and share what is kept. Inputs, constants and rules of over 16 inputs stay. MODEL may
    be -, for standard input.

    \b
    Examples:
      canalpipe randomize model.bnet --keep weight,depth --seed 1 > null.bnet
      canalpipe randomize model.bnet --size 100 --out nulls
    """
    from canalpipe.files import write_text
    from canalpipe.functions.sampling import generator
    from canalpipe.models.model import model_of
    from canalpipe.models.null_models import NullModels

    if size and not out:
        raise click.UsageError("--size needs --out, the folder for the models.")
    is_file = isinstance(model, Path) and model.exists()
    stem = model.stem if isinstance(model, Path) else "model"
    if out and out.exists() and (out.is_dir() != bool(size) or (is_file and out.samefile(model))):
        needed = "a folder" if size else "a file other than MODEL, or with --size a folder"
        raise click.UsageError(f"--out is {out}, but it must be {needed}.")
    if size and out:
        names = [f"{stem}_null_{each + 1:0{len(str(size))}}.bnet" for each in range(size)]
        earlier = {path.name for path in out.glob(f"{glob.escape(stem)}_null_*.bnet")}
        if others := sorted(earlier - set(names)):
            raise click.UsageError(
                f"{out} holds {others[0]} from another run, which these models would mix with. "
                "Remove those files, or choose another folder."
            )
    nulls, rng = NullModels(model_of(model, encoding), keep), generator(seed)
    for note in nulls.notes:
        terminal.note(note)
    if not out:
        sys.stdout.buffer.write(nulls.draw(rng).encode())
    elif not size:
        write_text(out, nulls.draw(rng))
    else:
        for name in terminal.progress("models", iterable=names):
            write_text(out / name, nulls.draw(rng))
