"""The `canalpipe` command. Each subcommand imports what it needs only when it runs."""

import os
import sys
from typing import Any

import click

from canalpipe.cli import (
    dataset,
    dynamics,
    examples,
    fitting,
    functions,
    measures,
    models,
    multistate,
    networks,
    numbers,
    terminal,
)
from canalpipe.errors import InputError


class _Commands(click.Group):
    """Turns the library's errors into one-line messages."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except BrokenPipeError:
            # The reader, such as `head`, has all it wants.
            _discard_output()
        except OSError as error:
            if error.filename is None:
                _discard_output()
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}.") from None
        except InputError as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException("there is not enough memory for this request.") from None


def _discard_output() -> None:
    """Keep Python from failing again, with a traceback, when it flushes at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=_Commands,
    commands=[
        dataset.build,
        dataset.verify,
        dataset.reproduce,
        numbers.count,
        numbers.probability,
        numbers.mean_sensitivity,
        numbers.mean_c_sensitivity,
        numbers.mean_bias,
        numbers.critical_bias,
        functions.sample,
        functions.layers,
        functions.formula,
        measures.classify,
        measures.is_read_once,
        measures.regulators,
        measures.collective,
        measures.c_sensitivity,
        networks.network,
        networks.network_means,
        models.randomize,
        models.analyze,
        dynamics.compare,
        fitting.fit,
        multistate.multistate,
        examples.examples,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="canalpipe", prog_name="canalpipe")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Exact counts, probabilities and samples of canalizing Boolean functions.

    A function is canalizing if some value of some input forces its output.
    """
    # A command that writes files or has workers must tidy up first.
    writing = ("build", "reproduce", "analyze", "compare", "fit", "randomize", "network")
    if ctx.invoked_subcommand not in writing:
        ctx.with_resource(terminal.dying_on_interrupt())
