"""The commands that draw truth tables, and show one as layers or as a formula."""

import sys
from itertools import chain, islice
from typing import Any

import click

import canalpipe
from canalpipe.bars import progress
from canalpipe.cli import options, parsing, terminal
from canalpipe.cli.long_steps import announced_if_long
from canalpipe.cli.table_sources import is_file, table_batches, takes_tables


@click.command(cls=parsing.TakesNegatives)
@click.argument("n", type=int)
@options.bias
@click.option("--size", default=1, show_default=True, metavar="M", help="Number of functions.")
@options.seed
@options.filters
@options.signs
@options.unate
@options.given
@options.distribution
def sample(
    n: int, bias: str, size: int, seed: int | None, distribution: Any, **settings: Any
) -> None:
    """Draw random canalizing functions, one truth table a line.

    N is the number of variables, from 1 to 24. Each function is drawn with its exact probability
    under the bias, given that it is canalizing or that it passes the filters.

    \b
    Examples:
      canalpipe sample 3 --kind nested --signs ++- | canalpipe formula
      canalpipe sample 4 --bias 0.8 --size 1000 --seed 1 | canalpipe classify
    """
    from canalpipe.random_rules.drawing import stream
    from canalpipe.theory.packed import as_lines

    own = {name: settings.pop(name) for name in ("signs", "unate", "given")}
    with announced_if_long():
        batches = stream(n, bias, size, seed, distribution, settings, **own)
        first = list(islice(batches, 1))
    with progress("tables", prints=True, total=size, unit_scale=True) as bar:
        for batch in chain(first, batches):
            sys.stdout.buffer.write(as_lines(batch))
            bar.update(len(batch))


@click.command(cls=parsing.Command)
@click.argument("source", metavar="[FILE]", default="-")
@options.bias
@options.filters
@options.signs
@options.unate
@options.distribution
@click.option(
    "--level",
    default=0.001,
    show_default=True,
    help="The most that the chance may be of failing a generator that is right.",
)
def check_draws(source: str, bias: str, **settings: Any) -> None:
    """Test whether a generator draws as `sample` does with the same options.

    FILE, or standard input, has a truth table or a rule on each line, as for `classify`. Give
    10,000 draws or more to find a subtle fault. The exit code is 1 if they fail, or are too few to
    pass.

    \b
    Example:
      canalpipe sample 4 --distribution parameter_uniform --size 10000 > draws.txt
      canalpipe check-draws draws.txt --kind nested
    """
    with table_batches(source, row_per_state=False, with_constants=True) as batches:
        tables = [*chain.from_iterable(batches)]
    with announced_if_long():
        found = canalpipe.check_draws(tables, bias, **settings)
    print(found)
    terminal.flush_if_read()
    if not found.passed:
        sys.exit(1)


@click.command(cls=parsing.Command)
@takes_tables
def layers(source: str, row_per_state: bool) -> None:
    """List the canalizing layers of one rule or truth table, as CSV.

    Each row says that a variable, set to `input`, forces `output` unless an outer layer has. Layers
    and a table's variables are numbered from 0.

    \b
    Example:
      canalpipe layers 'A & (B | !C)'
    """
    import pandas as pd

    from canalpipe.spreadsheet_cells import csv_text

    with table_batches(source, row_per_state) as batches:
        tables = [*chain.from_iterable(batches)]
    found = canalpipe.layers(tables)
    names = None if is_file(source) else getattr(tables[0], "names", None)
    rows = [
        (number, names[variable] if names else variable, value, layer.output)
        for number, layer in enumerate(found)
        for variable, value in zip(layer.variables, layer.inputs, strict=True)
    ]
    print(csv_text(pd.DataFrame(rows, columns=["layer", "variable", "input", "output"])), end="")


@click.command(cls=parsing.Command)
@takes_tables
@click.option(
    "--names",
    multiple=True,
    callback=parsing.joined,
    metavar="A,B,C",
    help="The inputs' names.  [default: x1,x2,...]",
)
def formula(source: str, names: str | None, row_per_state: bool) -> None:
    """Write truth tables as formulas for a .bnet file, one to a line.

    The input is as for `classify`. Layers become nested ANDs and ORs, and a read-once rule names
    each input once. Any other rule may have up to 16 inputs outside its layers.

    \b
    Examples:
      canalpipe formula 00001011 --names a,b,c
      canalpipe sample 4 --kind nested --size 5 | canalpipe formula
    """
    from canalpipe.functions.formulas import formulas

    with (
        table_batches(source, row_per_state) as batches,
        progress("tables", prints=True, unit_scale=True) as bar,
    ):
        for tables in filter(None, batches):
            print(*formulas(tables, names), sep="\n", flush=True)
            bar.update(len(tables))
