from pathlib import Path

from canalpipe.files import write_json
from canalpipe.pipeline.job import job
from canalpipe.validation.census import take_census

with job() as (n_max, output):
    tallies = (take_census(n) for n in range(1, int(n_max) + 1))
    write_json(Path(output), [record for tally in tallies for record in tally])
