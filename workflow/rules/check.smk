# canalpipe/validation/checks.py lists each check, with the tables and the evidence that it reads.


rule check:
    """Find a table's values again, shard by shard. A name like a+b sets table a against b."""
    input:
        tables=tables_read,
        evidence=evidence_read,
    output:
        report=JOBS / "{name}/check-{digest}/{name}.json",
    log:
        JOBS / "{name}/check-{digest}/check_{name}.log",
    priority: 2
    threads: 1
    resources:
        mem_mb=memory,
    params:
        run=python("check"),
        settings=settings,
    shell:
        "{params.run} {log:q} {output.report:q} {input:q} <<<{params.settings:q}"


rule evidence:
    """Tally functions from the definitions: census, walk, monotone or signed_rules."""
    output:
        tally=JOBS / "{name}/evidence-{digest}/{name}.json",
    log:
        JOBS / "{name}/evidence-{digest}/{name}.log",
    priority: 3
    threads: 1
    resources:
        mem_mb=memory,
    params:
        run=lambda wildcards, output: command(wildcards.name),
        settings=settings,
    shell:
        "{params.run} {log:q} {output.tally:q} <<<{params.settings:q}"
