# Compute the chosen tables into a scratch folder, check what was written, then publish.

import inspect
import os
import sys

import canalpipe

# A workflow that imports this one as a module may have imported another canalpipe before.
THIS_FILE = inspect.getfile(inspect.currentframe())
if os.path.realpath(THIS_FILE) != os.path.realpath(getattr(canalpipe, "SNAKEFILE", "")):
    sys.exit(
        f"Error: {THIS_FILE} needs the code beside it, but the canalpipe in use is "
        f"{canalpipe.__path__[0]}. Install that checkout with `pip install -e`, or give the "
        "module `snakefile: canalpipe.SNAKEFILE`."
    )

from canalpipe.pipeline import hooks

# There is no `configfile:` because Snakemake would read 0.99999999999999999999 as 1.0.
WORKSPACE = hooks.prepare(workflow, config)


rule all:
    input:
        WORKSPACE.receipt,
        WORKSPACE.targets,


include: "workflow/rules/common.smk"
include: "workflow/rules/compute.smk"
include: "workflow/rules/check.smk"
include: "workflow/rules/publish.smk"


onstart:
    print(hooks.start(WORKSPACE), file=sys.stderr)


onsuccess:
    logger.info(hooks.finish(WORKSPACE))
