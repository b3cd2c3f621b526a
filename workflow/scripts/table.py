from pathlib import Path

from canalpipe.dataset.rows import compute
from canalpipe.pipeline.script_frame import job, read_settings

with job() as (name, output):
    compute(name, read_settings(), Path(output))
