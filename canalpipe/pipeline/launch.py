"""Starting the workflow from outside it."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from canalpipe.dataset.contents import MANIFEST
from canalpipe.dataset.manifest import read_manifest
from canalpipe.errors import InputError
from canalpipe.files import BUNDLE, SNAKEFILE, write_json
from canalpipe.pipeline import profiles
from canalpipe.pipeline.command_line import check_arguments, take_profile
from canalpipe.pipeline.scratch import check_platform


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """The command that runs the packaged workflow in the current folder."""
    check_platform()
    check_arguments(arguments)
    name, others = take_profile(arguments)
    profile = profiles.find(name, Path.cwd()) or "none"
    # -P keeps a stray module in the user's folder from standing in for one of Snakemake's.
    snakemake = [sys.executable, "-P", "-m", "snakemake"]
    logger = [] if "--logger" in arguments else ["--logger", "canalpipe"]
    workflow = ["--snakefile", SNAKEFILE, "--workflow-profile", str(profile)]
    return [*snakemake, *logger, *workflow, *others]


def environment() -> dict[str, str]:
    """The environment for that command, in which Snakemake finds the logger plugin."""
    folders = [BUNDLE / "workflow" / "plugins", os.environ.get("PYTHONPATH")]
    return os.environ | {"PYTHONPATH": os.pathsep.join(str(each) for each in folders if each)}


def reproduce(published: Path, cores: int | None = None) -> list[str]:
    """Rebuild a dataset from its recorded config in a scratch folder, and list the differences.

    Plots are not compared, so none is drawn.
    """
    # Arrow and pydantic are slow to import.
    from canalpipe.config.keys import Config
    from canalpipe.dataset.rebuild_differences import differences

    manifest = read_manifest(published)
    try:
        Config.parse(manifest.config)
    except InputError as error:
        raise InputError(
            f"{published / MANIFEST} records a config that this canalpipe cannot build: {error}"
        ) from None
    # No profile of the user's applies: a cluster's nodes cannot see the temporary folder.
    arguments = ["--profile", "none", "--workflow-profile", str(BUNDLE / "profiles" / "default")]
    command = snakemake_command([*arguments, "--no-hooks", "--cores", str(cores or "all")])
    with tempfile.TemporaryDirectory(prefix="canalpipe-") as name:
        scratch = Path(name)
        write_json(scratch / "config.yaml", manifest.config | {"outdir": "rebuilt", "plots": False})
        if subprocess.run(command, cwd=scratch, env=environment(), check=False).returncode:
            raise InputError(
                f"the rebuild of {published} failed. Its messages are above, and its logs are in "
                f"{_keep_logs(scratch)}."
            )
        return [*differences(published, scratch / "rebuilt"), *manifest.faults()]


def _keep_logs(scratch: Path) -> str:
    kept = tempfile.mkdtemp(prefix="canalpipe-logs-")
    for log in scratch.rglob("*.log"):
        # The jobs of a table's shards differ only in their folders.
        shutil.move(log, Path(kept, f"{log.parent.name}_{log.name}"))
    return kept
