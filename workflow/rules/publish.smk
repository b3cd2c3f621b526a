import re
from pathlib import Path

from canalpipe.pipeline.plan import BASE_MB

TABLE_FILES = [
    schema.TABLES[name].path(extension)
    for name in WORKSPACE.config.tables
    for extension in schema.EXTENSIONS
]


rule settings:
    """Write the whole config, for the rules below."""
    output:
        settings=WORKSPACE.settings,
    log:
        LOGS / "settings.log",
    priority: 4
    localrule: True
    params:
        text=untracked(WORKSPACE.settings_text),
    shell:
        "(printf %s {params.text:q} >{output.settings:q}) 2>&1 | tee {log:q} >&2"


rule assemble:
    """Gather the tables in the dataset's folder, as CSV and as Parquet."""
    input:
        settings=WORKSPACE.settings,
        tables=PLAN.tables,
    output:
        tables=[staged(name) for name in TABLE_FILES],
    log:
        LOGS / "assemble.log",
    priority: 4
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb,
    params:
        run=python("assemble"),
        folder=lambda wildcards, output: subpath(output.tables[0], ancestor=2),
    shell:
        "{params.run} {log:q} {params.folder:q} {input.tables:q} <{input.settings:q}"


rule check_files:
    """Check that those files have just the rows of the shards, in order."""
    input:
        settings=WORKSPACE.settings,
        tables=rules.assemble.output.tables,
        shards=PLAN.outputs("table", "csv"),
    output:
        report=WORKSPACE.run / "files.json",
    log:
        LOGS / "check_files.log",
    priority: 4
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb,
    params:
        run=python("check_files"),
        folder=dataset_folder,
    shell:
        "{params.run} {log:q} {output.report:q} {params.folder:q} {input.shards:q} "
        "<{input.settings:q}"


rule describe:
    """If every value was recomputed, add the plots, the card, the page and the data package."""
    input:
        settings=WORKSPACE.settings,
        tables=rules.assemble.output.tables,
        reports=[*PLAN.outputs("check", "json"), rules.check_files.output.report],
        plots=PLAN.plot_files,
    output:
        manifest=WORKSPACE.staged / contents.MANIFEST,
        others=[staged(name) for name in WORKSPACE.files if name not in TABLE_FILES],
    log:
        LOGS / "describe.log",
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb,
    params:
        run=python("describe"),
        folder=dataset_folder,
    shell:
        "{params.run} {log:q} {params.folder:q} {input.reports:q} {input.plots:q} "
        "<{input.settings:q}"


# Snakemake leaves alone the outputs of a rule that runs nothing, unless they seem older than its
# input, as they can where `outdir` has another clock. So the input is a log, which can be backdated.
rule dataset:
    input:
        WORKSPACE.stamp,
    output:
        WORKSPACE.targets,


# As a module's prefix has moved them.
RUN = subpath(rules.settings.output.settings, parent=True)
OUTDIR = Path(rules.dataset.output[0]).parent if WORKSPACE.targets else WORKSPACE.outdir
hooks.check_paths(WORKSPACE, RUN, OUTDIR)
LEFT_OUT = hooks.left_out(WORKSPACE, OUTDIR)

if LEFT_OUT:

    # With no rule for it, a file that an earlier dataset left would pass for a finished one.
    rule left_out:
        input:
            lambda wildcards: hooks.refuse_left_out(OUTDIR / wildcards.file),
        output:
            WORKSPACE.outdir / "{file}",
        wildcard_constraints:
            file="|".join(map(re.escape, LEFT_OUT)),


# The published files are not this rule's outputs. Snakemake would delete them before the job, or,
# marked `update()`, overwrite them with its backups after a failure.
rule publish:
    """Copy the dataset to `outdir`."""
    input:
        dataset=rules.describe.output,
        tables=rules.assemble.output.tables,
        note=note,
    output:
        receipt=touch(WORKSPACE.receipt),
    log:
        text=LOGS / "publish.log",
        stamp=WORKSPACE.stamp,
    localrule: True
    threads: 1
    resources:
        mem_mb=BASE_MB,
    params:
        run=python("publish"),
        folder=dataset_folder,
        outdir=untracked(OUTDIR),
    shell:
        "{params.run} {log.text:q} {params.folder:q} {params.outdir:q} "
        "&& touch -t 200001010000 {log.stamp:q}"
