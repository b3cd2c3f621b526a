import os
import shlex
import sys

from canalpipe.dataset import contents, schema
from canalpipe.files import BUNDLE, PACKAGE

LOGS = WORKSPACE.run / "logs"
# From here on, a job that handles the longest counts takes a gigabyte or more.
LARGE = WORKSPACE.config.n_max >= 28
TABLE_FILES = [
    WORKSPACE.staged / schema.TABLES[name].path(extension)
    for name in schema.COMPUTED
    for extension in schema.EXTENSIONS
]


def untracked(value):
    """A param that is taken literally, and whose change repeats no job."""
    return lambda wildcards, output: str(value)


def python(script):
    """The command that runs a script with the very package that this Snakefile imported.

    Through `shell:`, a job starts five times as fast as through `script:`.
    """
    search = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    words = [sys.executable, str(BUNDLE / "workflow" / "scripts" / script)]
    return untracked(f"PYTHONPATH={shlex.quote(search)} {shlex.join(words)}")


def staged(name):
    """A file of the dataset as an output, flagged if it belongs in `--report`."""
    path = WORKSPACE.staged / name
    if name in contents.PLOT_FILES and path.suffix == ".png":
        return report(path, category="Plots", labels={"plot": contents.PLOT_FILES[name]})
    if name == schema.TABLES["validation"].path("csv"):
        return report(
            path, "../report/validation.rst", category="Validation", labels={"table": path.stem}
        )
    return path


STAGED = untracked(WORKSPACE.staged)
