import os
import shlex
import sys

from canalpipe.dataset import contents, schema
from canalpipe.files import BUNDLE, PACKAGE

LOGS = WORKSPACE.run / "logs"
TABLE_FILES = [
    WORKSPACE.staged / schema.TABLES[name].path(extension)
    for name in schema.COMPUTED
    for extension in schema.EXTENSIONS
]


def untracked(value):
    """A param that is taken literally, and whose change repeats no job, since it takes `output`."""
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


def dataset_folder(wildcards, input):
    """The staged dataset, found from a rule's own tables because a module's prefix moves it."""
    return subpath(input.tables[0], ancestor=2)


def note(wildcards):
    """An input that is new whenever `outdir` needs publishing again."""
    hooks.renew_note(WORKSPACE, RUN, OUTDIR)
    return WORKSPACE.note
