from pathlib import Path

from canalpipe.dataset.publishing import publish
from canalpipe.pipeline.job import job
from canalpipe.pipeline.scratch import tidy

with job() as (staged, outdir):
    publish(Path(staged), Path(outdir))
    tidy(Path(staged).parent)
