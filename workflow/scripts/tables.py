from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.rows import MAKERS
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.writing import write_table
from canalpipe.pipeline.job import job

with job() as (names, settings, folder):
    config = Config.from_json(settings)
    for name in names.split(","):
        write_table(TABLES[name], MAKERS[name](config), config, Path(folder))
