"""Options and progress bars that several commands share."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from canalpipe.theory.families import DIRECTIONS

if TYPE_CHECKING:
    from tqdm import tqdm

F = TypeVar("F", bound=Callable[..., Any])


class Signed(click.Command):
    """Lets an argument such as -0.5 reach the check that explains its range."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.ignore_unknown_options = any(re.match(r"-\.?\d", word) for word in args)
        return super().parse_args(ctx, args)


bias = click.option(
    "--bias",
    metavar="P",
    default="0.5",
    show_default=True,
    help="Probability of a 1 in each row, before conditioning: 0.1, 1e-20 or 1/3.",
)
seed = click.option(
    "--seed", type=click.IntRange(min=0), metavar="S", help="Gives the same output on every run."
)
_k = click.option(
    "--k", type=int, metavar="K", help="Exactly K canalizing variables (0: none; constants: all)."
)
_direction = click.option(
    "--direction",
    type=click.Choice(DIRECTIONS),
    help="Which outputs can be forced: only 1, only 0, both, or none.",
)
_depth = click.option(
    "--depth", type=int, metavar="D", help="Canalizing depth D (all variables: nested canalizing)."
)


def filters(command: F) -> F:
    """Add --k, --direction and --depth."""
    return _k(_direction(_depth(command)))


def progress(unit: str, **settings: Any) -> "tqdm[Any]":
    """A bar on standard error, if that is a terminal and the work takes over a second."""
    from tqdm import tqdm

    return tqdm(unit=f" {unit}", delay=1, leave=False, disable=None, **settings)
