# canalpipe/dataset/schema.py declares each table, and rows.py beside it computes them.


rule table:
    """Compute any one table. With a long grid, compute one shard of it."""
    output:
        csv=JOBS / "{name}/table-{digest}/{name}.csv",
    log:
        JOBS / "{name}/table-{digest}/table_{name}.log",
    priority: 4
    threads: 1
    resources:
        mem_mb=memory,
    params:
        run=python("table"),
        settings=settings,
    shell:
        "{params.run} {log:q} {wildcards.name} {output.csv:q} <<<{params.settings:q}"


rule merge:
    """Join the shards of a table that has several."""
    input:
        shards=tables_read,
    output:
        csv=JOBS / "{name}/merge-{digest}/{name}.csv",
    log:
        JOBS / "{name}/merge-{digest}/merge_{name}.log",
    priority: 4
    threads: 1
    resources:
        mem_mb=memory,
    params:
        run=python("merge"),
    shell:
        "{params.run} {log:q} {output.csv:q} {input.shards:q}"


if PLAN.plots:

    # One job draws them all, since starting matplotlib takes longer than most plots do.
    rule plots:
        """Draw the plots of the chosen tables."""
        input:
            tables=PLAN.plots.tables,
        output:
            plots=PLAN.plot_files,
        log:
            PLAN.plots.folder / "plots.log",
        priority: 3
        threads: 1
        resources:
            mem_mb=PLAN.plots.memory_mb,
        params:
            run=python("plots"),
            settings=lambda wildcards: PLAN.plots.settings,
            folder=lambda wildcards, output: subpath(output.plots[0], parent=True),
        shell:
            "{params.run} {log:q} {params.folder:q} {input.tables:q} <<<{params.settings:q}"
