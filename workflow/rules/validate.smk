from canalpipe.validation.checks import GROUPS
from canalpipe.validation.unate import N_MAX as UNATE_N_MAX

EVIDENCE = {
    "census": [WORKSPACE.evidence / f"census_{WORKSPACE.config.census_n_max}.json"],
    "unate": [WORKSPACE.evidence / f"monotone_{min(WORKSPACE.config.n_max, UNATE_N_MAX)}.json"],
    "walk": [WORKSPACE.evidence / f"walk_{WORKSPACE.config.definition_n_max}.json"],
}
LONG_GROUPS = ("layout", "counts")
# From n = 28 each of those takes gigabytes, so the second waits for the report of the first.
WAITS_FOR = {"counts": WORKSPACE.run / "checks/layout.json"} if WORKSPACE.config.n_max >= 28 else {}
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
        "{params.run} {log:q} {wildcards.n_max} {output.tally:q}"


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
        "{params.run} {log:q} {wildcards.n_max} {output.tally:q}"


rule monotone:
    output:
        tally=WORKSPACE.evidence / "monotone_{n_max}.json",
    log:
        WORKSPACE.evidence / "logs/monotone_{n_max}.log",
    threads: 1
    resources:
        mem_mb=WORKSPACE.memory_mb(),
    params:
        run=python("monotone.py"),
    shell:
        "{params.run} {log:q} {wildcards.n_max} {output.tally:q}"


rule check:
    input:
        settings=WORKSPACE.settings,
        tables=TABLE_FILES,
        evidence=lambda wildcards: EVIDENCE.get(wildcards.group, []),
        earlier=lambda wildcards: WAITS_FOR.get(wildcards.group, []),
    output:
        report=WORKSPACE.run / "checks/{group}.json",
    log:
        LOGS / "check_{group}.log",
    threads: 1
    resources:
        mem_mb=lambda wildcards: WORKSPACE.memory_mb(long_counts=wildcards.group in LONG_GROUPS),
    params:
        run=python("check.py"),
        folder=dataset_folder,
    shell:
        "{params.run} {log:q} {wildcards.group} {input.settings:q} {params.folder:q} {output.report:q} "
        "{input.evidence:q}"
