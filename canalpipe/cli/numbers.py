"""The commands that print one number."""

from typing import Any

import click

from canalpipe.cli import options


@click.command(cls=options.Signed)
@click.argument("n", type=int)
@options.filters
@click.option("--weight", type=int, metavar="W", help="Exactly W ones in the truth table.")
@click.option("--nondegenerate", is_flag=True, help="Only functions that use all N variables.")
def count(n: int, **filters: Any) -> None:
    """Print the exact number of canalizing functions.

    N is the number of variables, from 1 to 30 (to 24 with --weight). Filters combine; --k,
    --direction and --depth choose among all functions, canalizing or not.

    \b
    Examples:
      canalpipe count 6
      canalpipe count 6 --depth 6 --weight 9
    """
    from canalpipe.theory.counts import count_text

    print(count_text(n, **filters))


@click.command(cls=options.Signed)
@click.argument("n", type=int)
@click.argument("p")
@options.filters
@click.option(
    "--digits", default=50, show_default=True, help="Significant digits, from 1 to 1,000."
)
def probability(n: int, p: str, digits: int, **filters: Any) -> None:
    """Print the probability that a random function is canalizing.

    The function has N variables, from 1 to 50, and each row of its truth table is 1 with
    probability P, which is read exactly. The result is correctly rounded. Filters combine, and
    choose among all functions, canalizing or not.

    \b
    Examples:
      canalpipe probability 4 0.3
      canalpipe probability 8 1/3 --k 2 --digits 10
    """
    from canalpipe.theory import probabilities

    value = probabilities.probability(n, p, digits=digits, **filters)
    print(probabilities.scientific(value, digits))
