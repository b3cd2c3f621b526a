from pathlib import Path

from canalpipe.dataset.publishing import publish
from canalpipe.pipeline.script_frame import job

with job() as (staged, outdir):
    publish(Path(staged), Path(outdir))
