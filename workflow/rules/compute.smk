rule table:
    input:
        settings=SPACE.settings,
    output:
        csv=SPACE.staged / "tables/{table}.csv",
        parquet=SPACE.staged / "tables/{table}.parquet",
    log:
        LOGS / "table_{table}.log",
    wildcard_constraints:
        table="|".join(schema.COMPUTED),
    priority: 2
    threads: 1
    resources:
        mem_mb=lambda wildcards: SPACE.memory_mb(
            counts=wildcards.table.startswith("counts"),
            probabilities=wildcards.table.startswith("probability"),
        ),
    shell:
        "{PYTHON} {SCRIPTS}/table.py {log} {wildcards.table} {input.settings} {SPACE.staged}"
