"""The commands that write and read truth tables, one to a line."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from itertools import chain
from typing import Any, cast

import click

import canalpipe
from canalpipe.cli import options


@click.command(cls=options.Signed)
@click.argument("n", type=int)
@options.bias
@click.option("--size", default=1, show_default=True, metavar="M", help="Number of functions.")
@options.seed
@options.filters
@options.signs
@options.unate
@options.given
def sample(
    n: int,
    bias: str,
    size: int,
    seed: int | None,
    signs: str | None,
    unate: bool,
    given: str | None,
    **filters: Any,
) -> None:
    """Draw random canalizing functions, one truth table a line.

    N is the number of variables, from 1 to 24. Each function is drawn with its exact probability
    under the bias, given that it is canalizing or that it passes the filters.

    \b
    Examples:
      canalpipe sample 3 --kind nested --signs ++- | canalpipe formula
      canalpipe sample 4 --bias 0.8 --size 1000 --seed 1 | canalpipe classify
    """
    from canalpipe.formats.table_lines import as_lines
    from canalpipe.functions.packed import MAX_N
    from canalpipe.functions.sampling import stream
    from canalpipe.theory.filters import Filters

    batches = stream(Filters.checked(n, MAX_N, filters), bias, size, seed, signs, unate, given)
    with options.progress("tables", total=size, unit_scale=True) as bar:
        for batch in batches:
            sys.stdout.buffer.write(as_lines(batch))
            bar.update(len(batch))


@click.command()
@click.argument("source", metavar="[FILE | RULE | TABLE]", default="-")
@click.option("--detailed", is_flag=True, help="Add layer_sizes, unate and sensitivity.")
@click.option(
    "--row-per-state",
    is_flag=True,
    help="The text is one function: each row has the inputs' values, then the output.",
)
def classify(source: str, detailed: bool, row_per_state: bool) -> None:
    """Classify truth tables or rules, and write CSV with a row for each.

    FILE, or standard input, has a rule or a table on each line. A table is 2^n zeros and ones, for
    the inputs in binary order with the first variable in the top bit. Blank lines and # comments
    are skipped. A table with a row for each state is recognised by its header or its width.

    \b
    Examples:
      echo 00011111 | canalpipe classify
      canalpipe classify 'A & (B | !C)' --detailed
    """
    from canalpipe.spreadsheet_cells import csv_text

    with _opened(source, row_per_state) as batches:
        print(*canalpipe.classify([], detailed=detailed).columns, sep=",")
        with options.progress("tables", unit_scale=True) as bar:
            for tables in batches:
                rows = canalpipe.classify(tables, detailed=detailed)
                print(csv_text(rows, header=False), end="", flush=True)
                bar.update(len(tables))


@click.command()
@click.argument("source", metavar="[FILE | RULE | TABLE]", default="-")
@click.option("--row-per-state", is_flag=True, help="As for `classify`.")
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

    with _opened(source, row_per_state) as batches:
        tables = [*chain.from_iterable(batches)]
    found = canalpipe.layers(tables)
    names = None if _is_file(source) else getattr(tables[0], "names", None)
    rows = [
        (number, names[variable] if names else variable, value, layer.output)
        for number, layer in enumerate(found)
        for variable, value in zip(layer.variables, layer.inputs, strict=True)
    ]
    print(csv_text(pd.DataFrame(rows, columns=["layer", "variable", "input", "output"])), end="")


@click.command()
@click.argument("source", metavar="[FILE | RULE | TABLE]", default="-")
@click.option("--names", metavar="A,B,C", help="The inputs' names.  [default: x1,x2,...]")
@click.option("--row-per-state", is_flag=True, help="As for `classify`.")
def formula(source: str, names: str | None, row_per_state: bool) -> None:
    """Write truth tables as formulas for a .bnet file, one to a line.

    The input is as for `classify`. Layers become nested ANDs and ORs, so a nested canalizing rule
    names each input once. Up to 16 inputs may lie outside the layers.

    \b
    Examples:
      canalpipe formula 00001011 --names a,b,c
      canalpipe sample 4 --kind nested --size 5 | canalpipe formula
    """
    from canalpipe.functions.formulas import formulas

    with _opened(source, row_per_state) as batches:
        for tables in filter(None, batches):
            print(*formulas(tables, names), sep="\n", flush=True)


def _is_file(source: str) -> bool:
    return source == "-" or os.path.lexists(source)


@contextmanager
def _opened(source: str, row_per_state: bool) -> Iterator[Iterable[list[str]]]:
    """The tables of a file if there is one of that name, else the rule or table itself."""
    from canalpipe.formats.table_lines import read_tables, table_of
    from canalpipe.functions.tabulation import is_rule

    if not _is_file(source) and (is_rule(source) or source.isdigit()):
        yield [[table_of(source, "the argument, which names no file")]]
    else:
        with click.open_file(source, "rb") as file:
            yield read_tables(cast("BufferedReader", file), row_per_state, options.note)
