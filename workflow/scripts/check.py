import json
from pathlib import Path

from canalpipe.files import write_json
from canalpipe.pipeline.job import job
from canalpipe.validation.checks import validate

with job() as (group, settings, folder, report, *evidence):
    config = json.loads(Path(settings).read_bytes())
    write_json(Path(report), validate(group, Path(folder), config, map(Path, evidence)))
