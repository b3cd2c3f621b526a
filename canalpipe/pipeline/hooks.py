"""What the Snakefile calls as it is read, and as a run starts and ends."""

import json
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from canalpipe.config.sources import module_config, read_config
from canalpipe.dataset.contents import MANIFEST
from canalpipe.dataset.publishing import check_destination, is_published
from canalpipe.dataset.schema import TABLES
from canalpipe.errors import InputError
from canalpipe.files import write_text
from canalpipe.pipeline import command_line, scratch, undocumented
from canalpipe.pipeline.workspace import Workspace


@contextmanager
def _one_message() -> Iterator[None]:
    """Snakemake would answer an exception with a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")


@_one_message()
def prepare(workflow: Any, config: Mapping[str, Any]) -> Workspace:
    """Check the config and the arguments. `config` counts only in a module."""
    scratch.check_platform()
    if undocumented.is_module(workflow):
        return Workspace(module_config(config), module=True)
    command_line.check_ignored(sys.argv[1:])
    files, settings = undocumented.config_as_typed(workflow)
    default = [path for path in [Path("config.yaml")] if path.exists()]
    return Workspace(read_config([*default, *files], settings))


@_one_message()
def check_outdir(outdir: Path) -> None:
    """Stop before any job if publishing would replace a file of the user's."""
    check_destination(outdir)


@_one_message()
def renew_note(workspace: Workspace, run: str, outdir: Path) -> None:
    """Rewrite the note in the folder `run` unless `outdir` is the dataset staged there.

    As an input, the note makes Snakemake publish again. Snakemake's own triggers go by times and
    records, and miss an altered file, or one that another config left.
    """
    note = Path(run, workspace.note.name)
    if not (note.exists() and is_published(Path(run, workspace.staged.name), outdir)):
        scratch.hide_from_git(Path(run).parent.parent)
        # Snakemake passes over a newer file with the same content.
        write_text(note, f"At {time.time_ns()} ns, outdir was not this dataset.\n")


@_one_message()
def start(workspace: Workspace) -> str:
    """Lock the scratch folder, and say what is being built."""
    scratch.lock()
    return f"Building dataset {workspace.config.version}, for n up to {workspace.config.n_max}."


def outcome(workspace: Workspace) -> str:
    """Say what was made."""
    if not is_published(workspace.staged, workspace.outdir):
        return f"The targets are done. {workspace.outdir} does not hold this run's dataset."
    facts = json.loads((workspace.outdir / MANIFEST).read_bytes())["canalpipe"]
    return (
        f"Dataset {workspace.config.version} is in {workspace.outdir}: {len(TABLES)} tables.\n"
        f"All {facts['recomputed_values']:,} exact values were recomputed by an independent route."
    )
