from pathlib import Path

PLOT_FILES = [staged(name) for name in WORKSPACE.files if name in contents.PLOT_FILES]

if PLOT_FILES:

    rule plots:
        input:
            tables=TABLE_FILES,
        output:
            plots=PLOT_FILES,
        log:
            LOGS / "plots.log",
        priority: 1
        threads: 1
        resources:
            mem_mb=WORKSPACE.memory_mb(),
        params:
            run=python("plots.py"),
            folder=dataset_folder,
        shell:
            "{params.run} {log:q} {params.folder:q}"


rule describe:
    input:
        settings=WORKSPACE.settings,
        tables=TABLE_FILES,
        plots=PLOT_FILES,
        reports=REPORTS,
    output:
        manifest=WORKSPACE.staged / contents.MANIFEST,
        others=[
            staged(name)
            for name in contents.FILES
            if name not in contents.PLOT_FILES and WORKSPACE.staged / name not in TABLE_FILES
        ],
    log:
        LOGS / "describe.log",
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(long_counts=True),
    params:
        run=python("describe.py"),
        folder=dataset_folder,
    shell:
        "{params.run} {log:q} {input.settings:q} {params.folder:q} {input.reports:q}"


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


# The published files are not this rule's outputs. Snakemake would delete them before the job, or,
# marked `update()`, overwrite them with its backups after a failure.
rule publish:
    input:
        dataset=rules.describe.output,
        tables=TABLE_FILES,
        plots=PLOT_FILES,
        note=note,
    output:
        receipt=touch(WORKSPACE.receipt),
    log:
        text=LOGS / "publish.log",
        stamp=WORKSPACE.stamp,
    localrule: True
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("publish.py"),
        folder=dataset_folder,
        outdir=untracked(OUTDIR),
    shell:
        "{params.run} {log.text:q} {params.folder:q} {params.outdir:q} "
        "&& touch -t 200001010000 {log.stamp:q}"
