"""The command that fits rules to data."""

from pathlib import Path
from typing import Any

import click

from canalpipe.cli import options, terminal
from canalpipe.theory.families import KINDS

_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.argument("wiring", type=_FILE)
@click.option("--steady-states", type=_FILE, multiple=True, help="A table of steady states.")
@click.option(
    "--time-series",
    type=_FILE,
    multiple=True,
    help="A table of states in the order of time. Repeat it for each file.",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Folder for rules.csv, contradictions.csv and fitted.bnet.",
)
@click.option(
    "--kind",
    type=click.Choice(KINDS),
    default="nested",
    show_default=True,
    help="The class of the rules.",
)
@click.option(
    "--nondegenerate/--allow-unused",
    default=True,
    help="Whether a rule must depend on all its regulators. By default it must.",
)
@click.option(
    "--use-signs/--ignore-signs",
    default=True,
    help="Whether the wiring's signs bind the rules. By default they do.",
)
@click.option(
    "--predict", type=_FILE, help="States whose next state is wanted, in DIR/predictions.csv."
)
@click.option(
    "--candidates", metavar="TARGET", help="List this target's rules, in place of the summary."
)
@options.seed
@options.encoding
def fit(
    out: Path | None, predict: Path | None, candidates: str | None, seed: int | None, **inputs: Any
) -> None:
    """Count the rules that fit steady states or time series.

    WIRING is an edge list (source, target and perhaps a sign), a SIF file, or a model. The data are
    tables of 0 and 1, with the genes in the columns or in the rows. If no rule fits a target, those
    with the fewest errors are taken. If a target is past a limit, the others are still fitted, and
    the exit code is 1.

    \b
    Example:
      canalpipe fit wiring.csv --steady-states states.csv --out fitted
    """
    from canalpipe.files import write_text
    from canalpipe.fitting.fits import FILES, fit_quietly
    from canalpipe.spreadsheet_cells import csv_text

    if predict and not out:
        raise click.UsageError("--predict needs --out, the folder for predictions.csv.")
    written = [out / name for name in (*FILES, *["predictions.csv"] * bool(predict))] if out else []
    read = [
        inputs["wiring"],
        *inputs["steady_states"],
        *inputs["time_series"],
        *filter(None, [predict]),
    ]
    for path in {path.resolve() for path in read} & {path.resolve() for path in written}:
        raise click.UsageError(f"the results would replace {path}; choose another --out.")
    found = fit_quietly(**inputs, track=lambda names: terminal.progress("targets", iterable=names))
    for note in found.notes:
        terminal.note(note)
    if out:
        found.write(out, seed or 0)
    if predict:
        write_text(written[-1], csv_text(found.predict(predict).astype(float).reset_index()))
    if candidates is not None:
        for rule in found.candidates(candidates):
            terminal.show(rule)
        return
    terminal.show(found)
    if written:
        terminal.show(f"Wrote {', '.join(map(str, written))}.")
    if found.total is None:
        raise click.ClickException("not every target could be fitted.")
