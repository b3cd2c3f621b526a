from pathlib import Path

from canalpipe.files import write_json
from canalpipe.pipeline.job import job
from canalpipe.validation.monotone import tally_up_to

with job() as (n_max, output):
    write_json(Path(output), tally_up_to(int(n_max)))
