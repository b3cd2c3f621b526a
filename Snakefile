# Compute the tables into a scratch folder, validate what was written, then publish.

from canalpipe.pipeline import engine

# There is no `configfile:` because Snakemake would read 0.99999999999999999999 as 1.0.
WORKSPACE = engine.prepare(workflow, config)


rule all:
    input:
        WORKSPACE.receipt,
        WORKSPACE.targets,


include: "workflow/rules/common.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/publish.smk"


# Snakemake skips these two in a module, where locks and messages are the parent's affair.
onstart:
    engine.start(WORKSPACE, log)


onsuccess:
    engine.finish(WORKSPACE)
