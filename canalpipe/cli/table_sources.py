"""The argument of the commands that read truth tables: a file, a rule or a table."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from typing import cast

import click

from canalpipe.arguments import F
from canalpipe.errors import InputError
from canalpipe.notes import about
from canalpipe.wording import at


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
def table_batches(
    source: str, row_per_state: bool, with_constants: bool = False
) -> Iterator[Iterable[list[str]]]:
    """The tables of a file if there is one of that name, else the rule or table itself."""
    from canalpipe.formats.tables.truth_tables import read_tables, table_of
    from canalpipe.functions.tabulation import is_bare_name, is_rule

    if not is_file(source) and (is_rule(source) or source.isdigit()):
        yield [[table_of(source, "the argument, which names no file")]]
    elif not is_file(source) and source.isidentifier() and is_bare_name(source):
        raise InputError(
            f"there is no file {source}. For the rule that copies it, give '({source})'."
        )
    else:
        with reading(source) as file:
            yield _named(name_of(source), read_tables(file, row_per_state, with_constants))


def name_of(source: str) -> str:
    """What messages call a file."""
    return "<stdin>" if source == "-" else source


@contextmanager
def reading(source: str) -> Iterator[BufferedReader]:
    """A file or standard input. The block's notes are on it."""
    with click.open_file(source, "rb") as file, about(name_of(source)):
        yield cast("BufferedReader", file)


def _named(name: str, batches: Iterator[list[str]]) -> Iterator[list[str]]:
    with at(name):
        yield from batches
