import json

from canalpipe.theory import unate

UNATE_N_MAX = min(WORKSPACE.config.n_max, unate.MAX_N)


rule settings:
    output:
        settings=WORKSPACE.settings,
    log:
        LOGS / "settings.log",
    priority: 4
    localrule: True
    params:
        text=untracked(json.dumps(WORKSPACE.config.recorded())),
    shell:
        "(printf %s {params.text:q} >{output.settings:q}) 2>&1 | tee {log:q} >&2"


rule monotone:
    output:
        for_tables=WORKSPACE.evidence / "monotone_{n_max}.json",
        for_checks=WORKSPACE.evidence / "monotone_listed_{n_max}.json",
    log:
        WORKSPACE.evidence / "logs/monotone_{n_max}.log",
    wildcard_constraints:
        n_max="[0-9]+",
    priority: 4
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("monotone.py"),
    shell:
        "{params.run} {log} {wildcards.n_max} {output}"


# One job writes all the tables of one kind of value, since a start costs more than most tables do.
for kind in dict.fromkeys(schema.TABLES[name].values[0].kind for name in schema.COMPUTED):
    names = [name for name in schema.COMPUTED if schema.TABLES[name].values[0].kind == kind]

    rule:
        name:
            f"{kind}_tables"
        input:
            settings=WORKSPACE.settings,
            monotone=[WORKSPACE.evidence / f"monotone_{UNATE_N_MAX}.json"] if kind == "count" else [],
        output:
            [path for path in TABLE_FILES if path.stem in names],
        log:
            LOGS / f"{kind}_tables.log",
        priority: 3
        threads: 1
        resources:
            mem_mb=WORKSPACE.memory_mb(long_counts=kind == "count"),
            large_jobs=int(LARGE and kind == "count"),
        params:
            run=python("tables.py"),
            names=",".join(names),
            folder=STAGED,
        shell:
            "{params.run} {log} {params.names} {input.settings} {params.folder} {input.monotone}"
