"""What the Snakefile calls as it is read, and as a run starts and ends."""

import json
import re
import sys
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

from canalpipe.config.keys import unread_keys
from canalpipe.config.sources import module_config, read_config
from canalpipe.dataset.contents import FILES, MANIFEST
from canalpipe.dataset.publishing import check_destination, is_published, written_by_us
from canalpipe.errors import InputError
from canalpipe.files import write_text
from canalpipe.pipeline import command_line, scratch, undocumented
from canalpipe.pipeline.plan import Job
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
        return _with_notes(Workspace(module_config(config), module=True), config)
    command_line.check_ignored(sys.argv[1:])
    files, settings = undocumented.config_as_typed(workflow)
    default = [path for path in [Path("config.yaml")] if path.exists()]
    workspace = Workspace(read_config([*default, *files], settings))
    return _with_notes(workspace, [word.partition("=")[0] for word in settings])


def _with_notes(workspace: Workspace, typed: Collection[str]) -> Workspace:
    if unread := unread_keys(workspace.config, workspace.plan.keys_read, typed):
        print(f"Note: no chosen table reads {', '.join(unread)}.", file=sys.stderr)
    return workspace


def left_out(workspace: Workspace, outdir: Path) -> list[str]:
    """The files that other datasets have, and this one has not.

    A module's parent may make files of such names, so there only those of an earlier dataset count.
    """
    if not workspace.targets:  # Snakemake would take the name of `outdir` for a pattern.
        return []
    others = [name for name in FILES if name not in workspace.files]
    if workspace.is_module:
        earlier = written_by_us(outdir)
        return [name for name in others if name in earlier]
    return others


@_one_message()
def refuse_left_out(path: Path) -> NoReturn:
    """Stop a run that asks for one of those files."""
    raise InputError(
        f"{path} is no file of this dataset, because the key `tables` or `plots` leaves it out."
    )


@_one_message()
def planned(workspace: Workspace, digest: str) -> Job:
    """The job that writes the paths with this digest."""
    if digest not in workspace.plan.jobs:
        raise InputError(
            f"no job of this config and source has the digest {digest}. If either of them changed "
            "during the build, start it again."
        )
    return workspace.plan.jobs[digest]


@_one_message()
def check_paths(workspace: Workspace, run: str, outdir: Path) -> None:
    """Stop before any job if the folder `run` or `outdir`, as a prefix moved them, will not do."""
    wildcard = re.search(r"{[^/]*}", f"{run}/{outdir}")
    if workspace.is_module and wildcard:
        raise InputError(
            f"the canalpipe module's prefix has the wildcard {wildcard[0]}, but a module builds "
            "one dataset. Use one module for each prefix."
        )
    check_destination(outdir, workspace.files)


@_one_message()
def renew_note(workspace: Workspace, run: str, outdir: Path) -> None:
    """Rewrite the note in the folder `run` unless `outdir` is the dataset staged there.

    As an input, the note makes Snakemake publish again. Snakemake's own triggers go by times and
    records, and miss an altered file, or one that another config left.
    """
    note = Path(run, workspace.note.name)
    if not (note.exists() and is_published(Path(run, workspace.staged.name), outdir)):
        scratch.hide_from_git(Path(run).parent)
        # Snakemake passes over a newer file with the same content.
        write_text(note, f"At {time.time_ns()} ns, outdir was not this dataset.\n")


@_one_message()
def start(workspace: Workspace) -> str:
    """Lock the scratch folder, and say what is being built."""
    workspace.lock.take()
    config = workspace.config
    lines = [f"Building dataset {config.version}, for n up to {config.largest_n}."]
    if not workspace.lock.is_held:
        lines.append(
            f"Warning: this file system cannot lock {scratch.ROOT}, so run one build at a time "
            "here.\nThe scratch files of other runs are kept; delete that folder between builds."
        )
    return "\n".join(lines)


def finish(workspace: Workspace) -> str:
    """Remove the scratch files of earlier runs if that is safe, and say what was made."""
    if not is_published(workspace.staged, workspace.outdir):
        return f"The targets are done. {workspace.outdir} does not hold this run's dataset."
    if workspace.lock.is_held:
        scratch.tidy({workspace.run, *(job.folder for job in workspace.plan.jobs.values())})
    facts = json.loads((workspace.outdir / MANIFEST).read_bytes())["canalpipe"]
    tables = len(workspace.config.contents.tables)
    return (
        f"Dataset {workspace.config.version} is in {workspace.outdir}: {tables} tables.\n"
        f"All {facts['recomputed_values']:,} exact values were recomputed by an independent route."
    )
