"""Starting the workflow from outside it."""

import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from canalpipe.dataset.manifest import read_manifest
from canalpipe.files import BUNDLE, write_json
from canalpipe.pipeline.command_line import check_arguments


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """The command that runs the packaged workflow in the current folder."""
    check_arguments(arguments)
    # -P keeps a stray module in the user's folder from standing in for one of Snakemake's.
    snakefile = str(BUNDLE / "Snakefile")
    return [sys.executable, "-P", "-m", "snakemake", "--snakefile", snakefile, *arguments]


def reproduce(published: Path) -> list[str]:
    """Rebuild a dataset from its recorded config in a scratch folder, and list the differences."""
    from canalpipe.dataset.comparing import differences  # Arrow is slow to import.

    manifest = read_manifest(published)
    with tempfile.TemporaryDirectory(prefix="canalpipe-") as name:
        scratch = Path(name)
        write_json(scratch / "config.yaml", manifest.config | {"outdir": "rebuilt"})
        command = snakemake_command(["--quiet", "rules", "host", "reason"])
        if subprocess.run(command, cwd=scratch, check=False).returncode:
            raise ValueError(f"the rebuild of {published} failed; its messages are above.")
        return [*differences(published, scratch / "rebuilt"), *manifest.faults()]
