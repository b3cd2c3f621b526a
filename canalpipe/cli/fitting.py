"""The command that fits rules to data."""

import sys
from pathlib import Path
from typing import Any

import click

from canalpipe.cli import options, terminal
from canalpipe.theory.families import KINDS

_FILE = options.FileOrStdin()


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
@options.columns
@options.seed
@options.encoding
def fit(
    out: Path | None, predict: Any, candidates: str | None, seed: int | None, **inputs: Any
) -> None:
    """Count the rules that fit steady states or time series.

    WIRING is an edge list (source, target and perhaps a sign), a SIF file, or a model. The data are
    tables of 0 and 1, with the genes in the columns or in the rows. One file may be -, for standard
    input. If no rule fits a target, those with the fewest errors are taken. If a target is past a
    limit, the others are still fitted, and the exit code is 1.

    \b
    Example:
      canalpipe fit wiring.csv --steady-states states.csv --out fitted
    """
    from canalpipe.files import write_text
    from canalpipe.fitting.fits import FILES, fit_quietly
    from canalpipe.spreadsheet_cells import csv_text

    if predict and not out:
        raise click.UsageError("--predict needs --out, the folder for predictions.csv.")
    names = [*FILES, "predictions.csv"] if predict else FILES
    written = [out / name for name in names] if out else []
    read = [inputs["wiring"], *inputs["steady_states"], *inputs["time_series"], predict]
    read_paths = {each.resolve() for each in read if isinstance(each, Path)}
    for path in read_paths & {path.resolve() for path in written}:
        raise click.UsageError(f"the results would replace {path}; choose another --out.")
    found = fit_quietly(**inputs, track=lambda names: terminal.progress("targets", iterable=names))
    shares, remarks = found.predict_quietly(predict) if predict else (None, [])
    # A list of candidates is for other programs, so nothing else goes into it.
    print(
        *found.sources, sep="\n", file=sys.stdout if candidates is None else sys.stderr, flush=True
    )
    for note in (*found.notes, *remarks):
        terminal.note(note)
    if out:
        found.write(out, seed or 0)
    if shares is not None:
        write_text(written[-1], csv_text(shares.astype(float).reset_index()))
    if candidates is not None:
        for rule in found.candidates(candidates):
            print(rule)
        return
    print(found)
    if written:
        print(f"Wrote {', '.join(map(str, written))}.")
    if found.total is None:
        raise click.ClickException("not every target could be fitted.")
