from pathlib import Path

from canalpipe.files import write_json
from canalpipe.pipeline.script_frame import job, read_settings
from canalpipe.validation.monotone import tally_up_to

with job() as (output,):
    write_json(Path(output), tally_up_to(read_settings()["n_max"]))
