"""The command that fits rules to data."""

import sys
from pathlib import Path
from typing import Any

import click

from canalpipe.bars import progress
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
    "--perturbations",
    type=_FILE,
    help="A table of held genes, with the columns sample, gene and value (0 or 1).",
)
@click.option(
    "--keep-rules/--ignore-rules",
    default=None,
    help="Whether the rules that WIRING has are kept, or fitted anew. By default they are fitted.",
)
@click.option("--known", type=_FILE, metavar="MODEL", help="A model with the rules to keep.")
@options.out_folder("Folder for the tables, the consensus, and a model drawn at random.")
@click.option("--size", type=click.IntRange(min=1), metavar="M", help="Draw M models into --out.")
@click.option(
    "--kind",
    # read_once gets through, to be told where it is offered.
    type=click.Choice(KINDS),
    metavar="[canalizing|nested|any]",
    default="nested",
    show_default=True,
    help="The class of the rules.",
)
@click.option(
    "--nondegenerate/--allow-unused",
    default=True,
    help="--allow-unused makes every edge optional. By default only those marked so are.",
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
@options.strict
@options.seed
@options.encoding
def fit(
    out: Path | None,
    size: int | None,
    predict: Any,
    candidates: str | None,
    seed: int | None,
    keep_rules: bool | None,
    **inputs: Any,
) -> None:
    """Count the rules that fit steady states or time series.

    WIRING is an edge list (source, target and perhaps a sign), a SIF file, or a model. The data are
    tables of 0 and 1, with the genes in the columns or in the rows. They may name held genes under
    `knockout` and `overexpression`. One file may be -, for standard input. If no rule fits a
    target, those with the fewest errors are taken. If a target is past a limit, the others are
    still fitted, and the exit code is 1.

    \b
    Example:
      canalpipe fit wiring.csv --steady-states states.csv --out fitted
    """
    from canalpipe.files import write_text
    from canalpipe.fitting.fitter import fit_quietly
    from canalpipe.fitting.folders import check_inputs_are_kept
    from canalpipe.spreadsheet_cells import csv_text
    from canalpipe.wording import listed

    if predict and not out:
        raise click.UsageError("--predict needs --out, the folder for predictions.csv.")
    if size and not out:
        raise click.UsageError("--size needs --out, the folder for the models.")
    if inputs["known"] is None:
        inputs["known"] = keep_rules
    elif keep_rules:
        raise click.UsageError("give --keep-rules or --known, not both.")
    if out:
        also = ["predictions.csv"] if predict else []
        roles = ("wiring", "known", "perturbations", "steady_states", "time_series")
        with options.as_bad_usage():
            check_inputs_are_kept(out, [*(inputs[role] for role in roles), predict], also)
    elif seed is not None:
        terminal.note("--seed is for the models that --out draws, so here it has no effect.")
    found = fit_quietly(**inputs, track=lambda names: progress("targets", iterable=names))
    shares, remarks = found.predict_quietly(predict) if predict else (None, [])
    # A list of candidates is for other programs, so nothing else goes into it.
    understood = [*found.sources, *(f"Assumed in {each}" for each in found.assumptions)]
    print(*understood, sep="\n", file=sys.stdout if candidates is None else sys.stderr, flush=True)
    for note in (*found.notes, *remarks):
        terminal.note(note)
    written, notes = found.write_quietly(out, seed or 0, size or 1) if out else ([], [])
    for note in notes:
        terminal.note(note)
    if out and shares is not None:
        written.insert(0, out / "predictions.csv")
        write_text(written[0], csv_text(shares.astype(float).reset_index()))
    if candidates is not None:
        for rule in found.candidates(candidates):
            print(rule)
        return
    print(found)
    if written:
        print(f"Wrote into {out}: {listed((path.name for path in written), most=7)}.")
    if found.total is None:
        raise click.ClickException("not every target could be fitted.")
