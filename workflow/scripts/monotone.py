from pathlib import Path

from canalpipe.files import write_json
from canalpipe.pipeline.job import job
from canalpipe.theory.monotone import monotone_by_weight
from canalpipe.validation.monotone import tally_up_to

with job() as (n_max, for_tables, for_checks):
    write_json(Path(for_tables), [monotone_by_weight(n) for n in range(int(n_max) + 1)])
    write_json(Path(for_checks), tally_up_to(int(n_max)))
