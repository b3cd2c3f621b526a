LONG_TABLES = ("counts", "counts_by_k", "counts_by_depth")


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
        mem_mb=lambda wildcards: SPACE.memory_mb(long_counts=wildcards.table in LONG_TABLES),
        large_jobs=lambda wildcards: int(LARGE and wildcards.table in LONG_TABLES),
    shell:
        "{PYTHON} {SCRIPTS}/table.py {log} {wildcards.table} {input.settings} {SPACE.staged}"
