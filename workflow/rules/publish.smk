PLOT_FILES = [staged(name) for name in contents.PLOT_FILES]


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
        folder=STAGED,
    shell:
        "{params.run} {log} {params.folder}"


rule describe:
    input:
        settings=WORKSPACE.settings,
        tables=TABLE_FILES,
        plots=rules.plots.output,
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
        folder=STAGED,
    shell:
        "{params.run} {log} {input.settings} {params.folder} {input.reports}"


# The published files are not this rule's outputs. Snakemake would delete them before the job, or,
# marked `update()`, overwrite them with its backups after a failure.
rule publish:
    input:
        dataset=rules.describe.output,
        tables=TABLE_FILES,
        plots=rules.plots.output,
        trigger=lambda wildcards: engine.force_if_stale(workflow, WORKSPACE),
    output:
        receipt=touch(WORKSPACE.receipt),
    log:
        text=LOGS / "publish.log",
        stamp=WORKSPACE.run / "stamp",
    localrule: True
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("publish.py"),
        folder=STAGED,
        outdir=untracked(WORKSPACE.outdir),
    shell:
        "{params.run} {log.text} {params.folder} {params.outdir:q} "
        "&& touch -t 200001010000 {log.stamp}"


# Snakemake leaves alone the outputs of a rule that runs nothing, unless they seem older than its
# input, as they can where `outdir` has another clock. So the input is a log, which can be backdated.
rule dataset:
    input:
        rules.publish.log.stamp,
    output:
        WORKSPACE.targets,
