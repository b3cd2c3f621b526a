import json
from pathlib import Path

from canalpipe.config.keys import Config
from canalpipe.dataset.rows import MAKERS
from canalpipe.dataset.schema import TABLES
from canalpipe.dataset.writing import write_table
from canalpipe.pipeline.job import job
from canalpipe.theory.unate import MONOTONE

with job() as (names, settings, folder, *monotone):
    config = Config.from_json(settings)
    for path in monotone:
        MONOTONE.update(enumerate(json.loads(Path(path).read_bytes())))
    for name in names.split(","):
        write_table(TABLES[name], MAKERS[name](config), config, Path(folder))
