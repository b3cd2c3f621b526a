"""What the Snakefile asks of the running Snakemake, on its own or as another workflow's module."""

from __future__ import annotations

import csv
import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from snakemake.logging import logger
from snakemake.path_modifier import PathModifier
from snakemake.resources import Resources
from snakemake.utils import available_cpu_count

from canalpipe.config.sources import module_config, read_config
from canalpipe.dataset.publishing import check_destination, is_published
from canalpipe.dataset.schema import TABLES
from canalpipe.errors import InputError
from canalpipe.pipeline import command_line, console, profiles, scratch
from canalpipe.pipeline.workspace import Workspace

if TYPE_CHECKING:
    from snakemake.workflow import Workflow

_CLUSTER_JOBS = 20
_CLUSTER_MINUTES = 120


def prepare(workflow: Workflow, config: Mapping[str, Any]) -> Workspace:
    """Check the config and the arguments, and set the limits that the user did not.

    `config` counts only in a module. Nothing is written, since the run may be a dry one.
    """
    with _one_message():
        scratch.check_platform()
        alone = workflow.modifier.is_main_snakefile()
        space = _alone(workflow) if alone else _as_module(workflow, config)
        if workflow.is_main_process:
            check_destination(space.outdir)
            console.expect_published_files(workflow.modifier.modify_rulename("dataset"))
        return space


def _alone(workflow: Workflow) -> Workspace:
    if workflow.is_main_process:
        command_line.check_repeats(sys.argv)
        _default_limits(workflow)
        console.shorten(workflow)
    given = workflow.config_settings
    default = [path for path in [Path("config.yaml")] if path.exists()]
    config = read_config([*default, *given.configfiles], given.config_args)
    return Workspace(config, Path(config.outdir).expanduser())


def _as_module(workflow: Workflow, values: Mapping[str, Any]) -> Workspace:
    config = module_config(values)
    _guard_large_jobs(workflow)
    # The module's `prefix` moves the published files. It must not move the scratch files, whose
    # folder the jobs are also given as a param.
    outdir = Path(config.outdir).expanduser()
    outdir = Path(workflow.modifier.path_modifier.replace_prefix(f"{outdir}/"))
    workflow.modifier.path_modifier = PathModifier(None, None, workflow)
    return Workspace(config, outdir, module=True)


def _default_limits(workflow: Workflow) -> None:
    """In a workflow profile, these would override the user's own `--profile`."""
    limits = workflow.resource_settings
    name, _ = command_line.take_profile(sys.argv[1:])
    # Snakemake passes over a name that it cannot find, and would run every job on this machine.
    profile = profiles.find(name, Path(workflow.rundir))
    if profile and profiles.names_a_cluster(profile):
        if limits.nodes is None:
            limits.nodes = _CLUSTER_JOBS
            workflow.register_resource("_nodes", limits.nodes)
        resources = limits.default_resources or Resources.default("full")
        if "runtime" not in resources:
            resources["runtime"] = _CLUSTER_MINUTES
        limits.default_resources = resources
        return
    _guard_large_jobs(workflow)
    if limits.cores is None and limits.nodes is None:
        limits.cores = available_cpu_count()
        workflow.register_resource("_cores", limits.cores)


def _guard_large_jobs(workflow: Workflow) -> None:
    """However many cores there are, the jobs that take gigabytes run one at a time."""
    if "large_jobs" not in workflow.resource_settings.resources:
        workflow.register_resource("large_jobs", 1)


def force_if_stale(workflow: Workflow, space: Workspace) -> list[Path]:
    """An input function that adds no file, but forces publishing unless `outdir` is up to date.

    Snakemake's triggers go by times and records. They miss an altered file, and one that another
    config or source left.
    """
    if workflow.is_main_process and not is_published(space.staged, space.outdir):
        workflow.dag.forcefiles.add(str(space.receipt))
    return []


def start(space: Workspace, logs: Sequence[str]) -> None:
    """Lock the scratch folder, and say what is being built and where the full log goes."""
    with _one_message():
        scratch.lock()
    logger.info(f"Building dataset {space.config.version}, for n up to {space.config.n_max}.")
    for log in logs:
        logger.info(f"Full log: {os.path.relpath(log)}")


def finish(space: Workspace) -> None:
    """Say what was made, unless the run's targets stopped short of publishing."""
    if not is_published(space.staged, space.outdir):
        return
    with (space.outdir / TABLES["validation"].path("csv")).open(encoding="utf-8") as file:
        comparisons = sum(int(row["values"]) for row in csv.DictReader(file))
    logger.info(
        f"Dataset {space.config.version} is in {space.outdir}: {len(TABLES)} tables, "
        f"validated by {comparisons:,} comparisons."
    )


@contextmanager
def _one_message() -> Iterator[None]:
    """Snakemake would answer an exception with a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"Error: {error}")
