from canalpipe.validation.checks import GROUPS

EVIDENCE = {
    "census": [SPACE.evidence / f"census_{SPACE.config.census_n_max}.json"],
    "unate": [SPACE.evidence / f"monotone_listed_{UNATE_N_MAX}.json"],
    "walk": [SPACE.evidence / f"walk_{SPACE.config.definition_n_max}.json"],
}
LONG_GROUPS = ("layout", "counts")
REPORTS = [SPACE.run / f"checks/{group}.json" for group in GROUPS]


rule census:
    output:
        tally=SPACE.evidence / "census_{n_max}.json",
    log:
        SPACE.evidence / "logs/census_{n_max}.log",
    threads: 1
    resources:
        mem_mb=SPACE.memory_mb(),
    params:
        run=python("census.py"),
    shell:
        "{params.run} {log} {wildcards.n_max} {output.tally}"


rule walk:
    output:
        tally=SPACE.evidence / "walk_{n_max}.json",
    log:
        SPACE.evidence / "logs/walk_{n_max}.log",
    priority: 2
    threads: 1
    resources:
        mem_mb=SPACE.memory_mb(),
    params:
        run=python("walk.py"),
    shell:
        "{params.run} {log} {wildcards.n_max} {output.tally}"


rule check:
    input:
        settings=SPACE.settings,
        tables=TABLE_FILES,
        evidence=lambda wildcards: EVIDENCE.get(wildcards.group, []),
    output:
        report=SPACE.run / "checks/{group}.json",
    log:
        LOGS / "check_{group}.log",
    threads: 1
    resources:
        mem_mb=lambda wildcards: SPACE.memory_mb(long_counts=wildcards.group in LONG_GROUPS),
        large_jobs=lambda wildcards: int(LARGE and wildcards.group in LONG_GROUPS),
    params:
        run=python("check.py"),
        folder=STAGED,
    shell:
        "{params.run} {log} {wildcards.group} {input.settings} {params.folder} {output.report} "
        "{input.evidence}"
