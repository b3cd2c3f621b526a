import json

LONG_TABLES = ("counts", "counts_by_k", "counts_by_depth", "counts_by_layers")


rule settings:
    output:
        settings=SPACE.settings,
    log:
        LOGS / "settings.log",
    priority: 4
    localrule: True
    params:
        text=untracked(json.dumps(SPACE.config.recorded())),
    shell:
        "(printf %s {params.text:q} >{output.settings:q}) 2>&1 | tee {log:q} >&2"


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
    params:
        run=python("table.py"),
        folder=STAGED,
    shell:
        "{params.run} {log} {wildcards.table} {input.settings} {params.folder}"
