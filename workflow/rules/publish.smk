PLOT_FILES = [SPACE.staged / path for path in contents.PLOT_FILES]
OUTDIR = shlex.quote(str(SPACE.outdir))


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
        mem_mb=SPACE.memory_mb(),
    shell:
        "{PYTHON} {SCRIPTS}/plots.py {log} {SPACE.staged}"


rule describe:
    input:
        settings=SPACE.settings,
        tables=TABLE_FILES,
        plots=PLOT_FILES,
        reports=REPORTS,
    output:
        manifest=SPACE.staged / contents.MANIFEST,
        others=sorted(
            {SPACE.staged / path for path in contents.FILES} - {*TABLE_FILES, *PLOT_FILES}
        ),
    log:
        LOGS / "describe.log",
    threads: 1
    resources:
        mem_mb=SPACE.memory_mb(long_counts=True),
    shell:
        "{PYTHON} {SCRIPTS}/describe.py {log} {input.settings} {SPACE.staged} {input.reports}"


# The published files are not outputs, because Snakemake deletes a job's outputs before it starts.
rule publish:
    input:
        dataset=rules.describe.output,
    output:
        receipt=touch(SPACE.receipt),
    log:
        LOGS / "publish.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=SPACE.memory_mb(),
    shell:
        "{PYTHON} {SCRIPTS}/publish.py {log} {SPACE.staged} {OUTDIR}"
