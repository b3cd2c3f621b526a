rule settings:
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


# One job writes all the tables of one kind of value, since a start costs more than most tables do.
for kind in dict.fromkeys(schema.TABLES[name].values[0].kind for name in schema.COMPUTED):
    names = [name for name in schema.COMPUTED if schema.TABLES[name].values[0].kind == kind]

    rule:
        name:
            f"{kind}_tables"
        input:
            settings=WORKSPACE.settings,
        output:
            [path for path in TABLE_FILES if path.stem in names],
        log:
            LOGS / f"{kind}_tables.log",
        priority: 3
        threads: 1
        resources:
            mem_mb=WORKSPACE.memory_mb(long_counts=kind == "count"),
        params:
            run=python("tables.py"),
            names=",".join(names),
            folder=lambda wildcards, output: subpath(output[0], ancestor=2),
        shell:
            "{params.run} {log:q} {params.names} {input.settings:q} {params.folder:q}"
