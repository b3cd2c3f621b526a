from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.pipeline.describing import describe
from canalpipe.pipeline.job import job

with job() as (settings, folder, *reports):
    describe(Path(folder), Config.from_json(settings), map(Path, reports))
