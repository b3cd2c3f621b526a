import os
import shlex
import sys

from canalpipe.dataset import contents, schema
from canalpipe.files import PACKAGE
from canalpipe.pipeline.job_code import SCRIPTS, code_of

# A job writes to JOBS/{name}/RULE-{digest}/. The digest stands for its settings, its code and its
# inputs, and the plan knows those by it.
JOBS = WORKSPACE.jobs
PLAN = WORKSPACE.plan
LOGS = WORKSPACE.run / "logs"


def settings(wildcards):
    """The config keys that a job reads, as JSON. It is told no others."""
    return hooks.planned(WORKSPACE, wildcards.digest).settings


def tables_read(wildcards):
    return hooks.planned(WORKSPACE, wildcards.digest).tables


def evidence_read(wildcards):
    return hooks.planned(WORKSPACE, wildcards.digest).evidence


def memory(wildcards):
    return hooks.planned(WORKSPACE, wildcards.digest).memory_mb


def untracked(value):
    """A param that is taken literally, and whose change repeats no job, since it takes `output`."""
    return lambda wildcards, output: str(value)


def command(script):
    """The command that runs a script with the very package that this Snakefile imported.

    Through `shell:`, a job starts five times as fast as through `script:`.
    """
    search = os.pathsep.join(filter(None, [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]))
    words = [sys.executable, str(SCRIPTS / f"{script}.py"), str(code_of(script).newest)]
    return f"PYTHONPATH={shlex.quote(search)} {shlex.join(words)}"


def python(script):
    """That command as a param."""
    return untracked(command(script))


def staged(name):
    """A file of the dataset as an output, flagged if it belongs in `--report`."""
    path = WORKSPACE.staged / name
    if name in contents.PLOT_FILES and path.suffix == ".png":
        return report(path, category="Plots", labels={"plot": contents.PLOTS[path.stem].shows})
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
