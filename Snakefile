# Compute the tables into a scratch folder, validate what was written, then publish.

import sys

from canalpipe.pipeline.workspace import Workspace

# There is no `configfile:` because Snakemake would read 0.99999999999999999999 as 1.0.
try:
    given = workflow.config_settings
    SPACE = Workspace(given.configfiles, given.config_args)
    if workflow.is_main_process:
        SPACE.open(sys.argv)
except (ValueError, OSError) as error:
    sys.exit(f"Error: {error}")


rule all:
    input:
        SPACE.receipt,


include: "workflow/rules/common.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/validate.smk"
include: "workflow/rules/publish.smk"


onsuccess:
    SPACE.tidy()
