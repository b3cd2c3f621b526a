"""The commands that write and read truth tables, one to a line."""

import sys
from io import BufferedReader
from typing import Any

import click

from canalpipe.cli import options


@click.command(cls=options.Signed)
@click.argument("n", type=int)
@options.bias
@click.option("--size", default=1, show_default=True, metavar="M", help="Number of functions.")
@options.seed
@options.filters
def sample(n: int, bias: str, size: int, seed: int | None, **filters: Any) -> None:
    """Draw random canalizing functions, one truth table a line.

    N is the number of variables, from 1 to 24. Each function is drawn with its exact probability
    under the bias, given that it is canalizing or that it passes the filters.

    \b
    Example:
      canalpipe sample 4 --bias 0.8 --size 1000 --seed 1 | canalpipe classify
    """
    from canalpipe.functions.lines import as_lines
    from canalpipe.functions.sampling import stream

    batches = stream(n, bias, size, rng=seed, **filters)
    with options.progress("tables", total=size, unit_scale=True) as bar:
        for batch in batches:
            sys.stdout.buffer.write(as_lines(batch))
            bar.update(len(batch))


@click.command()
@click.argument("file", type=click.File("rb"), default="-")
def classify(file: BufferedReader) -> None:
    """Classify truth tables, and write CSV with a row for each.

    FILE, or standard input, has a table on each line: 2^n zeros and ones, for the inputs in binary
    order with the first variable in the top bit. Blank lines and # comments are skipped.

    \b
    Example:
      echo 00011111 | canalpipe classify
    """
    from canalpipe.functions import classification
    from canalpipe.functions.lines import read_tables

    print(*classification.classify([]).columns, sep=",")
    with options.progress("tables", unit_scale=True) as bar:
        for tables in read_tables(file):
            rows = classification.classify(tables)
            rows["canalizing"] = rows["canalizing"].map({True: "true", False: "false"})
            print(rows.to_csv(header=False, index=False, lineterminator="\n"), end="", flush=True)
            bar.update(len(tables))
