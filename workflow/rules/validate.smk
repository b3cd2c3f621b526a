from canalpipe.validation.checks import GROUPS

EVIDENCE = {
    "census": [WORKSPACE.evidence / f"census_{WORKSPACE.config.census_n_max}.json"],
    "unate": [WORKSPACE.evidence / f"monotone_listed_{UNATE_N_MAX}.json"],
    "walk": [WORKSPACE.evidence / f"walk_{WORKSPACE.config.definition_n_max}.json"],
}
LONG_GROUPS = ("layout", "counts")
REPORTS = [WORKSPACE.run / f"checks/{group}.json" for group in GROUPS]


rule census:
    output:
        tally=WORKSPACE.evidence / "census_{n_max}.json",
    log:
        WORKSPACE.evidence / "logs/census_{n_max}.log",
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("census.py"),
    shell:
        "{params.run} {log} {wildcards.n_max} {output.tally}"


rule walk:
    output:
        tally=WORKSPACE.evidence / "walk_{n_max}.json",
    log:
        WORKSPACE.evidence / "logs/walk_{n_max}.log",
    priority: 2
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("walk.py"),
    shell:
        "{params.run} {log} {wildcards.n_max} {output.tally}"


rule check:
    input:
        settings=WORKSPACE.settings,
        tables=TABLE_FILES,
        evidence=lambda wildcards: EVIDENCE.get(wildcards.group, []),
    output:
        report=WORKSPACE.run / "checks/{group}.json",
    log:
        LOGS / "check_{group}.log",
    threads: 1
    resources:
        mem_mb=lambda wildcards: WORKSPACE.memory_mb(long_counts=wildcards.group in LONG_GROUPS),
        large_jobs=lambda wildcards: int(LARGE and wildcards.group in LONG_GROUPS),
    params:
        run=python("check.py"),
        folder=STAGED,
    shell:
        "{params.run} {log} {wildcards.group} {input.settings} {params.folder} {output.report} "
        "{input.evidence}"
