"""The argument of the commands that read truth tables: a file, a rule or a table."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from typing import cast

import click

from canalpipe.arguments import F
from canalpipe.cli import terminal


def takes_tables(command: F) -> F:
    """Add the argument `source` and the option `row_per_state`."""
    command = click.option(
        "--row-per-state",
        is_flag=True,
        help="The text is one function: each row has the inputs' values, then the output.",
    )(command)
    return click.argument("source", metavar="[FILE | RULE | TABLE]", default="-")(command)


def is_file(source: str) -> bool:
    """Whether the argument names a file, or standard input."""
    return source == "-" or os.path.lexists(source)


@contextmanager
def opened(source: str, row_per_state: bool) -> Iterator[Iterable[list[str]]]:
    """The tables of a file if there is one of that name, else the rule or table itself."""
    from canalpipe.formats.tables.table_lines import read_tables, table_of
    from canalpipe.functions.tabulation import is_rule

    if not is_file(source) and (is_rule(source) or source.isdigit()):
        yield [[table_of(source, "the argument, which names no file")]]
    else:
        terminal.await_typing(source)
        with click.open_file(source, "rb") as file:
            yield read_tables(cast("BufferedReader", file), row_per_state, terminal.note)
